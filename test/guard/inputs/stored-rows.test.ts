// Under a transaction: which rows are locked before a write, and which are judged after it.
import { defineAbility } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { engines } from '../../support/databases.js';
import { allBut, forbidden, guarded, run } from '../../support/graphql.js';
import { CREATES, UPDATES } from './support.js';

const { db, client, close } = await engines.find(({ name }) => name === 'SQLite').open();
afterAll(close);
client.exec(`create table posts (id integer primary key, authorId integer, slug text);
  create table notes (id integer primary key, authorId integer);
  create table seats (teamId integer, userId integer, authorId integer, primary key (teamId, userId));
  create table logs (id integer, authorId integer)`);
beforeEach(() =>
  client.exec(`delete from posts; delete from notes; delete from seats; delete from logs;
    insert into posts values (1, 7, 'mine'), (2, 8, 'theirs');
    insert into notes values (1, 7), (2, 8);
    insert into seats values (1, 1, 8);
    insert into logs values (1, 7)`),
);
const count = (table) => client.exec(`select count(*) from ${table}`)[0].values[0][0];
const insert = (trx, values, table = 'posts') =>
  trx.insertInto(table).values(values).returningAll().executeTakeFirst();

const locks = [];
const sourceOf = (table) => {
  const source = kyselySource((context) => context.db, { table });
  const find = (keys, context, options) => {
    if (options?.lock) locks.push([table, ...keys.map((key) => Object.values(key).join())]);
    return source.find(keys, context, options);
  };
  return { ...source, find };
};
const sources = {
  Post: sourceOf('posts'),
  Note: sourceOf('notes'),
  Seat: sourceOf('seats'),
  Log: sourceOf('logs'),
};
const ability = defineAbility(({ can }) => {
  can('read', 'all');
  can(['create', 'update'], ['Post', 'Note', 'Seat', 'Log'], { authorId: 7 });
});

/** A schema whose one mutation is `save`. `send` takes the rest of the request, and its resolver. */
function mutation(field, { types = '', resolvers = {}, ...options } = {}) {
  const schema = guarded(
    `type Post @canCan(action: "read") { id: Int, note: Note }
     type Note @canCan(action: "read") { id: Int, post: Post }
     type Seat @canCan(action: "read") { teamId: Int }
     type Log @canCan(action: "read") { id: Int }
     input Data { id: ID, authorId: Int }
     type Query { post: Post }
     type Mutation { save${field} }
     ${types}`,
    { ...resolvers, Mutation: { save: (_, args, context) => context.write(context.db, args) } },
    {
      sources,
      transaction: (context, inside) =>
        db.transaction().execute((trx) => inside({ ...context, db: trx })),
      ...options,
    },
  );
  return (request, write = () => true, viewer = ability) => {
    locks.length = 0;
    const contextValue = { ability: viewer, db, write };
    return run(schema, viewer, `mutation { save${request} }`, { contextValue });
  };
}
const CREATE = `(input: Data! ${CREATES})`;
const NOT_CREATED = [forbidden('create Post', 'save')];

describe('the rows of several loads', () => {
  const field = `(
    a: ID @canCan(loads: "Post", as: "first")
    b: ID @canCan(loads: "Post", as: "second")
    slug: String @canCan(loads: "Post", by: "slug", as: "third")
    noteId: ID @canCan(loads: "Note")
    logId: ID @canCan(loads: "Log")
  ): Boolean`;
  const send = mutation(field);

  it.each([
    ['a: 2, b: 1', [['posts', '2', '1']], 2],
    ['a: 1, slug: "theirs"', [['posts', '1', '2']], 2],
    [
      'a: 1, b: null, noteId: 2',
      [
        ['notes', '2'],
        ['posts', '1'],
      ],
      2,
    ],
    ['a: 1, logId: 1', [['posts', '1']], 2],
    ['a: 1', [], 1],
    ['a: 1, b: null', [], 1],
  ])('are first locked together, by table and primary key: %s', async (args, first, loads) => {
    expect(await send(`(${args})`)).toEqual({ data: { save: true } });
    expect(locks.slice(0, -loads)).toEqual(first);
  });

  it('are left to a loader, where there is one', async () => {
    const send = mutation(field, { loaders: { Note: () => [{ id: 1 }] } });
    await send('(a: 1, noteId: 1)');
    expect(locks).toEqual([['posts', '1']]);
    await send('(a: 2, b: 1, noteId: 1)');
    expect(locks[0]).toEqual(['posts', '2', '1']);
  });

  it('are locked in one go where two subjects share a source', async () => {
    const send = mutation(field, { sources: { ...sources, Note: sources.Post } });
    await send('(a: 2, noteId: 1)');
    expect(locks.slice(0, -2)).toEqual([['posts', '2', '1']]);
  });
});

describe('a written row', () => {
  it('is locked as it is read again', async () => {
    await mutation(`${CREATE}: Post`)('(input: {}) { id }', (trx) => insert(trx, { authorId: 7 }));
    expect(locks).toEqual([['posts', '3']]);
  });

  it('is found under the spelling that the database gave its key', async () => {
    const send = mutation(`${CREATE}: Boolean`);
    const create = (authorId) =>
      send('(input: { id: "05" })', (trx) => insert(trx, { id: 5, authorId }).then(Boolean));
    expect((await create(8)).errors).toEqual(NOT_CREATED);
    expect(await create(7)).toEqual({ data: { save: true } });
  });

  it('is found by a key that the resolver gave the built record', async () => {
    const send = mutation(`${CREATE}: Boolean`);
    const create = (authorId) =>
      send('(input: {})', async (trx, { newPost }) => {
        newPost.id = (await insert(trx, { authorId })).id;
        return true;
      });
    expect((await create(8)).errors).toEqual(NOT_CREATED);
    expect(await create(7)).toEqual({ data: { save: true } });
  });

  it('is found by the key that was checked, whatever the resolver makes of the built record', async () => {
    const { errors } = await mutation(`${CREATE}: Boolean`)(
      '(input: { id: 5 })',
      async (trx, { newPost }) => {
        await insert(trx, { id: 5, authorId: 8 });
        return !!Object.assign(newPost, { id: 1 });
      },
    );
    expect(errors).toEqual(NOT_CREATED);
  });

  it('is found by a composite key, of which an id says nothing', async () => {
    const send = mutation('(input: Data! @canCan(action: "create", builds: "Seat")): Payload', {
      types: 'type Payload { seat: Seat }',
    });
    const create = (authorId, wrap) =>
      send('(input: {}) { __typename }', async (trx) =>
        wrap(await insert(trx, { teamId: 1, userId: count('seats') + 1, authorId }, 'seats')),
      );
    expect((await create(8, (seat) => ({ seat }))).errors).toEqual([
      forbidden('create Seat', 'save'),
    ]);
    expect((await create(7, (seat) => ({ seat }))).errors).toBeUndefined();
    expect((await create(7, () => ({ seatId: 1 }))).errors).toBeUndefined();
    expect(count('seats')).toBe(3);
  });

  it('must have a primary key, before the resolver runs', async () => {
    const write = vi.fn();
    const send = mutation('(input: Data! @canCan(action: "create", builds: "Log")): Boolean');
    expect((await send('(input: {})', write)).errors[0].message).toMatch('no primary key');
    expect(write).not.toHaveBeenCalled();
  });

  it('may be missing only where its checks just report', async () => {
    const send = (options) => mutation(`${CREATE}: Boolean`, options)('(input: { id: 5 })');
    expect((await send({})).errors[0].message).toMatch('is not in its table');
    expect(await send({ reportOnly: true, onDecision() {} })).toEqual({ data: { save: true } });
  });

  it('must have been loaded with its key, whatever the built record is given later', async () => {
    const send = mutation(
      `(slug: String! @canCan(loads: "Post", by: "slug"), input: Data! ${UPDATES}): Boolean`,
      { loaders: { Post: () => [{ slug: 'mine', authorId: 7 }] } },
    );
    const { errors } = await send(
      '(slug: "mine", input: {})',
      (_, { newPost }) => !!(newPost.id = 1),
    );
    expect(errors[0].message).toMatch('cannot be read again');
  });

  it('is rolled back if the payload has it only behind a function', async () => {
    const send = mutation(`${CREATE}: Payload`, {
      types: 'type Payload { post: Post, others: [Post] }',
    });
    const create = (toPayload) =>
      send('(input: {}) { post { id } }', (trx) => insert(trx, { authorId: 7 }).then(toPayload));
    const { errors } = await create((post) => ({ post: () => post }));
    expect(errors[0].message).toMatch('Put the record in the payload');
    expect(count('posts')).toBe(2);
    expect((await create((post) => ({ post, others: () => [] }))).errors).toBeUndefined();
  });

  it('is judged for each subject', async () => {
    const send = mutation(
      `(input: Data! ${CREATES}, note: Data! @canCan(action: "create", builds: "Note")): Payload`,
      { types: 'type Payload { post: Post, note: Note }' },
    );
    const create = (authorId) =>
      send('(input: {}, note: {}) { __typename }', async (trx) => ({
        note: await insert(trx, { authorId }, 'notes'),
      }));
    expect((await create(8)).errors).toEqual([forbidden('create Note', 'save')]);
    expect((await create(7)).errors).toBeUndefined();
  });
});

describe('a returned record counts as created', () => {
  const theirs = { id: 2, authorId: 8 };

  it('unless the create has a key of its own', async () => {
    const send = mutation(`${CREATE}: Post`);
    const write = (trx) => insert(trx, { id: 5, authorId: 7 }).then(() => theirs);
    expect((await send('(input: {}) { id }', write)).errors).toEqual(NOT_CREATED);
    expect(await send('(input: { id: 5 }) { id }', write)).toEqual({ data: { save: { id: 2 } } });
  });

  it('unless another input gave its key', async () => {
    const send = mutation(
      `(input: Data! ${CREATES}, other: Data! @canCan(action: "create", builds: "Post", as: "second")): Post`,
    );
    await send('(input: {}, other: { id: 5 }) { id }', (trx) =>
      insert(trx, { id: 5, authorId: 7 }),
    );
    expect(locks).toEqual([['posts', '5']]);
  });

  it('even if a record of another subject was loaded by the same key', async () => {
    const send = mutation(`(noteId: ID! @canCan(loads: "Note"), input: Data! ${CREATES}): Post`);
    expect((await send('(noteId: 2, input: {}) { id }', () => theirs)).errors).toEqual(NOT_CREATED);
  });

  const types = `type One { post: Post }
    type Many { posts: [Post] }
    type Both { post: Post, note: Note }
    type Outer { inner: One, again: Outer }
    type Root { query: Query }
    type Viewer @canCan(action: "read") { post: Post }
    type Seen { viewer: Viewer }
    type Edge { node: Viewer }
    type Viewers { edges: [Edge], nodes: [Viewer] }
    type PostEdge { node: Post }
    type Posts { edges: [PostEdge], nodes: [Post] }`;
  const byType = {};
  const returning = async (type, result) => {
    byType[type] ??= mutation(`${CREATE}: ${type}`, { types });
    return (await byType[type]('(input: {}) { __typename }', result)).errors;
  };
  const all = (trx) => trx.selectFrom('posts').selectAll().orderBy('id');
  const circular = (inner) => {
    const outer = { inner };
    return Object.assign(outer, { again: outer });
  };

  it.each([
    ['One', () => ({ postID: 2 })],
    ['One', () => ({ post_id: 2n })],
    ['Many', () => ({ ids: [1, 2] })],
    ['Many', () => ({ post_ids: ['2'] })],
    ['Many', () => ({ posts: [null, theirs] })],
    ['Many', (trx) => ({ posts: all(trx) })],
    ['[Post]', (trx) => all(trx)],
    ['[[Post]]', () => [[Promise.resolve(theirs)]]],
    ['Outer', () => circular({ post: theirs })],
    ['Viewer', () => ({ post: theirs })],
    ['Posts', () => [theirs]],
    ['Posts', () => ({ edges: [{ node: theirs }] })],
  ])('in %s: %s', async (type, result) => {
    expect(await returning(type, result)).toEqual(NOT_CREATED);
  });

  it.each([
    ['Post', (trx) => all(trx)],
    ['One', (trx) => ({ post: all(trx) })],
    ['One', () => ({ postId: null })],
    ['One', () => ({ postId: true })],
    ['Many', () => ({ posts: [null, { id: 1, authorId: 7 }], ids: [2] })],
    ['Both', () => ({ id: 2 })],
    ['Both', () => ({ noteId: 2 })],
    ['Both', () => ({ note: theirs })],
    ['Note', () => ({ id: 1, post: theirs })],
    ['Root', () => ({ query: { post: theirs } })],
    ['Seen', () => ({ viewer: { post: theirs } })],
    ['Viewers', () => [{ post: theirs }]],
  ])('but not in %s: %s', async (type, result) => {
    expect(await returning(type, result)).toBeUndefined();
  });
});

describe('a result that was awaited before the commit', () => {
  const seen = vi.fn(() => true);
  const send = mutation(`${CREATE}: Payload`, {
    types: `type Payload { post: Post, posts: [Post], tags: [String], label: String, isSeen: Boolean }`,
    resolvers: { Payload: { isSeen: (payload) => seen(payload) } },
  });
  const ask = (fields, write) => send(`(input: {}) { ${fields} }`, write);
  const byId = (trx, id) => trx.selectFrom('posts').selectAll().where('id', '=', id);

  it('has the row of a query, or null', async () => {
    const fields = 'post { id } posts { id }';
    const write = (id) => (trx) => ({ post: byId(trx, id), posts: byId(trx, id) });
    expect(await ask(fields, write(1))).toEqual({
      data: { save: { post: { id: 1 }, posts: [{ id: 1 }] } },
    });
    expect(await ask(fields, write(9))).toEqual({ data: { save: { post: null, posts: [] } } });
  });

  it("is the resolver's own object if there was nothing to wait for", async () => {
    const payload = { posts: [{ id: 1, authorId: 7 }], tags: ['a'] };
    await ask('isSeen', () => payload);
    expect(seen.mock.lastCall[0]).toBe(payload);
  });

  it('keeps its other parts, and runs no query twice', async () => {
    const then = vi.fn((resolve) => resolve({ id: 1, authorId: 7 }));
    const payload = { posts: [null, { then }], tags: new Set(['a']).values(), label: 'Done' };
    expect(await ask('posts { id } tags label isSeen', () => payload)).toEqual({
      data: { save: { posts: [null, { id: 1 }], tags: ['a'], label: 'Done', isSeen: true } },
    });
    expect(then).toHaveBeenCalledOnce();
    expect(Object.keys(seen.mock.lastCall[0])).toEqual(['posts', 'tags', 'label']);
  });

  it('keeps its class, with methods that read private fields', async () => {
    class Payload {
      #label = 'Done';
      post = Promise.resolve({ id: 1, authorId: 7 });
      label() {
        return this.#label;
      }
    }
    expect(await ask('post { id } label isSeen', () => new Payload())).toEqual({
      data: { save: { post: { id: 1 }, label: 'Done', isSeen: true } },
    });
    expect(seen.mock.lastCall[0].constructor).toBe(Payload);
  });

  it.each([
    ['an error', { post: new Error('No.') }],
    [
      'a getter that throws',
      {
        get post() {
          throw new Error('No.');
        },
      },
    ],
  ])('leaves %s to its own field', async (_, payload) => {
    const write = (trx) => insert(trx, { authorId: 7 }).then(() => payload);
    expect(await ask('post { id }', write)).toEqual({
      data: { save: { post: null } },
      errors: [{ message: 'No.', path: ['save', 'post'] }],
    });
    expect(count('posts')).toBe(3);
  });
});

it("what a payload's query field holds is not taken for created", async () => {
  const send = mutation(`${CREATE}: Payload`, {
    types: 'type Payload { post: Post, query: Query }',
  });
  const write = async (trx, { newPost }) => ({
    post: await insert(trx, newPost),
    query: { post: { id: 2, authorId: 8 } },
  });
  expect(await send('(input: {}) { query { post { id } } }', write)).toEqual({
    data: { save: { query: { post: { id: 2 } } } },
  });
  expect(count('posts')).toBe(3);
});

it("a predicate gets the columns that a payload's query left out", async () => {
  const send = mutation('(id: ID! @canCan(loads: "Post")): Payload', {
    types: 'type Payload { posts: [Post] }',
  });
  const write = (trx) => ({ posts: trx.selectFrom('posts').select('id') });
  const viewer = allBut('read', 'Post', (post) => post.slug === 'theirs');
  expect(await send('(id: 1) { posts { id } }', write, viewer)).toEqual({
    data: { save: { posts: [{ id: 1 }] } },
  });
});
