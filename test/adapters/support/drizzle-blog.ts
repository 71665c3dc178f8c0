import * as orm from 'drizzle-orm';
import * as mysql from 'drizzle-orm/mysql-core';
import { drizzle as overMysql } from 'drizzle-orm/mysql2';
import { drizzle as overPg } from 'drizzle-orm/node-postgres';
import * as pg from 'drizzle-orm/pg-core';
import { drizzle as overPGlite } from 'drizzle-orm/pglite';
import * as sqlJs from 'drizzle-orm/sql-js';
import * as sqlite from 'drizzle-orm/sqlite-core';
import { drizzle as overProxy } from 'drizzle-orm/sqlite-proxy';
import { drizzleSource, scopable } from 'graphql-cancan/drizzle';
import { readAll } from '../../support/databases.js';
import { createBlog, linkedPosts } from './blog.js';

const { eq, sql } = orm;

/** test/integration/drizzle-1 runs the same tests on Drizzle 1. */
export const isDrizzle1 = 'defineRelations' in orm;

/** A `where` or an `extras` of `findMany`, from callbacks that write SQL. */
export const rawWhere = (write) => (isDrizzle1 ? { RAW: write } : write);
export const extra = (name, write) =>
  isDrizzle1 ? { [name]: write } : (columns) => ({ [name]: write(columns).as(name) });

export const BUILDERS = {
  postgres: {
    core: pg,
    table: pg.pgTable,
    view: pg.pgView,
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
    core: mysql,
    table: mysql.mysqlTable,
    view: mysql.mysqlView,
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
    core: sqlite,
    table: sqlite.sqliteTable,
    view: sqlite.sqliteView,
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

function blogTables({ table, integer, text, flag, ...types }) {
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
  return { people, posts, tags, labels, postLabels };
}

function definedRelations(tables) {
  return orm.defineRelations(tables, ({ one, many, people, posts, tags, labels, postLabels }) => ({
    people: {
      manager: one.people({ from: people.managerId, to: people.id }),
      posts: many.posts(),
    },
    posts: {
      author: one.people({ from: posts.authorId, to: people.id }),
      tags: many.tags(),
      postLabels: many.postLabels({ from: posts.id, to: postLabels.postId }),
      labels: many.labels(),
    },
    tags: { post: one.posts({ from: tags.postId, to: posts.id }) },
    labels: {
      posts: many.posts({
        from: labels.id.through(postLabels.labelId),
        to: posts.id.through(postLabels.postId),
      }),
    },
    postLabels: { label: one.labels({ from: postLabels.labelId, to: labels.id }) },
  }));
}

function olderRelations(tables) {
  const { relations } = orm;
  const { people, posts, tags, labels, postLabels } = tables;
  const to = (related, key) => ({ fields: [key], references: [related.id] });
  return {
    ...tables,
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

export function connectDrizzle({ name, drizzle }, client, config) {
  if (drizzle) return drizzle(client, config);
  if (name === 'PGlite') return overPGlite({ client, ...config });
  if (name === 'PostgreSQL') return overPg({ client, ...config });
  if (name === 'MariaDB') {
    return overMysql({ client: client.promise(), ...config, mode: 'planetscale' });
  }
  // Drizzle's own driver for sql.js would round large integers.
  const all = async (text, values) =>
    readAll(client.prepare(text), values).map((row) => row.map(([, value]) => value));
  if (isDrizzle1) {
    const codecs = { ...sqlJs.sqlJsCodecs, integer: {} };
    return overProxy({ all, run: all }, { ...config, codecs });
  }
  const run = async (text, values) => ({ rows: await all(text, values) });
  // It reads `casing` from the third argument only, and the rest from the second.
  return overProxy(run, config, config);
}

export async function openDrizzleBlog(engine, { casing, plugins } = {}) {
  const database = await engine.open({ plugins });
  const timesAsNumbers = { time: 'integer', encodeTime: (time) => Date.parse(time) };
  await createBlog(database.db, engine.dialect, engine.dialect === 'sqlite' ? timesAsNumbers : {});
  const builders = BUILDERS[engine.dialect];
  const table = isDrizzle1 && casing ? builders.core.snakeCase.table : builders.table;
  const tables = blogTables({ ...builders, table });
  const schema = isDrizzle1 ? definedRelations(tables) : olderRelations(tables);
  const config = isDrizzle1 ? { relations: schema } : { schema, casing };
  const queries = [];
  const logger = { logQuery: (sql, parameters) => queries.push({ sql, parameters }) };
  const db = connectDrizzle(engine, database.client, { ...config, logger });
  const { people, posts, labels, postLabels } = tables;

  // In Drizzle 0, the schema has every relation but the one through a join table.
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
  const source = drizzleSource(db, { table: posts, relations: isDrizzle1 ? {} : postRelations });
  return {
    db,
    tables,
    config,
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
    posts: await linkedPosts((table) => db.select().from(tables[table])),
    select: async (ability) =>
      db
        .select()
        .from(posts)
        .where(source.accessibleBy(ability, 'read', 'Post')),
  };
}
