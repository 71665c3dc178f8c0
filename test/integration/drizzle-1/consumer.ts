import { and, defineRelations, gt } from 'drizzle-orm';
import { int, mysqlTable } from 'drizzle-orm/mysql-core';
import type { MySql2Database } from 'drizzle-orm/mysql2';
import { drizzle } from 'drizzle-orm/node-postgres';
import { alias, integer, pgTable, pgView } from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';
import type { SqliteRemoteDatabase } from 'drizzle-orm/sqlite-proxy';
import { defineAbility } from 'graphql-cancan/ability';
import { drizzleSource, scopable } from 'graphql-cancan/drizzle';

const people = pgTable('people', { id: integer().primaryKey(), teamId: integer() });
const posts = pgTable('posts', { id: integer().primaryKey(), authorId: integer() });
const recent = pgView('recent', { id: integer() }).existing();
const relations = defineRelations({ people, posts }, (r) => ({
  posts: { author: r.one.people({ from: r.posts.authorId, to: r.people.id }) },
}));
const db = drizzle('postgres://localhost', { relations });
const ability = defineAbility(({ can }) => void can('read', 'Post'));

const source = drizzleSource(db, { table: posts });
drizzleSource(db, { table: recent, relations: { post: { table: posts, from: 'id', to: 'id' } } });
drizzleSource((context: { db: typeof db }) => context.db, { table: posts, schema: relations });
await db.transaction(async (tx) => drizzleSource(tx, { table: posts }));

declare const mysqlDb: MySql2Database;
declare const sqliteDb: SqliteRemoteDatabase;
drizzleSource(mysqlDb, { table: mysqlTable('posts', { id: int() }) });
drizzleSource(sqliteDb, { table: sqlite.sqliteTable('posts', { id: sqlite.integer() }) });

scopable(db.select().from(posts).orderBy(posts.id).limit(5));
scopable(db.query.posts, { where: { author: { teamId: 1 } }, orderBy: { id: 'asc' }, limit: 5 });
scopable(db.query.posts, { with: { author: true } });
// @ts-expect-error There is no such column.
scopable(db.query.posts, { where: { slug: 'a' } });
// @ts-expect-error It has run.
scopable(await db.select().from(posts));

const p = alias(posts, 'p');
const filter = source.accessibleBy(ability, 'read', 'Post', { alias: p });
await db
  .select()
  .from(p)
  .where(and(filter, gt(p.id, 1)));
await db.query.posts.findMany({
  where: { RAW: (post) => source.accessibleBy(ability, 'read', 'Post', { alias: post }) },
});
