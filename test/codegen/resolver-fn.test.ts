import { generate } from '@graphql-codegen/cli';
import { expect, test } from 'vitest';
import { compile } from '../types/compile.js';

const [{ content }] = await generate(
  {
    schema: `
      type Book { id: ID! title: String! }
      type Edge { node: Book cursor: String! }
      type Page { edges: [Edge] total: Int! }
      type Query { one: Book list: [Book!]! loose: [Book] page: Page! count: Int }`,
    config: {
      customResolverFn: 'graphql-cancan#ResolverFn',
      useTypeImports: true,
      mappers: { Book: 'BookRow' },
    },
    silent: true,
    generates: { 'resolvers.ts': { plugins: ['typescript', 'typescript-resolvers'] } },
  },
  false,
);

const asModule = (resolvers) => `
  ${content}
  import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
  import { integer, pgTable, text } from 'drizzle-orm/pg-core';
  import { resolveRelation, withRecords } from 'graphql-cancan';
  import { scopable as drizzle } from 'graphql-cancan/drizzle';
  import { scopable as prisma } from 'graphql-cancan/prisma';
  import { scopable as typeorm } from 'graphql-cancan/typeorm';
  import type { Kysely } from 'kysely';
  import type { Repository } from 'typeorm';
  interface BookRow { id: number; title: string }
  interface TagRow { id: number }
  const books = pgTable('books', { id: integer().notNull(), title: text().notNull() });
  const tags = pgTable('tags', { id: integer().notNull() });
  declare const db: Kysely<{ books: BookRow; tags: TagRow }>;
  declare const orm: NodePgDatabase<{ books: typeof books; tags: typeof tags }>;
  declare const repositories: { books: Repository<BookRow>; tags: Repository<TagRow> };
  interface Model<Row> { findMany(args?: { take?: number; include?: object }): Promise<Row[]> }
  declare const client: { books: Model<BookRow>; tags: Model<TagRow> };
  declare const rows: { books: BookRow[]; tags: TagRow[] };
  const keys = { from: 'id', to: 'id' };
  export const all: QueryResolvers[] = [${resolvers.map((each) => `{ ${each} }`).join(',\n')}];`;

const queriesOf = (table) => [
  `db.selectFrom('${table}').selectAll()`,
  `drizzle(orm.select().from(${table}).limit(5))`,
  `drizzle(orm.query.${table}, { where: (row, { eq }) => eq(row.id, 1) })`,
  `prisma(client.${table}, { take: 5 })`,
  `typeorm(repositories.${table})`,
  `repositories.${table}.createQueryBuilder()`,
];
const resolversOf = (table) => [
  ...queriesOf(table).flatMap((query) => [
    ...['one', 'list', 'loose', 'page'].map((field) => `${field}: () => ${query}`),
    `list: async () => ${query}`,
    `page: resolveRelation(keys, () => ${query})`,
    `list: withRecords<{ post: Post }>()(() => ${query})`,
  ]),
  `page: () => rows.${table}`,
  `page: async () => rows.${table}`,
  `page: () => ({ total: 1, edges: rows.${table}.map((node) => ({ node, cursor: '' })) })`,
  `list: async () => rows.${table}`,
];

const accepted = asModule([
  ...resolversOf('books'),
  `one: () => null, count: async () => 1`,
  `list: () => drizzle(orm.query.books, { columns: { id: true, title: true } })`,
  `list: () => prisma(client.books, { include: {} })`,
]);
const mistakes = [
  ...resolversOf('tags'),
  `list: () => db.selectFrom('books').select('id')`,
  `list: () => db.deleteFrom('books').returningAll()`,
  `list: () => null`,
  `one: () => rows.books`,
  `count: () => db.selectFrom('books').selectAll()`,
];
// One that compiles leaves its comment unused, which is an error.
const refused = asModule(mistakes.map((each) => `\n// @ts-expect-error\n${each}`));
const errorsOf = compile([accepted, refused]);

test("a generated resolver may return a query of its field's records, or a connection's nodes", () => {
  expect(errorsOf(accepted)).toEqual([]);
});

test('other rows do not compile', () => {
  expect(errorsOf(refused)).toEqual([]);
});
