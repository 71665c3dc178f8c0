import { defineAbility } from 'graphql-cancan';
import { CamelCasePlugin, Kysely, PostgresDialect, sql } from 'kysely';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { engines } from '../support/databases.js';
import { guarded, run as request } from '../support/graphql.js';
import { createTables, TOKENS } from './support/blog.js';
import { ids } from './support/invariant.js';
import { allBut, oneTable, only } from './support/one-table.js';

/** A column's type before and after, the value that row 2 then gets, and a rule that matches it. */
const MIGRATIONS = {
  postgres: [
    ['int', 'bigint', '3000000000', 3000000000],
    ['int', 'numeric', '2.5', 2.5],
    ['numeric(8, 2)', 'numeric(8, 3)', '2.555', 2.555],
    ['double precision', 'real', '0.1', 0.1],
    ['text', 'uuid', `'${TOKENS[0]}'`, [TOKENS[0], 'none']],
    ['uuid', 'text', "'none'", 'none'],
    ['bigint', 'int', '7', [7, 3000000000]],
    ['boolean', 'int', '2', 2],
    ['boolean', 'text', "'true'", 'true'],
    ['int', 'boolean', 'true', true],
    ['int', 'positive', '2', 2],
    ['name', 'uuid', `'${TOKENS[0]}'`, [TOKENS[0], 'none']],
    ['mood', 'text', "'b'", 'b'],
    ['positive', 'bigint', '3000000000', 3000000000],
    ['text collate "C"', 'uuid', `'${TOKENS[0]}'`, [TOKENS[0], 'none']],
    ['text', 'char(3)', "'a'", 'a  '],
    ['int[]', 'bigint[]', "'{3000000000}'", { $has: 3000000000 }],
  ],
  mysql: [
    ['int', 'bigint', '3000000000', 3000000000],
    ['decimal(8, 2)', 'decimal(8, 3)', '2.555', 2.555],
    ['double', 'float', '0.1', 0.1],
    ['varchar(9) character set latin1', 'varchar(9) character set utf8mb4', "'😀'", '😀'],
  ],
  sqlite: [['integer', 'real', '2.5', 2.5]],
};

describe.each(engines)("Kysely's catalog on $name", (engine) => {
  let database, db;
  let count = 0;
  const run = (text) => sql.raw(text).execute(db);
  beforeAll(async () => {
    database = await engine.open();
    ({ db } = database);
    if (engine.dialect !== 'postgres') return;
    await run("create type mood as enum ('a')");
    await run('create domain positive as integer');
  });
  afterAll(() => database.close());

  /** Row 2 is its own parent. */
  async function create(type = 'integer') {
    const name = `things${count++}`;
    await createTables(db, { [name]: { id: 'integer primary key', up: 'integer', x: type } });
    await run(`insert into ${name} values (1, null, null), (2, 2, null)`);
    const parent = { table: name, from: 'up', to: 'id' };
    return { name, ...oneTable(db, name, { parent }) };
  }

  async function migrate(name, type, value) {
    const steps = {
      postgres: [`alter x type ${type} using null`],
      mysql: [`modify x ${type}`],
      sqlite: ['drop x', `add x ${type}`],
    };
    for (const step of steps[engine.dialect]) await run(`alter table ${name} ${step}`);
    await run(`update ${name} set x = ${value} where id = 2`);
  }

  describe.each(MIGRATIONS[engine.dialect])('after %s becomes %s', (before, after, value, x) => {
    async function migrated() {
      const api = await create(before);
      expect(await api.list(allBut({ x: null }))).toEqual([]);
      await migrate(api.name, after, value);
      return api;
    }

    it('scopes as a new source does', async () => {
      expect(await (await migrated()).list(allBut({ x }))).toEqual([1]);
      expect(await (await migrated()).list(only({ x }))).toEqual([2]);
      expect(await (await migrated()).list(allBut({ parent: { x } }))).toEqual([1]);
    });

    it('answers a relation as a new source does', async () => {
      const { ask } = await migrated();
      const { data, errors } = await ask(allBut({ parent: { x } }), '{ post(id: 2) { id } }');
      expect([data.post, errors[0].extensions.code]).toEqual([null, 'NOT_FOUND']);
    });

    it('refuses at most one request in a transaction', async () => {
      const { list } = await migrated();
      const inTransaction = () => db.transaction().execute((trx) => list(allBut({ x }), trx));
      expect(await inTransaction().catch(String)).toBeOneOf([[1], expect.any(String)]);
      expect(await inTransaction()).toEqual([1]);
    });

    it('gives no denied row through the plain filter', async () => {
      const { name, source } = await migrated();
      const filter = await source.accessibleBy(allBut({ x }), 'read', 'Post', { db });
      const query = db.selectFrom(name).selectAll().where(filter);
      expect(await query.execute().then(ids, () => 'refused')).toBeOneOf([[1], 'refused']);
    });
  });

  it.runIf(engine.dialect !== 'sqlite')('finds a key that fits since a migration', async () => {
    const { name, source } = await create();
    const key = { x: 3000000000 };
    const children = () =>
      source.query(db.selectFrom(name).selectAll()).perParent(['x'], [key]).counts();
    expect(await source.find([key], { db })).toEqual([]);
    await migrate(name, 'bigint', key.x);
    expect(ids(await source.find([key], { db }))).toEqual([2]);

    await run(`update ${name} set x = null`);
    await migrate(name, 'int', 1);
    expect(await children()).toEqual([0]);
    await migrate(name, 'bigint', key.x);
    expect(await children()).toEqual([1]);
  });

  it.runIf(engine.dialect !== 'sqlite')(
    'judges writes by the new type, after one read',
    async () => {
      const { name, source } = await create('decimal(8, 3)');
      const stored = () => source.asStored({ x: '2.555' }, { db });
      expect(await stored()).toEqual({ x: '2.555' });
      await migrate(name, 'decimal(8, 2)', 1);
      database.queries.length = 0;
      for (const { x } of await Promise.all(Array.from({ length: 50 }, stored))) {
        expect(x).toBeUndefined();
      }
      expect(database.queries.length).toBeLessThanOrEqual(4);
    },
  );

  it.each([
    ['a condition', [{ hidden: 1 }]],
    ['a predicate', [{ x: 5 }, ({ hidden }) => hidden === 1]],
  ])('completes a record with an added column, for %s', async (_name, denials) => {
    const { name, source, list } = await create();
    expect(await list(only({ id: 1 }))).toEqual([1]);
    await run(`alter table ${name} add hidden integer`);
    await run(`update ${name} set hidden = 1 where id = 2`);
    const schema = guarded(
      'type Post @canCan(action: "read") { id: Int } type Query { posts: [Post!] }',
      { Query: { posts: () => [{ id: 1 }, { id: 2 }] } },
      { sources: { Post: source } },
    );
    const ability = defineAbility(({ can, cannot }) => {
      can('read', 'Post');
      for (const denial of denials) cannot('read', 'Post', denial);
    });
    const contextValue = { ability, db };
    expect(await request(schema, ability, '{ posts { id } }', { contextValue })).toEqual({
      data: { posts: [{ id: 1 }] },
    });
  });

  it.runIf(engine.name === 'PostgreSQL')('notices a collation that ignores case', async () => {
    const { name, list } = await create('text');
    expect(await list(only({ x: 'a' }))).toEqual([]);
    await run(
      "create collation loose (provider = icu, locale = 'und-u-ks-level2', deterministic = false)",
    );
    await migrate(name, 'text collate loose', "'A'");
    expect(await list(only({ x: 'a' }))).toEqual([]);
    expect(await list(only({ x: 'A' }))).toEqual([2]);
  });

  it.runIf(engine.dialect !== 'sqlite')('takes no notice of a longer text', async () => {
    const { name, list } = await create('varchar(5)');
    await list(only({ x: 'a' }));
    await migrate(name, 'varchar(9)', "'a'");
    database.queries.length = 0;
    expect(await list(only({ x: 'a' }))).toEqual([2]);
    expect(database.queries).toHaveLength(1);
  });

  it('is read in a few queries for 200 requests at once', async () => {
    const { list } = await create();
    database.queries.length = 0;
    const abilities = [only({ parent: {} }), allBut({ up: null })];
    const lists = await Promise.all(
      Array.from({ length: 200 }, (_, at) => list(abilities[at % 2])),
    );
    expect(new Set(lists.map(String))).toEqual(new Set(['2']));
    // A read that is slow to start is made again, by a few of those who wait.
    expect(database.queries.length - 200).toBeLessThanOrEqual(4);
  });

  it("costs the others nothing for one user's error", async () => {
    const { list } = await create();
    await list(only({ x: 1 }));
    expect(await list(only({ x: 'x' }))).toContain('cannot be compared with a string');
    database.queries.length = 0;
    expect(await list(only({ up: 2 }))).toEqual([2]);
    expect(database.queries).toHaveLength(1);
  });

  it.runIf(engine.name === 'PGlite' || engine.name === 'SQLite')(
    'does not keep a transaction waiting for a read that needs its connection',
    async () => {
      const { list } = await create();
      let queued;
      const inside = await db.transaction().execute(async (trx) => {
        queued = list(only({ up: 2 }));
        await new Promise(setImmediate);
        return list(only({ up: 2 }), trx);
      });
      expect([inside, await queued]).toEqual([[2], [2]]);
    },
  );

  it.each([{}, { underscoreBeforeDigits: true }])(
    'uses the stored names of columns with digits, under CamelCasePlugin(%o)',
    async (options) => {
      const name = `digits_${'ab'[Object.keys(options).length]}`;
      await run(`create table ${name} (id int primary key, address_line_1 text, line2 int)`);
      await run(`insert into ${name} values (1, 'x', 2), (2, 'y', 1)`);
      const other = { table: name, from: 'line2', to: 'id' };
      const camel = db.withPlugin(new CamelCasePlugin(options));
      const { list, source } = oneTable(camel, name, { other });
      expect(await list(only({ addressLine1: 'x', line2: 2 }))).toEqual([1]);
      expect(await list(allBut({ other: { addressLine1: 'y' } }))).toEqual([2]);
      expect(ids(await source.find([{ addressLine1: 'y' }], { db: camel }))).toEqual([2]);
      const query = source.query(camel.selectFrom(name).selectAll());
      expect(
        await query.perParent(['line2'], [{ line2: 1 }]).rows([{ offset: 0, limit: 1 }]),
      ).toEqual([[{ id: 2, addressLine1: 'y', line2: 1 }]]);
    },
  );

  async function openEncoded(encoding) {
    const name = `${new URL(database.url).pathname.slice(1)}_${count++}`;
    await run(`create database ${name} encoding '${encoding}' locale 'C' template template0`);
    const pool = new pg.Pool({ connectionString: new URL(`/${name}`, database.url).href });
    const encoded = new Kysely({ dialect: new PostgresDialect({ pool }) });
    onTestFinished(async () => {
      await encoded.destroy();
      await run(`drop database ${name}`);
    });
    return encoded;
  }

  it.runIf(engine.name === 'PostgreSQL' || engine.name === 'MariaDB').each([
    ['latin1', '😀', 'NOT_FOUND'],
    ['latin1', 'ж', 'NOT_FOUND'],
    ['latin2', 'ж', 'BAD_USER_INPUT'],
  ])('answers a key that %s cannot encode: %s', async (encoding, key, code) => {
    const isMysql = engine.dialect === 'mysql';
    const encoded = isMysql ? db : await openEncoded(encoding);
    const name = `things${count++}`;
    const id = `varchar(9) ${isMysql ? `character set ${encoding}` : ''} primary key`;
    await createTables(encoded, { [name]: { id } });
    await encoded.insertInto(name).values({ id: '1' }).execute();
    const { ask, list } = oneTable(encoded, name);
    const { errors } = await ask(only({}), `{ post(id: "${key}") { id } }`);
    expect(errors.map(({ extensions }) => extensions.code)).toEqual([code]);
    if (code !== 'NOT_FOUND') return;
    expect(await list(only({ id: [key, '1'] }))).toEqual([1]);
    expect(await list(allBut({ id: { $startsWith: key } }))).toEqual([1]);
  });
});
