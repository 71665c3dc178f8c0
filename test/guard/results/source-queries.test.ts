// How the guard scopes, runs and pages a query that a resolver returns.
import { defineAbility } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { engines } from '../../support/databases.js';
import {
  allBut,
  everything,
  forbidden,
  guarded,
  nothing,
  only,
  run,
} from '../../support/graphql.js';

const { db, client, queries, close } = await engines.find(({ name }) => name === 'SQLite').open();
afterAll(close);
client.exec(`create table posts (id integer primary key, authorId integer);
  insert into posts values (1, 8), (2, 7), (3, 8), (4, 7), (5, 7)`);

const all = () => db.selectFrom('posts').selectAll().orderBy('id');
const onlyIds = () => db.selectFrom('posts').select('id').orderBy('id');
const sources = { Post: kyselySource(db, { table: 'posts' }) };

const blog = (field, query, { post = '@canCan(action: "read")', ...options } = {}) =>
  guarded(
    `type Post ${post} { id: Int }
     type Link { node: Post, cursor: String }
     type Feed { edges: [Link], nodes: [Post], totalCount: Int }
     type Query { ${field}, other: Int @canCan(action: "read") }`,
    { Query: { posts: query } },
    { sources, ...options },
  );

/** The response, and how many statements read the table. */
async function ask(schema, ability, source = '{ posts { id } }') {
  queries.length = 0;
  const response = await run(schema, ability, source);
  return [response, queries.filter(({ sql }) => sql.includes('from "posts"')).length];
}

const nodes = (...ids) => ids.map((id) => id && { id });
const list = (...ids) => ({ data: { posts: nodes(...ids) } });
const failed = (message) => ({ data: { posts: null }, errors: [{ message, path: ['posts'] }] });
const mine = only('manage', 'Post', { authorId: 7 });
const minePredicate = only('manage', 'Post', ({ authorId }) => authorId === 7);

describe('a list', () => {
  it.each([
    [mine, [2, 4]],
    [everything, [1, 2]],
    [nothing, []],
  ])('is scoped ahead of its own limit (%#)', async (ability, ids) => {
    const [response] = await ask(
      blog('posts: [Post]', () => all().limit(2)),
      ability,
    );
    expect(response).toEqual(list(...ids));
  });

  it('need not select what the rules read', async () => {
    expect(await ask(blog('posts: [Post]', onlyIds), mine)).toEqual([list(2, 4, 5), 1]);
  });

  it("is scoped by the field's action too, and in a list of lists", async () => {
    const schema = blog('posts: [[Post]] @canCan(action: "audit", subject: "Post")', () => [
      onlyIds(),
    ]);
    const ability = defineAbility(({ can }) => {
      can('read', 'Post', { authorId: 7 });
      can('audit', 'Post', { id: { $lt: 5 } });
    });
    expect(await ask(schema, ability)).toEqual([{ data: { posts: [nodes(2, 4)] } }, 1]);
  });

  it('is run as it is for a public type, with no ability', async () => {
    const schema = blog('posts: [Post]', () => all().limit(2), { post: '@canCan(action: null)' });
    expect(await ask(schema, undefined)).toEqual([list(1, 2), 1]);
  });

  it('keeps positions under scope: false', async () => {
    const withItems = (item) =>
      blog(`posts: [${item}] @canCan(scope: false)`, () => all().limit(2));
    expect(await ask(withItems('Post'), mine)).toEqual([list(null, 2), 1]);
    expect(await ask(withItems('Post!'), mine)).toEqual([
      { data: { posts: null }, errors: [forbidden('read Post', 'posts', 0)] },
      1,
    ]);
  });

  it.each([
    [mine, true],
    [nothing, false],
  ])('is one decision (%#)', async (ability, allowed) => {
    const onDecision = vi.fn();
    await ask(blog('posts: [Post]', all, { onDecision }), ability);
    expect(onDecision.mock.calls).toMatchObject([
      [{ allowed, kind: 'object', action: 'read', subject: 'Post', record: undefined }],
    ]);
  });

  it('with no source is an error', async () => {
    expect(await ask(blog('posts: [Post]', all, { sources: {} }), everything)).toEqual([
      failed(
        'Expected a list from Query.posts, but got an object. If it is a database query, add a source for its type.',
      ),
      0,
    ]);
  });
});

describe('a predicate', () => {
  it('judges the rows that the conditions leave', async () => {
    const isFour = vi.fn(({ id }) => id === 4);
    const ability = defineAbility(({ can, cannot }) => {
      can('read', 'Post', { id: 1 });
      can('read', 'Post', ({ id }) => id > 2);
      cannot('read', 'Post', { id: 3 });
      cannot('read', 'Post', isFour);
    });
    expect(await ask(blog('posts: [Post]', all), ability)).toEqual([list(1, 5), 1]);
    expect(isFour.mock.calls.map(([{ id }]) => id)).toEqual([1, 2, 4, 5]);
  });

  it.each([
    [() => all().limit(2), 'has a limit or an offset', 'remove that'],
    [onlyIds, 'may not select every column', 'select them all'],
  ])('is refused where rows cannot be filtered afterwards (%#)', async (query, flaw, fix) => {
    expect(await ask(blog('posts: [Post]', query), minePredicate)).toEqual([
      failed(
        `Cannot scope the query of Query.posts: rule 1 (can manage Post) cannot become SQL, and the query ${flaw}, ` +
          `so its rows cannot be filtered afterwards. Write the rule with conditions, or ${fix}.`,
      ),
      0,
    ]);
  });
});

describe('types that share a table and differ in their checks', () => {
  const schema = (query) =>
    guarded(
      `interface Post { id: Int }
       type Article implements Post { id: Int }
       type Draft implements Post @canCan(action: "read") { id: Int }
       type Query { posts: [Post] }`,
      {
        Query: { posts: query },
        Post: { __resolveType: ({ id }) => (id > 3 ? 'Draft' : 'Article') },
      },
      { sources },
    );

  it('are checked row by row', async () => {
    expect(await ask(schema(all), only('read', 'Draft', { id: 5 }))).toEqual([list(1, 2, 3, 5), 1]);
  });

  it('are refused under a limit', async () => {
    expect(
      await ask(
        schema(() => all().limit(2)),
        everything,
      ),
    ).toEqual([
      failed(
        'Cannot scope the query of Query.posts: the check on Draft, which is not on every Post cannot become SQL, and the query has a limit or an offset, ' +
          'so its rows cannot be filtered afterwards. Write the rule with conditions, or remove that.',
      ),
      0,
    ]);
  });
});

describe('one object', () => {
  it.each([
    [mine, onlyIds],
    [minePredicate, all],
  ])('is the first permitted row (%#)', async (ability, query) => {
    expect(await ask(blog('posts: Post', query), ability)).toEqual([
      { data: { posts: { id: 2 } } },
      1,
    ]);
  });

  it.each([
    [all, { record: { id: 1, authorId: 8 }, reason: 'Not yours.' }],
    [onlyIds, { record: { id: 1 }, reason: undefined }],
  ])('is a denial if there are only denied rows (%#)', async (query, told) => {
    const onUnauthorized = vi.fn();
    const ability = defineAbility(({ can, cannot }) => {
      can('read', 'Post');
      cannot('read', 'Post', { authorId: 8 }).because('Not yours.');
    });
    const schema = blog('posts: Post!', () => query().where('id', '=', 1), { onUnauthorized });
    expect(await ask(schema, ability)).toEqual([
      { data: null, errors: [forbidden('read Post', 'posts')] },
      2,
    ]);
    expect(onUnauthorized.mock.calls).toMatchObject([[{ kind: 'object', ...told }]]);
  });

  it.each([
    ['@canCan(action: "read")', 2],
    ['@canCan(action: null)', 1],
  ])('is null, and no denial, if there is no row: Post %s', async (post, statements) => {
    const onUnauthorized = vi.fn();
    const schema = blog('posts: Post', () => onlyIds().where('id', '=', 9), {
      post,
      onUnauthorized,
    });
    expect(await ask(schema, mine)).toEqual([{ data: { posts: null } }, statements]);
    expect(onUnauthorized).not.toHaveBeenCalled();
  });
});

describe('a connection', () => {
  const field = 'posts(first: Int, last: Int): Feed';
  const page = (totalCount, ...ids) => ({ data: { posts: { nodes: nodes(...ids), totalCount } } });
  const FIRST = '{ posts(first: 2) { nodes { id } totalCount } }';

  it('is scoped and then paged, and counted only on request', async () => {
    const schema = blog(field, onlyIds);
    expect(await ask(schema, mine, FIRST)).toEqual([page(3, 2, 4), 2]);
    expect(await ask(schema, mine, '{ posts(first: 1) { edges { node { id } } } }')).toEqual([
      { data: { posts: { edges: [{ node: { id: 2 } }] } } },
      1,
    ]);
  });

  it('is counted once, for `last` and totalCount together', async () => {
    expect(
      await ask(blog(field, all), mine, '{ posts(last: 2) { nodes { id } totalCount } }'),
    ).toEqual([page(3, 4, 5), 2]);
  });

  it('is filtered and then paged under a predicate', async () => {
    expect(await ask(blog(field, all), minePredicate, FIRST)).toEqual([page(3, 2, 4), 1]);
  });

  it('is paged as it is under scope: false, and its nodes are checked', async () => {
    const schema = blog(`${field} @canCan(scope: false)`, all);
    expect(await ask(schema, allBut('read', 'Post', { id: 1 }), FIRST)).toEqual([
      page(5, null, 2),
      2,
    ]);
  });
});
