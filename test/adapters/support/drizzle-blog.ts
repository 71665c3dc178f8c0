import { eq, relations, sql } from 'drizzle-orm';
import * as mysql from 'drizzle-orm/mysql-core';
import { drizzle as overMysql } from 'drizzle-orm/mysql2';
import { drizzle as overPg } from 'drizzle-orm/node-postgres';
import * as pg from 'drizzle-orm/pg-core';
import { drizzle as overPGlite } from 'drizzle-orm/pglite';
import * as sqlite from 'drizzle-orm/sqlite-core';
import { drizzle as overProxy } from 'drizzle-orm/sqlite-proxy';
import { drizzleSource, scopable } from 'graphql-cancan/drizzle';
import { readAll } from '../../support/databases.js';
import { createBlog, linkedPosts } from './blog.js';

export const BUILDERS = {
  postgres: {
    table: pg.pgTable,
    alias: pg.alias,
    integer: pg.integer,
    text: pg.text,
    flag: pg.boolean,
    rating: pg.doublePrecision,
    price: () => pg.numeric({ precision: 8, scale: 2 }),
    views: () => pg.bigint({ mode: 'bigint' }),
    time: () => pg.timestamp({ withTimezone: true }),
    token: pg.uuid,
    status: pg.pgEnum('status', ['draft', 'live']),
  },
  mysql: {
    table: mysql.mysqlTable,
    alias: mysql.alias,
    integer: mysql.int,
    text: () => mysql.varchar({ length: 40 }),
    flag: mysql.boolean,
    rating: mysql.double,
    price: () => mysql.decimal({ precision: 8, scale: 2 }),
    views: () => mysql.bigint({ mode: 'bigint' }),
    time: () => mysql.datetime({ fsp: 6 }),
    token: () => mysql.char({ length: 36 }),
    status: () => mysql.mysqlEnum(['draft', 'live']),
  },
  sqlite: {
    table: sqlite.sqliteTable,
    alias: sqlite.alias,
    integer: sqlite.integer,
    text: sqlite.text,
    flag: () => sqlite.integer({ mode: 'boolean' }),
    rating: sqlite.real,
    price: () => sqlite.numeric({ mode: 'number' }),
    views: sqlite.integer,
    time: () => sqlite.integer({ mode: 'timestamp_ms' }),
    token: sqlite.text,
    status: sqlite.text,
  },
};

function blogSchema({ table, integer, text, flag, ...types }) {
  const id = () => integer().primaryKey();
  const people = table('people', {
    id: id(),
    name: text(),
    teamId: integer(),
    managerId: integer(),
    active: flag(),
  });
  const posts = table('posts', {
    id: id(),
    authorId: integer(),
    title: text(),
    score: integer(),
    rating: types.rating(),
    price: types.price(),
    views: types.views(),
    published: flag(),
    publishedAt: types.time(),
    token: types.token(),
    status: types.status(),
  });
  const tags = table('tags', { id: id(), postId: integer(), name: text(), weight: integer() });
  const labels = table('labels', { id: id(), name: text() });
  const postLabels = table('postLabels', { id: id(), postId: integer(), labelId: integer() });
  const to = (related, key) => ({ fields: [key], references: [related.id] });
  return {
    ...{ people, posts, tags, labels, postLabels },
    peopleRelations: relations(people, ({ one, many }) => ({
      manager: one(people, to(people, people.managerId)),
      posts: many(posts),
    })),
    postsRelations: relations(posts, ({ one, many }) => ({
      author: one(people, to(people, posts.authorId)),
      tags: many(tags),
      postLabels: many(postLabels),
    })),
    tagsRelations: relations(tags, ({ one }) => ({ post: one(posts, to(posts, tags.postId)) })),
    postLabelsRelations: relations(postLabels, ({ one }) => ({
      post: one(posts, to(posts, postLabels.postId)),
      label: one(labels, to(labels, postLabels.labelId)),
    })),
  };
}

export function connectDrizzle({ name }, client, config) {
  if (name === 'PGlite') return overPGlite(client, config);
  if (name === 'PostgreSQL') return overPg(client, config);
  if (name === 'MariaDB') return overMysql(client, { ...config, mode: 'planetscale' });
  // Drizzle's own driver for sql.js would round large integers.
  const run = async (text, values) => ({
    rows: readAll(client.prepare(text), values).map((row) => row.map(([, value]) => value)),
  });
  // It reads `casing` from the third argument only, and the rest from the second.
  return overProxy(run, config, config);
}

export async function openDrizzleBlog(engine, { casing, plugins } = {}) {
  const database = await engine.open({ plugins });
  const timesAsNumbers = { time: 'integer', encodeTime: (time) => Date.parse(time) };
  await createBlog(database.db, engine.dialect, engine.dialect === 'sqlite' ? timesAsNumbers : {});
  const schema = blogSchema(BUILDERS[engine.dialect]);
  const queries = [];
  const logger = { logQuery: (sql, parameters) => queries.push({ sql, parameters }) };
  const db = connectDrizzle(engine, database.client, { schema, logger, casing });
  const { people, posts, labels, postLabels } = schema;

  // The schema has every relation but the one through a join table.
  const toPerson = (from) => ({ table: people, from, to: 'id', relations: personRelations });
  const personRelations = {};
  const postRelations = {
    author: toPerson('authorId'),
    labels: {
      table: labels,
      from: 'id',
      to: 'id',
      through: { table: postLabels, from: 'postId', to: 'labelId' },
    },
  };
  personRelations.manager = toPerson('managerId');
  personRelations.posts = {
    table: posts,
    from: 'id',
    to: 'authorId',
    many: true,
    relations: postRelations,
  };

  const everyPost = () => db.select().from(posts);
  const source = drizzleSource(db, { table: posts, relations: postRelations });
  return {
    db,
    schema,
    source,
    queries,
    client: database.client,
    close: database.close,
    everyPost: () => scopable(everyPost()),
    find: {
      all: () => scopable(everyPost().orderBy(posts.id)),
      firstFive: () => scopable(everyPost().orderBy(posts.id).limit(5)),
      middle: () => scopable(everyPost().orderBy(posts.id).offset(1).limit(4)),
      either: () =>
        scopable(
          everyPost()
            .where(sql`id < 20 or id > 30`)
            .orderBy(posts.id),
        ),
      idsOnly: () => scopable(db.select({ id: posts.id }).from(posts).orderBy(posts.id)),
      one: (id) => scopable(everyPost().where(eq(posts.id, id))),
      byStatus: () => scopable(everyPost().orderBy(posts.status)),
    },
    posts: await linkedPosts((table) => db.select().from(schema[table])),
    select: async (ability) =>
      db
        .select()
        .from(posts)
        .where(source.accessibleBy(ability, 'read', 'Post')),
  };
}
