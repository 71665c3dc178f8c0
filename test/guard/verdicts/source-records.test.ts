// A source loads records, and answers for the relations that a record does not carry.
import { createMongoAbility } from '@casl/ability';
import { defineAbility } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { engines } from '../../support/databases.js';
import {
  allBut,
  everything,
  forbidden,
  guarded,
  notFound,
  only,
  run,
  runSync,
} from '../../support/graphql.js';

const { db, client, queries, close } = await engines.find(({ name }) => name === 'SQLite').open();
afterAll(close);
client.exec(`create table people (id integer primary key, teamId integer);
  create table posts (id integer primary key, authorId integer, title text);
  create table tags (postId integer, name text);
  insert into people values (6, 1), (7, 1), (8, 2);
  insert into posts values (1, 7, 'Ours'), (2, 8, 'Theirs');
  insert into tags values (1, 'news')`);

const Post = kyselySource(db, {
  table: 'posts',
  relations: {
    author: { table: 'people', from: 'authorId', to: 'id' },
    tags: { table: 'tags', from: 'id', to: 'postId' },
  },
});

const blog = (posts, options) =>
  guarded(
    `scalar JSON
     type Post @canCan(action: "read") { id: Int, title: String }
     input Fields { authorId: Int, title: String, author: JSON }
     type Query { posts: [Post], id(title: String @canCan(loads: "Post", by: "title")): Int }
     type Mutation {
       add(input: Fields! @canCan(action: "create", builds: "Post")): JSON
       edit(id: ID! @canCan(loads: "Post"), input: Fields! @canCan(action: "update", builds: "Post")): JSON
     }`,
    {
      Query: { posts: () => posts, id: (_, { post }) => post.id },
      Mutation: { add: (_, { newPost }) => newPost, edit: (_, { newPost }) => newPost },
    },
    { sources: { Post }, ...options },
  );

const team = only('manage', 'Post', { author: { teamId: 1 } });
const IDS = '{ posts { id } }';
const list = (...ids) => ({ data: { posts: ids.map((id) => ({ id })) } });
const timesAsked = (table) =>
  queries.splice(0).filter(({ sql }) => sql.includes(`"${table}"`)).length;

describe('loading', () => {
  const source = '{ a: id(title: "Ours") b: id(title: "Theirs") }';

  it('goes to the source', async () => {
    expect(await run(blog(), team, source)).toEqual({
      data: { a: 1, b: null },
      errors: [notFound('Post', 'b')],
    });
  });

  it('goes to a loader, where there are both', async () => {
    const loaders = { Post: () => [{ id: 9, authorId: 7, title: 'Theirs' }] };
    expect(await run(blog([], { loaders }), team, source)).toEqual({
      data: { a: null, b: 9 },
      errors: [notFound('Post', 'a')],
    });
  });
});

describe('a relation', () => {
  it('that is missing is answered for a whole list in one query', async () => {
    const posts = [8, 7, null, 6].map((authorId, id) => ({ id, authorId }));
    await run(blog(posts), team, IDS);
    queries.length = 0;
    expect(await run(blog(posts), team, '{ posts { id title } }')).toEqual({
      data: { posts: [1, 3].map((id) => ({ id, title: null })) },
    });
    expect(timesAsked('people')).toBe(1);
  });

  it('that is carried is answered at once, by the record', () => {
    const posts = [
      { id: 1, author: { teamId: 2 }, tags: [null, { name: 'old' }] },
      { id: 2, author: { teamId: 1 }, tags: [] },
      { id: 3, author: null, tags: [{ name: 'news' }] },
    ];
    const ability = only('read', 'Post', {
      $or: [{ author: { teamId: 1 } }, { tags: { name: 'news' } }],
    });
    expect(runSync(blog(posts), ability, IDS)).toEqual(list(2, 3));
  });

  it.each([
    ['lacks what is read', { author: { id: 7 }, tags: [{ name: 'old' }, {}] }],
    ['is a function', { author: () => null, tags: () => [] }],
    ['is a promise', { author: Promise.resolve(null), tags: Promise.resolve([]) }],
    ['is only a key', { author: 7, tags: ['news'] }],
    ['is missing beside one that is carried', { tags: [{ name: 'news' }] }],
  ])('that %s is answered by the source', async (_, relations) => {
    const posts = [1, 2].map((id) => ({ id, authorId: 6 + id, ...relations }));
    const ability = only('read', 'Post', { author: { teamId: 1 }, tags: { name: 'news' } });
    expect(await run(blog(posts), ability, IDS)).toEqual(list(1));
  });

  it("is never answered for CASL's matcher", () => {
    const ability = createMongoAbility([
      { action: 'read', subject: 'Post', conditions: { author: { $ne: null } } },
    ]);
    const posts = [
      { id: 1, authorId: 7 },
      { id: 2, authorId: 7, author: { teamId: 1 } },
    ];
    expect(runSync(blog(posts), ability, IDS)).toEqual(list(2));
  });

  it('that is missing along with both keys is an error', async () => {
    const message =
      'Cannot check "author" for rule 1 (can manage Post): neither it nor "authorId" is on the record. Load or select one of them.';
    expect(await run(blog([{}]), team, IDS)).toEqual({
      data: { posts: [null] },
      errors: [{ message, path: ['posts', 0] }],
    });
  });
});

describe('attribute rules', () => {
  const posts = [
    { id: 1, authorId: 7, title: 'Ours' },
    { id: 2, authorId: 8, title: 'Theirs' },
  ];
  const titles = async (define) => {
    const { data, errors } = await run(blog(posts), defineAbility(define), '{ posts { title } }');
    expect(errors).toBeUndefined();
    return data.posts.map(({ title }) => title);
  };

  it("may read a relation, and do not repeat the type's check", async () => {
    const isReadable = vi.fn(() => true);
    expect(
      await titles(({ can, cannot }) => {
        can('read', 'Post', isReadable);
        cannot('read', 'Post', 'title', { author: { teamId: 2 } });
      }),
    ).toEqual(['Ours', null]);
    expect(isReadable).toHaveBeenCalledTimes(2);
  });

  it('yield to a later rule on the whole record', async () => {
    expect(
      await titles(({ can, cannot }) => {
        can('read', 'Post');
        cannot('read', 'Post', 'title');
        can('read', 'Post', { author: { teamId: 2 } });
      }),
    ).toEqual([null, 'Theirs']);
  });

  it('do not follow from a rule on another attribute', async () => {
    expect(
      await titles(({ can }) => {
        can('read', 'Post', { author: { teamId: 1 } });
        can('read', 'Post', 'id');
      }),
    ).toEqual(['Ours', null]);
  });
});

describe("a built record's relation", () => {
  const write = (ability, call, options) =>
    run(blog([], options), ability, `mutation { post: ${call} }`);
  const saved = (post) => ({ data: { post } });
  const refused = (what) => ({ data: { post: null }, errors: [forbidden(what, 'post')] });

  it.each([
    ['add(input: { authorId: 7 })', saved({ authorId: 7 })],
    ['add(input: { authorId: 8 })', refused('create Post')],
    ['add(input: {})', refused('create Post')],
    ['edit(id: 1, input: { authorId: 6 })', saved({ id: 1, authorId: 6, title: 'Ours' })],
    ['edit(id: 1, input: { authorId: 8 })', refused('update Post')],
  ])('is answered from the new keys: %s', async (call, response) => {
    expect(await write(team, call)).toEqual(response);
  });

  it('is never answered by the input', async () => {
    expect(await write(team, 'add(input: { authorId: 8, author: { teamId: 1 } })')).toEqual({
      data: { post: null },
      errors: [
        { message: expect.stringMatching('in the values option for "Fields"'), path: ['post'] },
      ],
    });
  });

  it('is not made up for a rule that only asks whether it exists', async () => {
    const ability = only('create', 'Post', { author: { $ne: null } });
    expect(await write(ability, 'add(input: { authorId: 7 })')).toEqual(saved({ authorId: 7 }));
    expect(await write(ability, 'add(input: { authorId: 99 })')).toEqual(refused('create Post'));
  });

  describe('that the old record carries', () => {
    const old = { id: 1, authorId: 7, author: { teamId: 1 } };
    const options = { loaders: { Post: () => [old] } };

    it.each([
      ['{ authorId: 8 }', refused('update Post')],
      ['{ authorId: 6 }', saved({ id: 1, authorId: 6 })],
      ['{ authorId: 7 }', saved(old)],
      ['{ title: "New" }', saved({ ...old, title: 'New' })],
    ])('is left out once its key changes: %s', async (input, response) => {
      expect(await write(team, `edit(id: 1, input: ${input})`, options)).toEqual(response);
    });
  });

  it('needs no query where the rules read only columns', async () => {
    queries.length = 0;
    expect(await write(only('create', 'Post', { authorId: 7 }), 'add(input: {})')).toEqual(
      saved({ authorId: 7 }),
    );
    expect(queries).toEqual([]);
  });

  it.each([
    [only('create', 'Post', { blog: { open: true } })],
    [createMongoAbility([{ action: 'create', subject: 'Post', conditions: { author: null } }])],
  ])('is an error where the source cannot answer (%#)', async (ability) => {
    const message =
      'Cannot check rule 1 (can create Post) on a built Post: it reads a relation. ' +
      'That needs a source for Post that has the relation, and a rule from defineAbility.';
    expect(await write(ability, 'add(input: { authorId: 7 })')).toEqual({
      data: { post: null },
      errors: [{ message, path: ['post'] }],
    });
  });
});

it('a row that the scope denied stays denied, though it would pass by what it carries', async () => {
  const lying = { transformQuery: ({ node }) => node, transformResult: withNoTags };
  const schema = guarded(
    'type Post @canCan(action: "read") { id: Int } type Query { post: Post! }',
    {
      Query: {
        post: () => db.selectFrom('posts').selectAll().where('id', '=', 1).withPlugin(lying),
      },
    },
    { sources: { Post } },
  );
  const ability = allBut('read', 'Post', { tags: { name: 'news' } });
  expect(await run(schema, ability, '{ post { id } }')).toEqual({
    data: null,
    errors: [forbidden('read Post', 'post')],
  });

  async function withNoTags({ result }) {
    return { ...result, rows: result.rows.map((row) => (row.title ? { ...row, tags: [] } : row)) };
  }
});

describe('a built record with a source', () => {
  client.exec(`create table pages (site text, path text, ownerId integer, primary key (site, path));
    create table seats (site text, ownerId integer);
    insert into pages values ('a', 'home', 7)`);
  const seat = { table: 'seats', from: ['site', 'ownerId'], to: ['site', 'ownerId'] };
  const source = kyselySource(db, { table: 'pages', relations: { seat } });
  const page = { site: 'a', path: 'home', ownerId: 7, seat: {} };
  const schema = guarded(
    `scalar JSON
     input Changes { path: String, ownerId: ID }
     type Query { edit(key: ID @canCan(action: "read", loads: "Page"), input: Changes @canCan(action: "update", builds: "Page")): JSON }`,
    { Query: { edit: (_, { newPage }) => newPage } },
    { sources: { Page: source }, loaders: { Page: ([key]) => new Map([[key, page]]) } },
  );
  async function edit(ability, input) {
    const { data, errors } = await run(schema, ability, `{ edit(key: 1, input: { ${input} }) }`);
    return errors?.[0].message ?? data.edit;
  }

  it('is judged by what would be stored, where a rule reads it', async () => {
    const ability = allBut('update', 'Page', { ownerId: '8', site: 'a' });
    expect(await edit(ability, 'ownerId: "09"')).toMatchObject({ ownerId: '09' });
    expect(await edit(ability, 'ownerId: "08"')).toBe('Not authorized to update Page.');
    expect(await edit(ability, 'ownerId: " 8"')).toMatch('cannot store this "ownerId" as it is');
    const unread = allBut('update', 'Page', { site: 'b' });
    expect(await edit(unread, 'ownerId: " 8"')).toMatchObject({ ownerId: ' 8' });
  });

  it('keeps its primary key', async () => {
    expect(await edit(everything, 'path: "home"')).toEqual(page);
    expect(await edit(everything, 'path: "other"')).toMatch('cannot change "path"');
  });

  it('loses a relation when any one of its keys changes', async () => {
    expect(await edit(everything, 'ownerId: 8')).toEqual({ site: 'a', path: 'home', ownerId: '8' });
  });
});

it('a relation that holds only part of what a rule reads is answered by the source', async () => {
  const ability = defineAbility(
    ({ can, cannot }) => {
      can('read', 'Post');
      cannot('read', 'Post', { author: { id: [7, 8], teamId: 2 } });
    },
    { missingAttributes: 'null' },
  );
  const posts = [7, 8].map((id) => ({ id, authorId: id, author: { id } }));
  expect(await run(blog(posts), ability, IDS)).toEqual(list(7));
});

it("a source's missing answer for a built record's relation is an error", async () => {
  const schema = blog([], { sources: { Post: { ...Post, matchRelation: async () => [] } } });
  const source = 'mutation { add(input: { authorId: 8 }) }';
  expect(await run(schema, team, source)).toMatchObject({
    data: { add: null },
    errors: [{ message: 'The source gave no answer for "author".' }],
  });
});

it('a query in a list that keeps its positions has its row checked', async () => {
  const find = (id) => db.selectFrom('posts').selectAll().where('id', '=', id);
  const schema = guarded(
    'type Post @canCan(action: "read") { id: Int } type Query { posts: [Post] @canCan(scope: false) }',
    { Query: { posts: () => [find(2), find(1)] } },
    { sources: { Post } },
  );
  expect(await run(schema, team, IDS)).toEqual({ data: { posts: [null, { id: 1 }] } });
});

it('edges cannot be a query, whose cursors would outlive their denied nodes', async () => {
  const edges = () => db.selectFrom('posts').select('title as cursor');
  const schema = guarded(
    `type Post @canCan(action: "read") { id: Int }
     type Edge { cursor: String, node: Post }
     type Feed { edges: [Edge] }
     type Query { feed: Feed }`,
    { Query: { feed: () => ({ edges }) } },
    { sources: { Edge: Post } },
  );
  expect(await run(schema, team, '{ feed { edges { cursor } } }')).toMatchObject({
    data: { feed: { edges: null } },
    errors: [{ message: expect.stringContaining('Expected a list from Feed.edges') }],
  });
});
