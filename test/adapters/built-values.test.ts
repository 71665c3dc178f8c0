// A built record is judged as the database would store it, not as the caller spelt it.
import { kyselySource } from 'graphql-cancan/kysely';
import { sql } from 'kysely';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { engines } from '../support/databases.js';
import { allBut, guarded, run } from '../support/graphql.js';
import { createTables, isMariadb } from './support/blog.js';

const ID = 'aaaaaaaa-1111-1111-1111-111111111111';
const SERVERS = [
  {
    type: 'date',
    known: [new Date('2024-01-31T10:00Z'), new Date('2024-07-31T23:30Z')],
    unsure: ['today'],
  },
  { type: 'integer', known: [7, '07', '+7', null], unsure: [' 7', 7.5, 2 ** 31, '1e1'] },
  { type: 'decimal(5, 2)', known: [7.5, '07.5', '7.500'], unsure: [99.999, 1000] },
  { type: 'varchar(3)', known: ['ab', 'ab ', '😀😀😀'], unsure: ['abc ', 'abcd'] },
  { type: 'char(3)', known: ['ab', 'ab ', 'abc'], unsure: ['abc '] },
  { type: 'text', known: ['Ab  '], unsure: [] },
  { type: 'uuid', known: [ID, ID.toUpperCase()], unsure: [ID.replaceAll('-', ''), 7] },
];
const CASES = {
  postgres: [
    ...SERVERS,
    { type: 'numeric', known: ['+07.50', 7.5], unsure: ['1e1'] },
    { type: 'real', known: [0.1, 0.99999999, '0.123456789'], unsure: ['NaN'] },
    { type: 'boolean', known: [true], unsure: ['yes'] },
    { type: 'timestamptz', known: ['2024-03-01T01:00:00+01:00'], unsure: ['today'] },
  ],
  mysql: [...SERVERS, { type: "enum('a', 'it''s')", known: ['a', "it's"], unsure: ['A', '1'] }],
  sqlite: [
    { type: 'integer', known: [7, '07'], unsure: [' 7'] },
    { type: 'varchar(3)', known: ['abcd '], unsure: [] },
  ],
};

describe.each(engines)('Built values on $name', (engine) => {
  let db, close;
  beforeAll(async () => {
    ({ db, close } = await engine.open());
    await createTables(db, {
      projects: { code: 'varchar(3)', archived: 'integer' },
      tasks: { id: 'integer', code: 'varchar(3)', ownerId: 'integer', state: 'varchar(6)' },
    });
    await db.insertInto('projects').values({ code: 'old', archived: 1 }).execute();
  });
  afterAll(() => close());

  it.for(CASES[engine.dialect].map((each, index) => ({ ...each, table: `kinds${index}` })))(
    'are foretold for $type as a write leaves them, or not at all',
    async ({ table, type, known, unsure }, { skip }) => {
      skip(type === 'uuid' && engine.dialect === 'mysql' && !(await isMariadb(db, 'mysql')));
      await createTables(db, { [table]: { value: type } });
      const source = kyselySource(db, { table });
      for (const value of known) {
        await db.deleteFrom(table).execute();
        await sql`insert into ${sql.id(table)} values (${value})`.execute(db);
        const written = await db.selectFrom(table).selectAll().executeTakeFirst();
        expect(await source.asStored({ value }), String(value)).toEqual(written);
      }
      for (const value of unsure) {
        expect(await source.asStored({ value }), String(value)).toEqual({ value: undefined });
      }
    },
  );

  it.skipIf(engine.dialect === 'sqlite')(
    "are foretold for a decimal library's objects",
    async () => {
      await createTables(db, { prices: { value: 'decimal(5, 2)' } });
      const source = kyselySource(db, { table: 'prices' });
      const stored = (text) =>
        source.asStored({ value: { equals: () => false, toString: () => text } });
      expect(await stored('7.5')).toEqual({ value: '7.50' });
      expect(await stored('99.999')).toEqual({ value: undefined });
    },
  );

  async function create(denied, input) {
    const relations = { project: { table: 'projects', from: 'code', to: 'code' } };
    const schema = guarded(
      `input Fields { code: ID, ownerId: ID, state: String }
       type Query { none: Int }
       type Mutation { add(input: Fields! @canCan(action: "create", builds: "Task")): String }`,
      { Mutation: { add: (_, { newTask }) => JSON.stringify(newTask) } },
      { sources: { Task: kyselySource(db, { table: 'tasks', relations }) } },
    );
    const ability = allBut('create', 'Task', denied);
    const { data, errors } = await run(schema, ability, `mutation { add(input: { ${input} }) }`);
    return errors?.[0].message ?? JSON.parse(data.add);
  }

  it('do not get past a cannot in another spelling, and reach the resolver as sent', async () => {
    expect(await create({ ownerId: '7' }, 'ownerId: "07"')).toMatch('Not authorized');
    expect(await create({ ownerId: '7' }, 'ownerId: "08"')).toEqual({ ownerId: '08' });
  });

  describe.skipIf(engine.dialect === 'sqlite')('with spaces that the column would drop', () => {
    it('are refused where a rule reads them', async () => {
      expect(await create({ state: 'public' }, 'state: "public "')).toMatch(
        'Mutation.add cannot store this "state" as it is',
      );
      expect(await create({ ownerId: 7 }, 'state: "public "')).toMatchObject({ state: 'public ' });
    });

    it("are refused as a relation's key", async () => {
      const archived = { project: { archived: 1 } };
      expect(await create(archived, 'code: "new"')).toEqual({ code: 'new' });
      expect(await create(archived, 'code: "old"')).toMatch('Not authorized');
      expect(await create(archived, 'code: "old "')).toMatch('that the column cannot hold');
    });
  });
});
