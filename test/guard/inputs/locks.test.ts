// SQLite has no row locks, so these watch what the source is asked to lock.
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, expect, it } from 'vitest';
import { engines } from '../../support/databases.js';
import { everything, guarded, run } from '../../support/graphql.js';

const { db, client, close } = await engines.find(({ name }) => name === 'SQLite').open();
afterAll(close);
client.exec(`create table posts (id integer primary key, slug text);
  create table tags (id integer primary key);
  insert into posts values (1, 'a'), (2, 'b');
  insert into tags values (5)`);

const ARGS = `
  tagId: Int @canCan(loads: "Tag")
  postId: Int @canCan(loads: "Post")
  slug: String @canCan(loads: "Post", by: "slug", as: "other")`;
const SDL = `
  type Post @canCan(action: "read") { id: Int }
  type Tag @canCan(action: "read") { id: Int }
  type Query { it(${ARGS}): Boolean }
  type Mutation { it(${ARGS}): Boolean }`;
const transaction = (context, inside) =>
  db.transaction().execute((trx) => inside({ ...context, db: trx }));

/** Each table and its keys, in the order in which they were locked. */
async function locksOf(request, options = { transaction }) {
  const locks = [];
  const watched = (table) => {
    const source = kyselySource((context) => context.db, { table });
    const find = (keys, context, how) => {
      if (how?.lock) locks.push([table, ...keys]);
      return source.find(keys, context, how);
    };
    return { ...source, find };
  };
  const schema = guarded(
    SDL,
    { Query: { it: () => true }, Mutation: { it: () => true } },
    { sources: { Tag: watched('tags'), Post: watched('posts') }, ...options },
  );
  const contextValue = { ability: everything, db };
  expect(await run(schema, everything, request, { contextValue })).toEqual({ data: { it: true } });
  return locks;
}

it('a transaction locks the row that it loads', async () => {
  expect(await locksOf('mutation { it(postId: 1) }')).toEqual([['posts', { id: 1 }]]);
});

it('several loads first lock all their rows by primary key, table by table', async () => {
  const locks = await locksOf('mutation { it(tagId: 5, postId: 2, slug: "a") }');
  expect(locks.slice(0, 2)).toEqual([
    ['posts', { id: 2 }, { id: 1 }],
    ['tags', { id: 5 }],
  ]);
});

it('nothing is locked outside a transaction', async () => {
  expect(await locksOf('{ it(tagId: 5, postId: 2) }')).toEqual([]);
  expect(await locksOf('mutation { it(tagId: 5, postId: 2) }', {})).toEqual([]);
});
