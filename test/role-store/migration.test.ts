import { readFileSync } from 'node:fs';
import { roleStore } from 'graphql-cancan/role-store';
import { CamelCasePlugin, ParseJSONResultsPlugin, sql } from 'kysely';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { engines } from '../support/databases.js';
import { can, giveRole, permits } from './each-engine.js';

const TABLES = ['assignments', 'members', 'rules', 'roles', 'versions'].map(
  (name) => `cancan_${name}`,
);

/** Tables and rows as version 1 writes them. They must be read the same for good: never edit them. */
const VERSION_1 = JSON.parse(readFileSync(new URL('version-1.json', import.meta.url), 'utf8'));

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

  it('only reads where the tables are current', async () => {
    await roleStore(db).migrate();
    database.queries.length = 0;
    await roleStore(db).migrate();
    expect(database.queries.map(({ sql }) => sql.split(' ')[0])).toEqual(['select']);
  });

  it.runIf(engine.name === 'PGlite')('needs no right to create for that', async () => {
    await roleStore(db).migrate();
    const work = db.transaction().execute(async (transaction) => {
      await sql`create role server`.execute(transaction);
      await sql`grant select on cancan_versions to server`.execute(transaction);
      await sql`set local role server`.execute(transaction);
      await roleStore(transaction).migrate();
      await sql`create table other (id integer)`.execute(transaction);
    });
    await expect(work).rejects.toThrow(/permission denied/);
    expect(database.queries.at(-2).sql).toMatch(/^create table other/);
  });

  it('works where the driver reads integers as bigints', async () => {
    const asBigint = ([name, value]) => [name, Number.isInteger(value) ? BigInt(value) : value];
    const store = roleStore(
      db.withPlugin({
        transformQuery: ({ node }) => node,
        transformResult: async ({ result }) => ({
          ...result,
          rows: result.rows.map((row) => Object.fromEntries(Object.entries(row).map(asBigint))),
        }),
      }),
    );
    await store.migrate();
    await store.migrate();
    await giveRole(store, 'a', can('read'), { rank: 2 });
    expect(await permits(store, 'read')).toBe(true);
    expect((await store.list()).map(({ rank }) => rank)).toEqual([2]);
  });

  it('begins with the tables of version 1', async () => {
    database.queries.length = 0;
    await roleStore(db).migrate();
    const frozen = VERSION_1.tables[engine.dialect];
    const created = database.queries.map(({ sql }) => sql).filter((sql) => /^create/.test(sql));
    expect(created.slice(0, frozen.length)).toEqual(frozen);
  });

  async function openVersion1() {
    for (const statement of VERSION_1.tables[engine.dialect]) await sql.raw(statement).execute(db);
    for (const [table, rows] of Object.entries(VERSION_1.rows)) {
      await db.insertInto(table).values(rows).execute();
    }
    const filters = { on: { parameters: { flag: 'boolean' }, when: ({ flag }) => flag } };
    const store = roleStore(db, { filters });
    await store.migrate();
    return store;
  }

  it('reads version 1', async () => {
    const store = await openVersion1();
    const { ability } = await store.load({ id: 1, profile: { teams: [5] } });
    const post = { id: 2n ** 53n, authorId: 1, teamId: 5, at: new Date('2029-01-01') };
    expect(ability.explain('update', 'Post', post, 'title').rule).toEqual({
      ...can(['update'], { subjects: ['Post'], attributes: ['title'] }),
      conditions: { authorId: 1, at: { $lt: new Date('2030-01-01') } },
      reason: 'Own post.',
      data: { max: 5 },
      role: 'staff',
    });
    const chief = await store.load({ id: 2, profile: { teams: [5] } });
    for (const change of [{ id: 2n ** 53n + 1n }, { teamId: 6 }]) {
      expect(ability.can('update', 'Post', { ...post, ...change }, 'title')).toBe(false);
      expect(chief.ability.can('update', 'Post', { ...post, ...change })).toBe(true);
    }
  });

  it("finds version 1's rules by the same ids", async () => {
    const store = await openVersion1();
    const before = await store.list();
    for (const { name, rules } of before) await store.grant(name, rules[0].rule);
    expect(await store.list()).toEqual(before);
    for (const { name, rules } of before) await store.revoke(name, rules[0].rule);
    expect((await store.list()).map(({ rules }) => rules)).toEqual([[], [], []]);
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
