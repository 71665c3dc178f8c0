import fc from 'fast-check';
import { defineFilter, roleStore } from 'graphql-cancan/role-store';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { engines } from '../support/databases.js';
import { can, cannot, giveRole, onEachEngine } from './each-engine.js';

const onDay = (day) =>
  defineFilter({ parameters: { day }, when: (given, user) => given.day === user.day });
const options = {
  filters: { onDay: onDay('number') },
  aliases: { modify: ['update'] },
  inherits: { Draft: 'Post' },
};
const where = (conditions) => ({ conditions });
const on = (day) => ({ filters: { onDay: { day } } });
const reads = (conditions) => can('read', { conditions });
const ifCan = (action, subject = 'User') => ({ $can: [action, subject] });
const title = { attributes: 'title' };
const kinds = async (store) => (await store.lint()).map(({ kind, role }) => `${kind} in ${role}`);

function suite(env) {
  it.each([
    ['covered', can('manage'), can('read')],
    ['covered', can('modify'), can('edit', { subjects: 'Draft' })],
    ['covered', can('read'), can('read', { ...title, ...on(5) })],
    ['covered', can('read', where({ id: [1, 2] })), can('read', where({ id: 2, open: true }))],
    [
      'covered',
      can('read', where({ a: { $user: 'id' } })),
      can('show', where({ a: { $user: 'id' } })),
    ],
    ['duplicate', can('read', where({ id: 7 })), can('read', where({ id: { $in: [7] } }))],
    ['unreachable', cannot('manage'), can('read', where({ id: 7 }))],
    ['unreachable', can('update'), can('read', where({ id: [] }))],
    [undefined, can('read'), cannot('read', where({ id: 7 }))],
    ['covered', reads({ a: { $has: [1, 2] } }), reads({ a: { $has: 1 } })],
    ['covered', reads({ a: { $startsWith: 'a' } }), reads({ a: { $startsWith: 'a/' } })],
    ['covered', reads({ a: ifCan('read') }), reads({ a: { ...ifCan('read'), b: 1 } })],
    ['unreachable', can('update'), reads({ a: { $has: [] } })],
    [undefined, reads({ a: { $has: 1 } }), reads({ a: 1 })],
    [undefined, reads({ a: ifCan('read') }), reads({ a: ifCan('update') })],
    [
      undefined,
      reads({ a: { $startsWith: { $user: 'p' } } }),
      reads({ a: { $startsWith: { $user: 'path' } } }),
    ],
    [undefined, can('read'), cannot('read', on(5))],
    [undefined, can('read', on(4)), can('read', on(5))],
    [undefined, can('read', title), cannot('read', title)],
    [undefined, can('manage'), can('create', { data: { maxLength: 5 } })],
    [
      undefined,
      can('read', where({ a: { $user: 'id' } })),
      can('read', where({ a: { $user: 'x' } })),
    ],
  ])('finds %s in %j and %j', async (kind, ...rules) => {
    await giveRole(env.store, 'a', rules);
    expect(await kinds(env.store)).toEqual(kind ? [`${kind} in a`] : []);
  });

  it('compares a role with its groups, and never with another role', async () => {
    const { store } = env;
    await giveRole(store, 'a', [can('read'), cannot('update')]);
    await giveRole(store, 'b', can('read'));
    await store.defineGroup('staff');
    await store.grant('staff', [can('read'), can('update')]);
    expect(await kinds(store)).toEqual(['unreachable in staff', 'unreachable in staff']);
    await store.addToGroup('staff', 'a');
    expect(await kinds(store)).toEqual(['duplicate in a']);
    expect((await store.lint())[0].message).toMatch(
      /^role "a", rules\[\w+\] \(can read Post\) duplicates group "staff", rules\[\w+\]/,
    );
    await store.defineGroup('staff', { rank: 1 });
    expect((await kinds(store)).sort()).toEqual(['duplicate in a', 'unreachable in a']);
    await store.defineGroup('staff', { rank: -1 });
    expect(await kinds(store)).toEqual([]);
  });

  it('finds a $can that leads round in a circle', async () => {
    await giveRole(env.store, 'a', reads({ author: ifCan('read') }));
    await env.store.defineGroup('staff');
    await env.store.grant('staff', {
      ...reads({ posts: ifCan('read', 'Post') }),
      subjects: 'User',
    });
    expect(await kinds(env.store)).toEqual(['unreachable in staff']);
    await env.store.addToGroup('staff', 'a');
    expect(await kinds(env.store)).toEqual(['invalid in a']);
    expect((await env.store.lint())[0].message).toMatch(
      /^role "a", rules\[\w+\] fails every check\. .*can read User in role staff.* circle/,
    );
  });

  it('finds filters and parameters that the code has moved away from', async () => {
    await giveRole(env.store, 'a', can('read', on(5)));
    expect(await kinds(roleStore(env.db))).toEqual(['unknown-filter in a']);
    const filters = { onDay: onDay('string') };
    expect(await kinds(roleStore(env.db, { filters }))).toEqual(['bad-parameters in a']);
  });
}

onEachEngine(suite, options);

let database;
beforeAll(async () => (database = await engines.find(({ name }) => name === 'SQLite').open()));
afterAll(() => database.close());

it('reports only rules that can all be revoked without changing an answer', async () => {
  const store = roleStore(database.db, options);
  await store.migrate();
  const conditions = [
    { a: 1 },
    { a: [1] },
    { a: [1, 2] },
    { a: { $ne: 1 } },
    { a: { $nin: [1, 2] } },
  ];
  conditions.push(
    { a: 1, b: 1 },
    { $or: [{ a: 1 }, { b: 1 }] },
    { a: { $lt: 2 } },
    { a: { $gt: 2 } },
  );
  const rule = fc.record(
    {
      effect: fc.constantFrom('can', 'cannot'),
      actions: fc.constantFrom('manage', 'read', 'show'),
      subjects: fc.constantFrom('Post', 'Draft'),
      attributes: fc.constantFrom(['title'], ['title', 'body']),
      conditions: fc.constantFrom(...conditions),
      filters: fc.constant(on(5).filters),
    },
    { requiredKeys: ['effect', 'actions', 'subjects'] },
  );
  const without = (key) => (each) =>
    Object.fromEntries(Object.entries(each).filter(([name]) => name !== key));
  const rules = fc.array(fc.oneof(rule, rule.map(without('attributes')).map(without('filters'))), {
    maxLength: 5,
  });
  const holder = fc.record({ rank: fc.nat(2), rules });

  const answers = async () => {
    const found = [];
    for (const day of [4, 5]) {
      for (const temporaryRoles of [['a'], ['b'], ['a', 'b']]) {
        const { ability } = await store.load({ id: 1, day }, { temporaryRoles });
        for (const action of ['read', 'show', 'update'])
          for (const subject of ['Post', 'Draft'])
            for (const attribute of [undefined, 'title', 'body', 'id'])
              for (const record of [1, 2, 3].flatMap((a) => [
                { a, b: 1 },
                { a, b: 2 },
              ]))
                found.push(ability.can(action, subject, record, attribute));
      }
    }
    return found.join();
  };

  let revoked = 0;
  const property = fc.asyncProperty(
    fc.record({ a: holder, b: holder, staff: holder }),
    async (holders) => {
      for (const { name } of await store.list()) await store.remove(name);
      for (const [name, { rank, rules }] of Object.entries(holders)) {
        await store[name === 'staff' ? 'defineGroup' : 'defineRole'](name, { rank });
        await store.grant(name, rules);
      }
      await store.addToGroup('staff', 'a');
      const before = await answers();
      for (const { role, ruleId } of await store.lint()) {
        await store.revoke(role, ruleId);
        revoked++;
      }
      expect(await answers()).toBe(before);
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 200 });
  expect(revoked).toBeGreaterThan(100);
});
