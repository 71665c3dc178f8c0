import { Decimal } from 'decimal.js';
import * as mysql from 'drizzle-orm/mysql-core';
import * as pg from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';
import { drizzleSource } from 'graphql-cancan/drizzle';
import { kyselySource } from 'graphql-cancan/kysely';
import { sql } from 'kysely';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { engines } from '../support/databases.js';
import { abilityFrom } from './support/abilities.js';
import { createTables, TOKENS } from './support/blog.js';
import { BUILDERS, connectDrizzle } from './support/drizzle-blog.js';
import { expectAgreement } from './support/invariant.js';

const at = (text) => new Date(`2024-03-01T${text}Z`);
const INSTANTS = [
  at('00:00:00'),
  at('00:00:00.001'),
  at('00:00:01'),
  at('12:00:00'),
  new Date(2024, 2, 1),
];
const DAYS = ['2024-03-01', '2024-03-01T12:00', '2024-02-30'];
const days = ["'2024-02-29'", "'2024-03-01'", "'2024-03-02'"];
const times = ["'2024-03-01 00:00:00'", "'2024-03-01 00:00:01'"];
const texts = ["'a'", "'A'", "'a '"];
const TEXTS = ['a', 'A', 'a ', 'a  ', '😀'];

/** `stored` is SQL. Each of `values` must be compared without a refusal. `column` is Drizzle’s. */
const CASES = {
  postgres: [
    {
      type: 'real',
      stored: ['0.1', '7', "'NaN'", "'Infinity'"],
      values: [0.1, Math.fround(0.1), Infinity],
      column: pg.real(),
    },
    {
      type: 'smallint',
      stored: ['0', '1', '2'],
      values: [true, false, 40000, -40000.5],
      column: pg.smallint(),
    },
    {
      type: 'numeric',
      stored: ['7.50', '1e40', "'NaN'"],
      values: [7.5, 10n ** 40n, Infinity, new Decimal('7.500'), new Decimal('1e40')],
      column: pg.numeric(),
    },
    {
      type: 'mood',
      setup: "create type mood as enum ('a', 'b', 'c')",
      stored: ["'a'", "'b'", "'c'"],
      values: ['a', 'b'],
      column: pg.pgEnum('mood', ['a', 'b', 'c'])(),
    },
    { type: 'char(3)', stored: texts, values: TEXTS, column: pg.char({ length: 3 }) },
    { type: 'date', stored: days, values: INSTANTS, column: pg.date({ mode: 'date' }) },
    { type: 'date', stored: days, values: DAYS, column: pg.date(), only: 'Drizzle' },
    {
      type: 'timestamp(0)',
      stored: times,
      values: INSTANTS,
      column: pg.timestamp({ precision: 0 }),
    },
    {
      type: 'timestamptz',
      stored: [...times, "'infinity'"],
      values: INSTANTS,
      only: 'Kysely',
      server: true,
    },
    {
      type: 'positive',
      setup: 'create domain positive as integer check (value > 0)',
      stored: ['1', '2'],
      values: [-1, 2],
      only: 'Kysely',
    },
    {
      type: 'citext',
      setup: 'create extension citext',
      stored: texts,
      values: TEXTS,
      only: 'Kysely',
      server: true,
    },
    {
      type: 'text collate loose',
      setup:
        "create collation loose (provider = icu, locale = 'und-u-ks-level2', deterministic = false)",
      stored: texts,
      values: TEXTS,
      only: 'Kysely',
      server: true,
    },
  ],
  mysql: [
    {
      type: 'float',
      stored: ['0.1', '7'],
      values: [0.1, Math.fround(0.1), Infinity],
      column: mysql.float(),
    },
    {
      type: 'tinyint unsigned',
      stored: ['0', '1', '255'],
      values: [true, false, -1, 255, 256],
      column: mysql.tinyint({ unsigned: true }),
    },
    {
      type: 'bigint unsigned',
      stored: ['18446744073709551615', '18446744073709551614'],
      values: [2n ** 64n - 1n, 2 ** 64],
      column: mysql.bigint({ mode: 'bigint', unsigned: true }),
    },
    {
      type: 'varchar(5) character set latin1',
      stored: [...texts, "'á'"],
      values: ['a', 'A', 'á', 'a '],
      column: mysql.varchar({ length: 5 }),
    },
    { type: 'date', stored: days, values: INSTANTS, column: mysql.date() },
    {
      type: 'date',
      stored: days,
      values: DAYS,
      column: mysql.date({ mode: 'string' }),
      only: 'Drizzle',
    },
    {
      type: 'datetime',
      stored: [...times, "'0000-00-00'"],
      values: INSTANTS,
      column: mysql.datetime(),
    },
    { type: 'timestamp null', stored: times, values: INSTANTS, column: mysql.timestamp() },
  ],
  sqlite: [
    {
      type: 'integer',
      stored: ['0', '1', '2', "''", "'abc'"],
      values: [true, false, 1, 1.5],
      column: sqlite.integer(),
    },
    {
      type: 'real',
      stored: ['0.1', '9e999', "'abc'"],
      values: [0.1, Infinity],
      column: sqlite.real(),
    },
    { type: 'text collate rtrim', stored: texts, values: TEXTS, column: sqlite.text() },
    {
      type: 'text',
      stored: [
        ...days,
        ...times,
        "'2024-03-01T12:00'",
        "'2024-03-01T00:00:00Z'",
        "'now'",
        "'2460000'",
      ],
      values: [...INSTANTS, ...DAYS],
      column: sqlite.text(),
    },
    {
      type: 'integer',
      stored: ['1709251200', '1709251201'],
      values: INSTANTS,
      column: sqlite.integer({ mode: 'timestamp' }),
      only: 'Drizzle',
    },
  ],
};

describe.each(engines)('Column types on $name', (engine) => {
  let database;
  let count = 0;
  beforeAll(async () => {
    database = await engine.open();
  });
  afterAll(() => database.close());

  const LIBRARIES = {
    Kysely(name) {
      const source = kyselySource(database.db, { table: name });
      const rows = database.db.selectFrom(name).selectAll();
      return [
        rows.execute(),
        async (ability) => rows.where(await source.accessibleBy(ability, 'read', 'Post')).execute(),
      ];
    },
    Drizzle(name, column) {
      const { table, integer } = BUILDERS[engine.dialect];
      const things = table(name, { id: integer(), value: column });
      const db = connectDrizzle(engine, database.client, { logger: false });
      const source = drizzleSource(db, { table: things });
      const rows = () => db.select().from(things);
      return [
        rows(),
        async (ability) => rows().where(source.accessibleBy(ability, 'read', 'Post')),
      ];
    },
  };

  async function create({ type, setup, stored }) {
    const { db } = database;
    const name = `things${count++}`;
    if (setup) await sql.raw(setup).execute(db);
    await createTables(db, { [name]: { id: 'integer', value: type } });
    const rows = [...stored, 'null'].map((value, id) => ({ id, value: sql.raw(value) }));
    const insert = db.insertInto(name).values(rows);
    // MySQL takes a zero date only so.
    await (stored.includes("'0000-00-00'") ? insert.ignore() : insert).execute();
    return name;
  }

  const cases = CASES[engine.dialect].filter(({ server }) => !server || engine.name !== 'PGlite');
  it.each(cases)('$type agrees with can()', expectTypeToAgree);

  describe.each(['America/New_York', 'Europe/London', 'Asia/Kolkata'])('in %s', (zone) => {
    it.each(cases.filter(({ values }) => values === INSTANTS))('so does $type', async (each) => {
      vi.stubEnv('TZ', zone);
      onTestFinished(() => vi.unstubAllEnvs());
      expect(new Date(2024, 6, 1).getTimezoneOffset()).not.toBe(0);
      const summer = ['2024-07-01T00:00:00Z', '2024-07-01T00:00:00'].map((text) => new Date(text));
      await expectTypeToAgree({
        ...each,
        stored: [...each.stored, each.type === 'integer' ? '1719792000' : "'2024-07-01'"],
        values: [...each.values, ...summer],
      });
    });
  });

  async function expectTypeToAgree(each) {
    const name = await create(each);
    for (const library of each.only ? [each.only] : Object.keys(LIBRARIES)) {
      const [reading, select] = LIBRARIES[library](name, each.column);
      const records = await reading;
      await expectAgreement(records, select, { value: each.values }, { mayRefuse: false });
      for (const value of each.values) {
        const isOrdered =
          typeof value !== 'boolean' && !TEXTS.includes(value) && !['á', 'b'].includes(value);
        for (const operator of isOrdered ? ['$eq', '$lt', '$lte', '$gt', '$gte'] : ['$eq']) {
          await expectAgreement(
            records,
            select,
            { value: { [operator]: value } },
            { mayRefuse: false },
          );
        }
      }
    }
  }

  it.runIf(engine.dialect === 'postgres').each([
    ['integer[]', pg.integer().array(), ["'{7,8}'", "'{{7}}'"], [7, '7', 9, 7.5, 2 ** 40, [8, 9]]],
    ['bigint[]', pg.bigint({ mode: 'bigint' }).array(), ["'{7}'"], [7, 7n, '7', 8]],
    ['boolean[]', pg.boolean().array(), ["'{true}'"], [true, false]],
    [
      'varchar(4)[]',
      pg.varchar({ length: 4 }).array(),
      ["array['a', 'b,c']", `array['A', '"\\', '']`],
      ['a', 'a ', 'b', 'b,c', '"\\', '', 'too long'],
    ],
    ['uuid[]', pg.uuid().array(), [`'{${TOKENS[0]}}'`], [...TOKENS, 'none']],
  ])('finds what a list has in %s', async (type, column, stored, values) => {
    const name = await create({ type, stored: [...stored, "'{}'"] });
    for (const open of Object.values(LIBRARIES)) {
      const [reading, select] = open(name, column);
      const records = await reading;
      for (const $has of [...values, []]) {
        await expectAgreement(records, select, { value: { $has } }, { mayRefuse: false });
      }
    }
  });

  // postgres.js reads such a null as NaN.
  it.runIf(engine.dialect === 'postgres' && engine.name !== 'postgres.js')(
    'finds a null in a list',
    async () => {
      const name = await create({ type: 'integer[]', stored: ["'{7}'", "'{8,null}'", "'{}'"] });
      const [reading, select] = LIBRARIES.Kysely(name);
      for (const $has of [null, [null, 7], 7]) {
        await expectAgreement(await reading, select, { value: { $has } }, { mayRefuse: false });
      }
    },
  );

  it.runIf(engine.dialect === 'sqlite').each([
    ['text', "'2024-01-02 03:04:05'"],
    ['text', '1704164645'],
    ['datetime', '1704164645'],
  ])('names a %s column whose dates are all like %s', async (type, value) => {
    const name = await create({ type, stored: [value] });
    const conditions = { value: { $lt: new Date('2024-02-01') } };
    for (const open of Object.values(LIBRARIES)) {
      const [reading, select] = open(name, sqlite.text());
      await reading;
      const error = await select(abilityFrom([{ effect: 'can', conditions }])).catch((e) => e);
      expect((error.cause ?? error).message).toContain(
        '"value" for rule 1 (can read Post): its dates must be stored as text like 2024-01-02T03:04:05Z',
      );
    }
  });

  it.runIf(engine.dialect === 'postgres')('refuses JSON, whose null is not SQL’s', async () => {
    const name = await create({ type: 'jsonb', stored: ["'null'"] });
    for (const open of Object.values(LIBRARIES)) {
      const [reading, select] = open(name, pg.jsonb());
      await reading;
      const ability = abilityFrom([{ effect: 'can', conditions: { value: { $ne: null } } }]);
      await expect(select(ability)).rejects.toThrow('holds values of the type "jsonb"');
    }
  });

  it.runIf(engine.dialect === 'postgres')('does not take bit varying for text', async () => {
    const [reading, select] = LIBRARIES.Kysely(
      await create({ type: 'bit varying(3)', stored: ["'101'"] }),
    );
    await reading;
    const ability = abilityFrom([{ effect: 'can', conditions: { value: '101' } }]);
    await expect(select(ability)).rejects.toThrow('holds values of the type "bit varying(3)"');
  });

  it('quotes the names of tables and columns', async () => {
    const [name, odd] = ['order by', 'a"b`c; --'];
    await createTables(database.db, {
      [name]: { id: 'integer', select: 'integer', [odd]: 'integer' },
    });
    await sql`insert into ${sql.id(name)} values (1, 2, 0), (2, 1, 7)`.execute(database.db);
    const conditions = { group: { [odd]: 7 }, select: { $gt: 0 } };
    const ability = abilityFrom([{ effect: 'can', conditions }]);
    const options = (table) => ({
      table,
      relations: { group: { table, from: 'select', to: 'id' } },
    });

    const filter = await kyselySource(database.db, options(name)).accessibleBy(
      ability,
      'read',
      'Post',
    );
    const query = database.db.selectFrom(name).select('id').where(filter);
    expect(await query.execute()).toEqual([{ id: 1 }]);

    const { table, integer } = BUILDERS[engine.dialect];
    const things = table(name, { id: integer(), select: integer(), [odd]: integer() });
    const db = connectDrizzle(engine, database.client, { logger: false });
    const where = drizzleSource(db, options(things)).accessibleBy(ability, 'read', 'Post');
    expect(await db.select({ id: things.id }).from(things).where(where)).toEqual([{ id: 1 }]);
  });

  it('does not let a related row that cannot be compared past a cannot', async () => {
    const { db } = database;
    const name = await create({ type: 'integer', stored: ['0', '1', '2'] });
    const self = { table: name, from: 'id', to: 'id' };
    const source = kyselySource(db, { table: name, relations: { self } });
    const conditions = { self: { value: true } };
    const rows = db.selectFrom(name).selectAll();
    const records = (await rows.execute()).map((row) => ({ ...row, self: row }));
    const select = async (ability) =>
      rows.where(await source.accessibleBy(ability, 'read', 'Post')).execute();
    await expectAgreement(records, select, conditions, { mayRefuse: false });

    const condition = abilityFrom([{ effect: 'can', conditions }]).accessibleBy('read', 'Post');
    expect(await source.matchRelation(condition, [{ id: 0 }, { id: 1 }])).toEqual([false, true]);
    await expect(source.matchRelation(condition, [{ id: 2 }])).rejects.toThrow(
      'cannot be compared',
    );
  });
});
