// A source supplies what a record lacks, and is asked about what a list may leave out.
import { createMongoAbility } from '@casl/ability';
import { defineAbility } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, describe, expect, it } from 'vitest';
import { engines } from '../../support/databases.js';
import { allBut, guarded, only, run } from '../../support/graphql.js';

const { db, client, queries, close } = await engines.find(({ name }) => name === 'SQLite').open();
afterAll(close);
client.exec(`
  create table people (id integer primary key, banned integer);
  create table posts (id integer primary key, authorId integer, live integer, secret integer);
  create table tags (id integer primary key, postId integer, name text);
  insert into people values (1, 0), (2, 1);
  insert into posts values (1, 1, 1, 0), (2, 2, 1, 1), (3, 1, 0, 0);
  insert into tags values (1, 2, 'secret'), (2, 1, 'news')`);
const relations = {
  author: { table: 'people', from: 'authorId', to: 'id' },
  tags: { table: 'tags', from: 'id', to: 'postId' },
};
const schema = guarded(
  'type Post @canCan(action: "read") { id: Int, live: Int, title: String } type Query { posts: [Post] }',
  {},
  { sources: { Post: kyselySource(db, { table: 'posts', relations }) } },
);
const keys = [1, 2, 3].map((id) => Object.freeze({ id, title: `T${id}` }));

/** The ids that get through, or the first error; and how many statements read the tables. */
async function ask(ability, posts, field = 'id') {
  queries.length = 0;
  const { data, errors } = await run(schema, ability, `{ posts { ${field} } }`, {
    rootValue: { posts },
  });
  const statements = queries.filter(({ sql }) => /from "(posts|tags|people)"/.test(sql)).length;
  return [errors?.[0].message ?? data.posts.map((post) => post[field]), statements];
}

describe('a record with its key', () => {
  it.each([
    ['a column', only('read', 'Post', { live: 1 }), [1, 2], 1],
    ["a relation's key", allBut('read', 'Post', { author: { banned: 1 } }), [1, 3], 2],
    [
      'a column that CASL reads',
      createMongoAbility([
        { action: 'read', subject: 'Post' },
        { action: 'read', subject: 'Post', conditions: { secret: 1 }, inverted: true },
      ]),
      [1, 3],
      1,
    ],
  ])('is given %s, in a batch', async (_, ability, expected, statements) => {
    expect(await ask(ability, keys)).toEqual([expected, statements]);
  });

  it('is given it for an attribute rule, and the response is left as it was', async () => {
    const ability = allBut('read', 'Post', 'title', { secret: 1 });
    expect(await ask(ability, keys, 'title')).toEqual([['T1', null, 'T3'], 1]);
    expect((await ask(only('read', 'Post', { live: 1 }), keys, 'live'))[0]).toEqual([null, null]);
  });

  it.each(['above', 'below'])(
    'is whole for a predicate that ranks %s the condition',
    async (rank) => {
      const ability = defineAbility(({ can, cannot }) => {
        can('read', 'Post');
        const rules = [{ live: 0 }, (post) => post.secret];
        for (const rule of rank === 'above' ? rules : rules.reverse()) cannot('read', 'Post', rule);
      });
      expect(await ask(ability, keys)).toEqual([[1], 1]);
    },
  );

  it("is whole for an attribute's predicate, whichever rule let the record through", async () => {
    const ability = defineAbility(({ can, cannot }) => {
      can('read', 'Post', { live: 1 });
      can('read', 'Post', { id: [1, 2] });
      cannot('read', 'Post', 'title', (post) => post.secret);
    });
    expect(await ask(ability, keys.slice(0, 2), 'title')).toEqual([['T1', null], 1]);
  });

  it('is whole for the predicate of a pattern that has an exception', async () => {
    const ability = defineAbility(({ can, cannot }) => {
      can('read', 'Post', { live: 1 });
      cannot('read', 'Post', 'ti*', (post) => post.secret);
      can('read', 'Post', 'ti*', { id: 3 });
    });
    expect((await ask(ability, keys.slice(0, 2), 'title'))[0]).toEqual(['T1', null]);
  });

  it('is denied if it has no row', async () => {
    expect((await ask(allBut('read', 'Post', { secret: 1 }), [{ id: 9 }, keys[0]]))[0]).toEqual([
      1,
    ]);
  });

  it('keeps the values that it has, and costs nothing if it has them all', async () => {
    const ability = only('read', 'Post', { live: 1, secret: 0 });
    expect(await ask(ability, [{ id: 3, live: 1 }])).toEqual([[3], 1]);
    expect(await ask(ability, [{ id: 3, live: 1, secret: 0 }])).toEqual([[3], 0]);
  });
});

it.each([
  ['has no key', { live: 1 }, [{ title: 'T' }]],
  ['lacks what is no column', { mood: 1 }, keys],
])('a record that %s is an error', async (_, conditions, posts) => {
  expect(await ask(only('read', 'Post', conditions), posts)).toEqual([
    expect.stringMatching(/^Cannot check "\w+" for rule 1/),
    0,
  ]);
});

describe('a list that may be incomplete', () => {
  const shortened = [1, 2].map((id) => ({ id, tags: [] }));

  it.each([
    allBut('read', 'Post', { tags: { name: 'secret' } }),
    only('read', 'Post', { $not: { tags: { name: 'secret' } } }),
    allBut('read', 'Post', { id: [1, 2], tags: { name: 'secret' } }),
    allBut('read', 'Post', { $or: [{ id: 9 }, { tags: { name: 'secret' } }] }),
    allBut('read', 'Post', { $not: { $or: [{ id: 9 }, { $not: { tags: { name: 'secret' } } }] } }),
  ])('cannot clear a denial (%#)', async (ability) => {
    expect(await ask(ability, shortened)).toEqual([[1], 1]);
    expect(await ask(ability, [{ id: 1, tags: [{ name: 'secret' }] }])).toEqual([[], 0]);
  });

  it('nor can a related record that was filtered out', async () => {
    const posts = [1, 2].map((id) => ({ id, authorId: id, author: null }));
    expect(await ask(allBut('read', 'Post', { author: { banned: 1 } }), posts)).toEqual([[1], 1]);
  });

  it.each([
    allBut('read', 'Post', { author: { $ne: null } }),
    only('read', 'Post', { author: null }),
  ])('nor can it pass for no relation (%#)', async (ability) => {
    const posts = [1, null].map((authorId, id) => ({ id, authorId, author: null }));
    expect(await ask(ability, posts)).toEqual([[1], 1]);
  });

  it('a related record that is there needs no asking', async () => {
    const posts = [{ id: 1, authorId: 1, author: { banned: 0 } }];
    for (const ability of [
      allBut('read', 'Post', { author: { banned: 1 } }),
      allBut('read', 'Post', { author: null }),
    ])
      expect(await ask(ability, posts)).toEqual([[1], 0]);
  });

  it('is believed where a missing element could only deny', async () => {
    const posts = [
      { id: 1, tags: [] },
      { id: 3, tags: [{ name: 'news' }] },
    ];
    expect(await ask(only('read', 'Post', { tags: { name: 'news' } }), posts)).toEqual([[3], 0]);
  });

  it('is believed on a record with no key', async () => {
    expect(
      await ask(
        allBut('read', 'Post', { tags: { name: 'secret' } }),
        [{ title: 'T', tags: [] }],
        'title',
      ),
    ).toEqual([['T'], 0]);
  });
});
