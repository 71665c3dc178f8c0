import { makeExecutableSchema } from '@graphql-tools/schema';
import { and, eq, exists, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { boolean, integer, pgTable, text } from 'drizzle-orm/pg-core';
import { Kysely, PostgresDialect } from 'kysely';
import { drizzleSource, scopable } from '../dist/esm/adapters/drizzle/index.js';
import { kyselySource } from '../dist/esm/adapters/kysely/index.js';
import { openPrisma } from './database-prisma.js';
import { openTypeorm } from './database-typeorm.js';
import { applyCanCan, canCanTypeDefs, defineAbility } from './library.js';

const typeDefs = /* GraphQL */ `
  type Post @canCan(action: "read") {
    id: Int!
    title: String
    body: String
    authorId: Int
    teamId: Int
    archived: Boolean
  }
  type PostEdge {
    cursor: String!
    node: Post
  }
  type PageInfo {
    hasNextPage: Boolean!
    endCursor: String
  }
  type PostConnection {
    edges: [PostEdge!]!
    pageInfo: PageInfo!
  }
  type Query {
    list(first: Int): [Post!]
    connection(first: Int): PostConnection
  }
`;

const post = '{ id title body authorId teamId archived }';
export const QUERIES = {
  'a list': `{ page: list(first: 50) ${post} }`,
  'a connection': `{ page: connection(first: 50) {
    edges { cursor node ${post} } pageInfo { hasNextPage endCursor }
  } }`,
};

const user = { teamId: 3 };

/** The same permission as rules, as SQL (where `$1` is the user's team) and in each library. */
export const WORK = [
  {
    name: 'a rule on a column',
    conditions: { teamId: user.teamId },
    where: '"teamId" = $1 and archived is not true',
    kysely: (eb) => eb('teamId', '=', user.teamId),
    drizzle: () => eq(posts.teamId, user.teamId),
    prisma: { teamId: user.teamId },
    typeorm: 'post.teamId = :teamId',
  },
  {
    name: 'a rule on a relation',
    conditions: { author: { teamId: user.teamId } },
    where: `exists (select 1 from people where people.id = posts."authorId" and people."teamId" = $1)
      and archived is not true`,
    kysely: (eb) =>
      eb.exists(
        eb
          .selectFrom('people')
          .select('people.id')
          .whereRef('people.id', '=', 'posts.authorId')
          .where('people.teamId', '=', user.teamId),
      ),
    drizzle: (db) =>
      exists(
        db
          .select({ id: people.id })
          .from(people)
          .where(and(eq(people.id, posts.authorId), eq(people.teamId, user.teamId))),
      ),
    prisma: { author: { teamId: user.teamId } },
    typeorm: `exists (select 1 from people where people.id = post.authorId and people."teamId" = :teamId)`,
  },
];

/**
 * Each of 50 teams has 2% of the posts. Half are archived, and some of the rest hold a null there.
 * They are stored in no order, or else a walk along the primary key would beat every other index.
 */
export async function createTables(pool, size) {
  await pool.query(`
    create table people as select id, id % 50 as "teamId" from generate_series(0, 999) id;
    create table posts as
      select id, 'Post ' || id as title, 'Body of post ' || id as body,
        id % 1000 as "authorId", id % 50 as "teamId",
        (array[true, false, true, null])[id / 50 % 4 + 1] as archived
      from generate_series(0, ${size - 1}) id order by hashint4(id);
    alter table people add primary key (id);
    alter table posts add primary key (id);
    create index people_by_team on people ("teamId");
    create index posts_by_team on posts ("teamId", id);
    create index posts_by_author on posts ("authorId", id)`);
  await pool.query('vacuum analyze');
}

const people = pgTable('people', { id: integer().primaryKey(), teamId: integer() });
const posts = pgTable('posts', {
  id: integer().primaryKey(),
  title: text(),
  body: text(),
  authorId: integer(),
  teamId: integer(),
  archived: boolean(),
});

const schemaWith = (Query) =>
  makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers: { Query } });

/** No plugin and no ability. `fetch(limit)` gives the permitted rows. */
const byHand = (fetch) => ({
  context: () => ({}),
  schema: schemaWith({
    list: async (_, { first }) => fetch(first),
    async connection(_, { first }) {
      const rows = await fetch(first + 1);
      const edges = rows
        .slice(0, first)
        .map((node, at) => ({ node, cursor: btoa(`offset:${at}`) }));
      const pageInfo = { hasNextPage: rows.length > first, endCursor: edges.at(-1)?.cursor };
      return { edges, pageInfo };
    },
  }),
});

/** Each request builds its ability. `handOver` prepares what `select()` gives for the plugin. */
const scoped = ({ conditions }, source, select, handOver = (query) => query) => ({
  schema: applyCanCan(
    schemaWith({
      list: (_, { first }) => handOver(select().limit(first)),
      connection: () => handOver(select()),
    }),
    { sources: { Post: source } },
  ),
  context: () => ({
    ability: defineAbility(({ can, cannot }) => {
      can('read', 'Post', conditions);
      cannot('read', 'Post', { archived: true });
    }),
  }),
});

export async function contenders(pool, work) {
  const prisma = openPrisma(pool);
  const typeorm = await openTypeorm(pool);
  const kysely = new Kysely({ dialect: new PostgresDialect({ pool }) });
  const db = drizzle(pool);
  const author = (table) => ({ author: { table, from: 'authorId', to: 'id' } });
  const statement = `select * from posts where ${work.where} order by id limit $2`;
  const onKysely = () => kysely.selectFrom('posts').selectAll().orderBy('id');
  const onDrizzle = () => db.select().from(posts).orderBy(posts.id);
  return {
    'pg by hand': byHand(async (limit) => (await pool.query(statement, [user.teamId, limit])).rows),
    'Kysely by hand': byHand((limit) =>
      onKysely().where(work.kysely).where('archived', 'is not', true).limit(limit).execute(),
    ),
    'Kysely scoped': scoped(
      work,
      kyselySource(kysely, { table: 'posts', relations: author('people') }),
      onKysely,
    ),
    'Drizzle by hand': byHand((limit) =>
      onDrizzle()
        .where(and(work.drizzle(db), sql`${posts.archived} is not true`))
        .limit(limit),
    ),
    'Drizzle scoped': scoped(
      work,
      drizzleSource(db, { table: posts, relations: author(people) }),
      onDrizzle,
      scopable,
    ),
    'Prisma by hand': byHand((take) =>
      prisma.post.findMany({
        where: { ...work.prisma, OR: [{ archived: false }, { archived: null }] },
        orderBy: { id: 'asc' },
        take,
      }),
    ),
    'Prisma scoped': scoped(work, prisma.source, prisma.select, prisma.handOver),
    'TypeORM by hand': byHand((limit) =>
      typeorm
        .select()
        .where(work.typeorm, user)
        .andWhere('post.archived is not true')
        .limit(limit)
        .getMany(),
    ),
    'TypeORM scoped': scoped(work, typeorm.source, typeorm.select),
  };
}
