// 100 parents with 20 children each, half of them permitted: resolveRelation beside a DataLoader.
import assert from 'node:assert/strict';
import { makeExecutableSchema } from '@graphql-tools/schema';
import DataLoader from 'dataloader';
import { execute, parse } from 'graphql';
import { Kysely, PostgresDialect, sql } from 'kysely';
import { kyselySource } from '../dist/esm/adapters/kysely/index.js';
import { applyCanCan, canCanTypeDefs, defineAbility, resolveRelation } from './library.js';
import { interleave, printTable } from './measure.js';

const typeDefs = /* GraphQL */ `
  type Note @canCan(action: "read") {
    id: Int!
    text: String
  }
  type NoteEdge {
    node: Note
  }
  type NoteConnection {
    edges: [NoteEdge!]!
    totalCount: Int!
  }
  type Person @canCan(action: null) {
    id: Int!
    notes: [Note!]
    page(first: Int): NoteConnection
  }
  type Query {
    people: [Person!]
  }
`;

const QUERIES = {
  'a list': '{ people { id notes { id text } } }',
  'a page and its count':
    '{ people { id page(first: 5) { totalCount edges { node { id text } } } } }',
};

function contenders(pool) {
  const db = new Kysely({ dialect: new PostgresDialect({ pool }) });
  const people = () => db.selectFrom('people').selectAll().orderBy('id').limit(100).execute();
  const schemaWith = (Person) =>
    makeExecutableSchema({
      typeDefs: [canCanTypeDefs, typeDefs],
      resolvers: { Query: { people }, Person },
    });
  const loader = (query) =>
    new DataLoader(async (ids) => {
      const permitted = db
        .selectFrom('notes')
        .where(sql`"personId" = any(${ids})`)
        .where('shared', '=', true);
      const lists = new Map(ids.map((id) => [id, []]));
      for (const row of await query(permitted).execute()) lists.get(row.personId).push(row);
      return [...lists.values()];
    });
  const rank = sql`row_number() over (partition by "personId" order by id)`.as('rank');
  const notes = resolveRelation({ from: 'id', to: 'personId' }, () =>
    db.selectFrom('notes').selectAll().orderBy('id'),
  );
  return {
    DataLoader: {
      schema: schemaWith({
        notes: ({ id }, _, { lists }) => lists.load(id),
        page: async ({ id }, _, { pages, counts }) => ({
          edges: (await pages.load(id)).map((node) => ({ node })),
          totalCount: async () => Number((await counts.load(id))[0]?.total ?? 0),
        }),
      }),
      context: () => ({
        lists: loader((query) => query.selectAll().orderBy('id')),
        pages: loader((query) =>
          db
            .selectFrom(query.selectAll().select(rank).as('ranked'))
            .selectAll()
            .where('rank', '<=', 5)
            .orderBy('rank'),
        ),
        counts: loader((query) =>
          query.select(['personId', sql`count(*)`.as('total')]).groupBy('personId'),
        ),
      }),
    },
    resolveRelation: {
      schema: applyCanCan(schemaWith({ notes, page: notes }), {
        sources: { Note: kyselySource(db, { table: 'notes' }) },
      }),
      context: () => ({
        ability: defineAbility(({ can }) => void can('read', 'Note', { shared: true })),
      }),
    },
  };
}

export async function measureParents(pool) {
  await pool.query(`
    create table notes as
      select id, 'Note ' || id as text, id % 1000 as "personId", id / 1000 % 2 = 0 as shared
      from generate_series(0, 19999) id;
    alter table notes add primary key (id);
    create index on notes ("personId", id);
    analyze notes`);
  for (const [shape, source] of Object.entries(QUERIES)) {
    const document = parse(source);
    const requests = {};
    const statements = {};
    let expected;
    for (const [name, { schema, context }] of Object.entries(contenders(pool))) {
      requests[name] = () => execute({ schema, document, contextValue: context() });
      const answer = await requests[name]();
      assert.ifError(answer.errors?.[0]);
      assert.deepEqual(answer, (expected ??= answer), `${name} answers differently`);
      const before = pool.statements;
      await requests[name]();
      statements[name] = String(pool.statements - before);
    }
    const times = await interleave(requests, { warmUpMs: 3000 });
    printTable(
      `100 parents, each with ${shape}, in Kysely`,
      Object.entries(times).map(([request, { ms, ratio }]) => ({
        request,
        statements: statements[request],
        ms,
        'to DataLoader': ratio,
      })),
    );
  }
}
