import { resolveRelation } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, describe, expect, it } from 'vitest';
import { engines } from '../../support/databases.js';
import { allBut, everything, forbidden, guarded, run } from '../../support/graphql.js';

const { db, client, queries, close } = await engines.find(({ name }) => name === 'SQLite').open();
afterAll(close);
client.exec(`create table posts (id integer primary key, authorId integer, site text, secret integer);
  insert into posts values (1, 1, 'a', 0), (2, 1, 'a', 1), (3, 1, 'b', 0), (4, 2, 'a', 1), (5, 2, 'a', 0), (6, 1, 'a', 0)`);
const sources = { Post: kyselySource(db, { table: 'posts' }) };
const all = () => db.selectFrom('posts').selectAll().orderBy('id');
const byAuthor = { from: 'id', to: 'authorId' };

const SDL = `
  type Post @canCan(action: "read") { id: Int, site: String }
  type Edge { node: Post }
  type Posts { edges: [Edge], nodes: [Post], totalCount: Int }
  type User {
    posts(limit: Int): [Post], onSite: [Post], page(first: Int, last: Int): Posts
    pinned: Post, required: Post!, edited: [Post] @canCan(action: "edit", subject: "Post")
  }
  type Query { users: [User] }`;
const User = {
  posts: resolveRelation(byAuthor, ({ limit }) => (limit ? all().limit(limit) : all())),
  onSite: resolveRelation({ from: ['id', 'site'], to: ['authorId', 'site'] }, all),
  page: resolveRelation(byAuthor, all),
  pinned: resolveRelation({ from: 'pinnedId', to: 'id' }, all),
  required: resolveRelation({ from: 'pinnedId', to: 'id' }, all),
  edited: resolveRelation(byAuthor, all),
};
const USERS = [
  { id: 1, site: 'b', pinnedId: 3 },
  { id: '2', site: 'a', pinnedId: 4 },
  { id: null, site: 'a', pinnedId: null },
];
const noSecrets = allBut('read', 'Post', { secret: 1 });
const ids = (...each) => each.map((id) => ({ id }));

/** The response, and how many statements read the table. */
async function ask(
  ability,
  selection,
  { users = USERS, resolvers = User, options = { sources } } = {},
) {
  const schema = guarded(SDL, { User: resolvers, Query: { users: () => users } }, options);
  queries.length = 0;
  const { data, errors } = await run(schema, ability, `{ users { ${selection} } }`);
  return [errors ?? data.users, queries.filter(({ sql }) => sql.includes('"posts"')).length];
}

describe.each([
  ['conditions', noSecrets],
  ['a predicate', allBut('read', 'Post', (post) => post.secret)],
])('under %s', (_, ability) => {
  it('parents share one statement', async () => {
    expect(await ask(ability, 'posts { id }')).toEqual([
      [{ posts: ids(1, 3, 6) }, { posts: ids(5) }, { posts: [] }],
      1,
    ]);
  });

  it('a key may have several parts', async () => {
    expect(await ask(ability, 'onSite { id }')).toEqual([
      [{ onSite: ids(3) }, { onSite: ids(5) }, { onSite: [] }],
      1,
    ]);
  });

  it('a page and a count are for each parent', async () => {
    const [users, statements] = await ask(ability, 'page(first: 2) { totalCount nodes { id } }');
    expect(users.map(({ page }) => page)).toEqual([
      { totalCount: 3, nodes: ids(1, 3) },
      { totalCount: 1, nodes: ids(5) },
      { totalCount: 0, nodes: [] },
    ]);
    expect(statements).toBe(ability === noSecrets ? 2 : 1);
  });

  it('so is the last page', async () => {
    const [users] = await ask(ability, 'page(last: 2) { nodes { id } }');
    expect(users.map(({ page }) => page.nodes)).toEqual([ids(3, 6), ids(5), []]);
  });

  it('one object is given or denied', async () => {
    expect((await ask(ability, 'pinned { id }'))[0]).toEqual([
      { pinned: { id: 3 } },
      { pinned: null },
      { pinned: null },
    ]);
    expect((await ask(ability, 'required { id }', { users: [USERS[1]] }))[0]).toEqual([
      forbidden('read Post', 'users', 0, 'required'),
    ]);
  });
});

it('a limit is for each parent, and comes after the rules', async () => {
  expect(
    await ask(
      noSecrets,
      'one: posts(limit: 1) { id } two: posts(limit: 2) { id } too: posts(limit: 2) { id }',
    ),
  ).toEqual([
    [
      { one: ids(1), two: ids(1, 3), too: ids(1, 3) },
      { one: ids(5), two: ids(5), too: ids(5) },
      { one: [], two: [], too: [] },
    ],
    2,
  ]);
});

it("a field's own action scopes its statement alone", async () => {
  const [[first]] = await ask(allBut('edit', 'Post', { site: 'a' }), 'posts { id } edited { id }');
  expect(first).toEqual({ posts: ids(1, 2, 3, 6), edited: ids(3) });
});

it('two users never share a statement', async () => {
  const schema = guarded(SDL, { User, Query: { users: () => [USERS[1]] } }, { sources });
  const responses = await Promise.all(
    [noSecrets, everything].map((each) => run(schema, each, '{ users { posts { id } } }')),
  );
  expect(responses.map(({ data }) => data.users[0].posts)).toEqual([ids(5), ids(4, 5)]);
});

it.each([
  [{ users: [{}] }, 'User.posts needs "id" on its parent. Load or select it.'],
  [
    { options: {} },
    'User.posts uses resolveRelation, which needs a source for the type that it returns.',
  ],
  [
    { resolvers: { posts: resolveRelation(byAuthor, () => []) } },
    'must return a query for the source of Post',
  ],
])('names a mistake (%#)', async (setting, message) => {
  expect((await ask(everything, 'posts { id }', setting))[0][0].message).toContain(message);
});

it.each([
  [{ from: 'id' }, '"to" must be a string'],
  [{ from: ['a', 'b'], to: 'c' }, 'as many names'],
  [{ ...byAuthor, by: 'id' }, 'unknown key "by"'],
])('refuses the keys %j', (keys, message) => {
  expect(() => resolveRelation(keys, all)).toThrow(message);
});

it('onDecision hears of each parent, and they still share one statement', async () => {
  const heard = [];
  const onDecision = async ({ path, allowed }) => void heard.push([path.join('.'), allowed]);
  const [, statements] = await ask(noSecrets, 'posts { id }', { options: { sources, onDecision } });
  expect(heard).toEqual([0, 1, 2].map((at) => [`users.${at}.posts`, true]));
  expect(statements).toBe(1);
});

it('one function under two keys makes two statements', async () => {
  const byPin = resolveRelation({ from: 'pinnedId', to: 'id' }, all);
  const posts = (user, ...rest) => (user.id === 1 ? byPin : User.posts)(user, ...rest);
  expect(await ask(noSecrets, 'posts { id }', { resolvers: { posts } })).toEqual([
    [{ posts: ids(3) }, { posts: ids(5) }, { posts: [] }],
    2,
  ]);
});

describe('a query that leaves out what a predicate reads', () => {
  const some = () => db.selectFrom('posts').select('id').orderBy('id');
  const partial = resolveRelation(byAuthor, some);
  const hidesId = allBut('read', 'Post', 'id', (post) => post.secret);
  const users = [USERS[1]];

  it.each([
    ['posts { id }', () => some().where('authorId', '=', 2), ids(null, 5)],
    ['posts { id }', partial, ids(null, 5)],
    ['page { nodes { id } }', partial, { nodes: ids(null, 5) }],
    ['pinned { id }', () => some().where('id', '=', 4), { id: null }],
  ])('has its rows completed in one more statement: %s', async (selection, resolve, value) => {
    const [field] = selection.split(' ');
    const resolvers = { [field]: resolve };
    expect(await ask(hidesId, selection, { users, resolvers })).toEqual([[{ [field]: value }], 2]);
  });

  const selecting = (columns, predicate, options) => {
    const posts = () => db.selectFrom('posts').select(columns).where('authorId', '=', 2);
    const ability = allBut('read', 'Post', 'site', predicate);
    return ask(ability, 'posts { site }', { users, resolvers: { posts }, options });
  };
  const secondOnly = [{ posts: [{ site: null }, { site: 'a' }] }];

  describe.each([
    ['reads it', (post) => post.secret],
    ['reads it later', async (post) => (await null, post.secret)],
    ['copies the row', (post) => ({ ...post }).secret],
    ['clones the row', (post) => structuredClone(post).secret],
    ['asks whether it is there', (post) => 'secret' in post && post.secret],
  ])('where the predicate %s', (_, predicate) => {
    it('gets the column by the primary key', async () => {
      expect(await selecting(['id', 'site'], predicate)).toEqual([secondOnly, 2]);
    });

    it('is an error without the key', async () => {
      const [errors] = await selecting(['site'], predicate);
      expect(errors.map(({ message }) => message)).toEqual(
        Array(2).fill(expect.stringMatching(/for rule 2 .*: select it, or a primary key/)),
      );
    });
  });

  it('is whole the first time that a predicate sees it, since that may keep its answer', async () => {
    const known = {};
    const remembering = (post) => (known[post.id] ??= !!post.secret);
    expect(await selecting(['id', 'site'], remembering)).toEqual([secondOnly, 2]);
  });

  it('needs no key if it has all that the predicate reads', async () => {
    expect(await selecting(['site', 'secret'], (post) => post.secret)).toEqual([secondOnly, 1]);
  });

  it.each([
    ['has no such row', async () => []],
    ['cannot look that key up', () => Promise.reject(new TypeError('Add a loader.'))],
  ])('is judged as far as it was selected, where the source %s', async (_, find) => {
    const options = { sources: { Post: { ...sources.Post, find } } };
    const secret = (post) => post.secret;
    expect(await selecting(['id', 'site', 'secret'], secret, options)).toEqual([secondOnly, 1]);
    const [[error]] = await selecting(['id', 'site'], secret, options);
    expect(error.message).toMatch('Cannot check "secret"');
  });

  it('fails with the database, whatever the predicate reads', async () => {
    const find = () => Promise.reject(new Error('Connection lost.'));
    const options = { sources: { Post: { ...sources.Post, find } } };
    const [errors] = await selecting(['id', 'site'], (post) => post.computed, options);
    expect(errors.map(({ message }) => message)).toEqual(Array(2).fill('Connection lost.'));
  });

  it('costs nothing more without a predicate', async () => {
    expect(await ask(noSecrets, 'posts { id }', { users, resolvers: { posts: partial } })).toEqual([
      [{ posts: ids(5) }],
      1,
    ]);
  });
});

it('parents that were handed different checks do not share a scope', async () => {
  const schema = guarded(
    `${SDL} extend type Query { all: Posts, editable: Posts @canCan(action: "edit", subject: "Post") }`,
    { Posts: { nodes: resolveRelation(byAuthor, all) } },
    { sources },
  );
  const page = { id: 1, edges: [] };
  expect(
    await run(
      schema,
      allBut('edit', 'Post', { site: 'a' }),
      '{ all { nodes { id } } editable { nodes { id } } }',
      { rootValue: { all: page, editable: page } },
    ),
  ).toEqual({ data: { all: { nodes: ids(1, 2, 3, 6) }, editable: { nodes: ids(3) } } });
});

describe('rows that show an integer key', () => {
  const expected = [{ posts: ids(1, 3, 6) }, { posts: ids(5) }, { posts: [] }];
  const using = (query) => ({ resolvers: { posts: resolveRelation(byAuthor, query) } });
  const joinsParents = () => queries.some(({ sql }) => sql.includes('cancanparents'));
  const withAuthors = () =>
    db.selectFrom('posts').crossJoin(db.selectNoFrom((eb) => eb.lit(2).as('authorId')).as('other'));

  it.each([
    ['every column', all, false],
    ['the key by name', () => all().clearSelect().select(['id', 'authorId']), false],
    ['an offset of zero', () => all().offset(0), false],
    ['no key', () => all().clearSelect().select('id'), true],
    ["another value under the key's name", () => all().select('id as authorId'), true],
    [
      "another table's column of that name",
      () => withAuthors().select(['posts.id', 'other.authorId']).orderBy('posts.id'),
      true,
    ],
  ])('are paired by it only if it is theirs: %s', async (_, query, isJoined) => {
    expect(await ask(noSecrets, 'posts { id }', using(query))).toEqual([expected, 1]);
    expect(joinsParents()).toBe(isJoined);
  });

  it('are paired by the database if a plugin respells it', async () => {
    const respelling = {
      transformQuery: ({ node }) => node,
      transformResult: async ({ result }) => ({
        ...result,
        rows: result.rows.map((row) =>
          row.authorId ? { ...row, authorId: `u${row.authorId}` } : row,
        ),
      }),
    };
    const [users] = await ask(
      noSecrets,
      'posts { id }',
      using(() => all().withPlugin(respelling)),
    );
    expect(users).toEqual(expected);
  });
});
