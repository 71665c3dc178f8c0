import { roleStore } from 'graphql-cancan/role-store';
import { afterAll, beforeAll, beforeEach, describe } from 'vitest';
import { engines } from '../support/databases.js';

/** Runs `suite` on every engine. Each test finds an empty, migrated store in `env`. */
export function onEachEngine(suite, options = {}) {
  describe.each(engines)('on $name', (engine) => {
    const env = { engine };
    beforeAll(async () => {
      Object.assign(env, await engine.open());
      env.store = roleStore(env.db, options);
      await env.store.migrate();
    });
    beforeEach(async () => {
      for (const table of ['rules', 'members', 'assignments', 'roles']) {
        await env.db.deleteFrom(`cancan_${table}`).execute();
      }
    });
    afterAll(() => env.close());
    suite(env);
  });
}

export const can = (actions, more = {}) => ({ effect: 'can', actions, subjects: 'Post', ...more });
export const cannot = (actions, more) => ({ ...can(actions, more), effect: 'cannot' });

/** Defines a role with these rules, held by user 1. */
export async function giveRole(store, name, rules, options) {
  await store.defineRole(name, options);
  await store.grant(name, rules);
  await store.assign(1, name);
}

export async function permits(store, action, post = {}, user = { id: 1 }, options = {}) {
  return (await store.load(user, options)).ability.can(action, 'Post', post);
}
