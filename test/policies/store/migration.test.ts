import { roleStore } from 'graphql-cancan/role-store';
import { CamelCasePlugin, ParseJSONResultsPlugin, sql } from 'kysely';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { engines } from '../../support/databases.js';
import { can, giveRole, permits } from './each-engine.js';

const TABLES = ['assignments', 'members', 'rules', 'roles', 'versions'].map(
  (name) => `cancan_${name}`,
);

/** Rows as version 1 writes them. They must be read the same for good: never edit them. */
const VERSION_1 = {
  cancan_roles: [
    { id: 'r', name: 'editor', kind: 'role', rank: 0 },
    { id: 'g', name: 'staff', kind: 'group', rank: 0 },
  ],
  cancan_members: [{ role_id: 'r', group_id: 'g' }],
  cancan_assignments: [{ user_id: '1', role_id: 'r' }],
  cancan_rules: [
    {
      role_id: 'g',
      id: 'FIXTUREID',
      rule: 'v1:{"effect":"can","actions":["update"],"subjects":["Post"],"attributes":["title"],"conditions":{"authorId":{"$user":"id"},"at":{"$lt":{"$date":"2030-01-01T00:00:00.000Z"}}},"reason":"Own post.","data":{"max":5},"filters":{"on":{"flag":true}}}',
    },
  ],
};

describe.each(engines)('on $name', (engine) => {
  let database, db;
  beforeAll(async () => ({ db } = database = await engine.open()));
  beforeEach(async () => {
    for (const table of TABLES) await db.schema.dropTable(table).ifExists().execute();
  });
  afterAll(() => database.close());

  it('migrates from several servers at once, and again without loss', async () => {
    await Promise.all(Array.from({ length: 8 }, () => roleStore(db).migrate()));
    await giveRole(roleStore(db), 'a', can('read'));
    await roleStore(db).migrate();
    expect(await permits(roleStore(db), 'read')).toBe(true);
    expect(await db.selectFrom('cancan_versions').selectAll().execute()).toEqual([{ version: 1 }]);
  });

  it('finishes a migration that was cut short', async () => {
    const store = roleStore(db);
    await store.migrate();
    await db.deleteFrom('cancan_versions').execute();
    await db.schema.dropTable('cancan_assignments').execute();
    await store.migrate();
    await giveRole(store, 'a', can('read'));
    expect(await permits(store, 'read')).toBe(true);
  });

  it('refuses tables from a newer release', async () => {
    const store = roleStore(db);
    await store.migrate();
    await giveRole(store, 'a', can('read'));
    await db.insertInto('cancan_versions').values({ version: 2 }).execute();
    await expect(store.migrate()).rejects.toThrow(/at version 2/);
    await expect(store.load({ id: 1 })).rejects.toThrow(/at version 2/);
  });

  it('migrates in a transaction only where that can be rolled back', async () => {
    const work = db.transaction().execute(async (transaction) => {
      await roleStore(transaction).migrate();
      throw new Error('roll back');
    });
    await expect(work).rejects.toThrow(
      engine.dialect === 'mysql' ? /outside a transaction/ : /roll back/,
    );
    await expect(roleStore(db).load({ id: 1 })).rejects.toThrow(/cancan_/);
  });

  it('reads version 1, and finds its rules by the same ids', async () => {
    const filters = { on: { parameters: { flag: 'boolean' }, when: ({ flag }) => flag } };
    const store = roleStore(db, { filters });
    await store.migrate();
    for (const [table, rows] of Object.entries(VERSION_1))
      await db.insertInto(table).values(rows).execute();
    const rule = {
      ...can(['update'], { subjects: ['Post'], attributes: ['title'] }),
      conditions: { authorId: 1, at: { $lt: new Date('2030-01-01') } },
      reason: 'Own post.',
      data: { max: 5 },
    };
    const { ability } = await store.load({ id: 1 });
    expect(ability.explain('update', 'Post').rule).toEqual({ ...rule, role: 'staff' });

    const conditions = { ...rule.conditions, authorId: { $user: 'id' } };
    await store.grant('staff', { ...rule, conditions, filters: { on: { flag: true } } });
    const rows = await db.selectFrom('cancan_rules').select(['id', 'rule']).execute();
    const [stored] = VERSION_1.cancan_rules;
    expect(rows.map(({ id, rule }) => [String(id), String(rule)])).toEqual([
      [stored.id, stored.rule],
    ]);
  });

  it('is not disturbed by plugins that rename columns or parse JSON', async () => {
    const store = roleStore(
      db.withPlugin(new CamelCasePlugin()).withPlugin(new ParseJSONResultsPlugin()),
    );
    await store.migrate();
    await giveRole(store, 'a', can('read', { conditions: { post_tag: '["x"]' } }));
    expect(await permits(store, 'read', { post_tag: '["x"]' })).toBe(true);
    expect(await permits(store, 'read', { post_tag: 'x' })).toBe(false);
    expect(await store.lint()).toEqual([]);
  });

  it.runIf(engine.dialect === 'postgres')('keeps to the schema it is given', async () => {
    await sql`create schema tenant`.execute(db);
    const [tenant, main] = [roleStore(db.withSchema('tenant')), roleStore(db)];
    for (const store of [tenant, main]) await store.migrate();
    await giveRole(tenant, 'a', can('read'));
    await tenant.grant('a', can('read'));
    expect([await permits(tenant, 'read'), await permits(main, 'read')]).toEqual([true, false]);
  });
});
