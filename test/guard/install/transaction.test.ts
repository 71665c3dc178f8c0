import { AccessDenied, changesOf, defineAbility } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { engines } from '../../support/databases.js';
import { forbidden, guarded, only, problemsOf, run } from '../../support/graphql.js';

const { db, client, close } = await engines.find(({ name }) => name === 'SQLite').open();
afterAll(close);
beforeEach(() =>
  client.exec(`drop table if exists posts;
    create table posts (id integer primary key, authorId integer, title text);
    insert into posts values (1, 7, 'Mine'), (2, 8, 'Theirs')`),
);
const stored = async () =>
  (await db.selectFrom('posts').selectAll().orderBy('id').execute()).map(Object.values);
const BEFORE = [
  [1, 7, 'Mine'],
  [2, 8, 'Theirs'],
];

const CREATE = 'input: PostInput! @canCan(action: "create", builds: "Post")';
const UPDATE =
  'id: ID! @canCan(loads: "Post"), input: PostInput! @canCan(action: "update", builds: "Post")';
const SDL = `
  type Post @canCan(action: "read") { id: Int, title: String, isInside: Boolean }
  type Payload { post: Post, posts: [Post] }
  type Problem { message: String }
  union Outcome = Payload | Problem
  type Edge { node: Post }
  type Posts { edges: [Edge], totalCount: Int }
  input PostInput { id: Int, title: String }
  type Namespace { update(${UPDATE}): Post }
  type Query { post(id: ID! @canCan(loads: "Post")): Post }
  type Mutation {
    update(${UPDATE}): Post
    create(${CREATE}): Post
    createInList(${CREATE}): [Post]
    createInPayload(${CREATE}): Payload
    createInUnion(${CREATE}): Outcome
    createInPage(${CREATE}): Posts
    copy(id: ID! @canCan(loads: "Post"), ${CREATE}): [Post]
    posts: Namespace
    ping: Boolean
  }`;
const sources = { Post: kyselySource((context) => context.db, { table: 'posts' }) };
const transaction = (context, inside) =>
  db.transaction().execute((trx) => inside({ ...context, db: trx }));
const mine = defineAbility(({ can }) => {
  can('read', 'Post');
  can(['create', 'update'], 'Post', { authorId: 7 });
});

/** Runs one mutation, whose resolver is `write`. */
function ask(source, write, { ability = mine, ...options } = {}) {
  const resolve = (_, args, context) => write(args, context.db);
  const names = [
    'update',
    'create',
    'createInList',
    'createInPayload',
    'createInUnion',
    'createInPage',
    'copy',
    'ping',
  ];
  const resolvers = {
    Query: { post: resolve },
    Mutation: { ...Object.fromEntries(names.map((name) => [name, resolve])), posts: () => ({}) },
    Namespace: { update: resolve },
    Post: { isInside: (_, __, context) => context.db.isTransaction },
  };
  const schema = guarded(SDL, resolvers, { sources, transaction, ...options });
  return run(schema, ability, source, { contextValue: { ability, db } });
}
const save = (trx, values) =>
  trx.updateTable('posts').set(values).where('id', '=', 1).returningAll().executeTakeFirst();
const insert = (trx, values) =>
  trx.insertInto('posts').values(values).returningAll().executeTakeFirst();
const byId = (trx, { id }) => trx.selectFrom('posts').selectAll().where('id', '=', id);
const EDIT = 'mutation { update(id: 1, input: { title: "New" }) { title } }';

describe('an update', () => {
  it("is committed, and its result's fields get the request's context", async () => {
    const response = await ask(
      EDIT.replace('{ title }', '{ title isInside }'),
      ({ newPost }, trx) => save(trx, changesOf(newPost)),
    );
    expect(response).toEqual({ data: { update: { title: 'New', isInside: false } } });
    expect(await stored()).toEqual([[1, 7, 'New'], BEFORE[1]]);
  });

  it.each([
    [EDIT, ['update']],
    [
      'mutation { posts { update(id: 1, input: { title: "New" }) { title } } }',
      ['posts', 'update'],
    ],
  ])('is rolled back if the stored row fails: %s', async (source, path) => {
    const { errors } = await ask(source, (_, trx) => save(trx, { authorId: 8 }));
    expect(errors).toEqual([forbidden('update Post', ...path)]);
    expect(await stored()).toEqual(BEFORE);
  });

  it('is read again by the key that it was loaded with', async () => {
    const { errors } = await ask(EDIT, async ({ post }, trx) => {
      await save(trx, { authorId: 8 });
      return Object.assign(post, await insert(trx, { authorId: 7 }));
    });
    expect(errors).toEqual([forbidden('update Post', 'update')]);
    expect(await stored()).toEqual(BEFORE);
  });

  it('is rolled back if the row is gone', async () => {
    const { errors } = await ask(EDIT, (_, trx) => save(trx, { id: 9 }));
    expect(errors[0].message).toMatch(
      /^Mutation\.update was rolled back: a Post that it wrote is not in its table/,
    );
    expect(await stored()).toEqual(BEFORE);
  });

  it.each([
    ['throws', () => Promise.reject(new Error('No.'))],
    ['returns an error', () => new Error('No.')],
    ['is denied', () => Promise.reject(new AccessDenied({ action: 'edit', subject: 'Post' }))],
  ])('is rolled back if the resolver %s', async (_, finish) => {
    const { data, errors } = await ask(EDIT, (_, trx) => save(trx, { title: 'New' }).then(finish));
    expect([data, errors.length]).toEqual([{ update: null }, 1]);
    expect(await stored()).toEqual(BEFORE);
  });

  it('is rolled back even if the handler turns the refusal into data', async () => {
    const onUnauthorized = ({ context }) => ({
      title: `Refused, inside: ${context.db.isTransaction}`,
    });
    expect(await ask(EDIT, (_, trx) => save(trx, { authorId: 8 }), { onUnauthorized })).toEqual({
      data: { update: { title: 'Refused, inside: false' } },
    });
    expect(await stored()).toEqual(BEFORE);
  });

  it('stands if the caller may not read its result', async () => {
    const ability = defineAbility(({ can }) => {
      can('read', 'Post', { title: 'Mine' });
      can('update', 'Post');
    });
    expect(await ask(EDIT, (_, trx) => save(trx, { title: 'New' }), { ability })).toEqual({
      data: { update: null },
    });
    expect((await stored())[0]).toEqual([1, 7, 'New']);
  });

  it('stands, and is reported, where the check only reports', async () => {
    const denied = [];
    const onDecision = ({ allowed, record }) => allowed || denied.push(record);
    await ask(EDIT, (_, trx) => save(trx, { authorId: 8 }), { reportOnly: true, onDecision });
    expect(denied).toEqual([{ id: 1, authorId: 8, title: 'Mine' }]);
    expect((await stored())[0]).toEqual([1, 8, 'Mine']);
  });

  it('is not said to be stored once PostgreSQL has failed the statement of a trial rule', async () => {
    const postgres = await engines.find(({ name }) => name === 'PGlite').open();
    await postgres.client.exec(`create table people (id int primary key, team int);
      create table posts (id int primary key, "authorId" int, title text);
      create role app; grant all on posts to app; set role app`);
    const relations = { author: { table: 'people', from: 'authorId', to: 'id' } };
    const source = kyselySource((context) => context.db, { table: 'posts', relations });
    const ability = defineAbility(({ can }) => {
      can('create', 'Post');
      can('read', 'Post', { author: { team: 1 } });
    });
    const { data, errors } = await ask(
      'mutation { create(input: {}) { id } }',
      (_, trx) =>
        trx.insertInto('posts').values({ id: 1, authorId: 7 }).returningAll().executeTakeFirst(),
      {
        ability,
        reportOnly: true,
        onDecision() {},
        sources: { Post: source },
        transaction: (context, inside) =>
          postgres.db.transaction().execute((trx) => inside({ ...context, db: trx })),
      },
    );
    await postgres.close();
    expect([data, errors[0].message]).toEqual([
      { create: null },
      'permission denied for table people',
    ]);
  });
});

describe('a create', () => {
  class Payload {
    #post;
    constructor(post) {
      this.#post = post;
    }
    get post() {
      return this.#post;
    }
  }

  describe.each([
    ['by itself', 'create', '{ id }', insert],
    [
      'as its key alone',
      'create',
      '{ id }',
      async (...args) => ({ id: (await insert(...args)).id }),
    ],
    ['as a query', 'create', '{ id }', async (trx, values) => byId(trx, await insert(trx, values))],
    ['in a list of promises', 'createInList', '{ id }', (...args) => [insert(...args)]],
    [
      'in an iterator',
      'createInList',
      '{ id }',
      async (...args) => [await insert(...args)].values(),
    ],
    [
      'in a payload',
      'createInPayload',
      '{ post { id } }',
      (...args) => ({ post: insert(...args) }),
    ],
    [
      'in a stream',
      'createInList',
      '{ id }',
      async function* (...args) {
        yield insert(...args);
      },
    ],
    [
      'as a query in a payload',
      'createInPayload',
      '{ post { id } posts { id } }',
      async (trx, values) => {
        const query = byId(trx, await insert(trx, values));
        return { post: query, posts: query };
      },
    ],
    [
      'in a payload of a class',
      'createInPayload',
      '{ post { id } }',
      (...args) => new Payload(insert(...args)),
    ],
    [
      "in a union's payload",
      'createInUnion',
      '{ ... on Payload { posts { id } } }',
      async (...args) => ({ __typename: 'Payload', posts: [await insert(...args)] }),
    ],
    [
      'in a connection',
      'createInPage',
      '{ totalCount edges { node { id } } }',
      async (trx, values) => byId(trx, await insert(trx, values)),
    ],
  ])('that is returned %s', (_, field, selection, write) => {
    const source = `mutation { ${field}(input: { title: "New" }) ${selection} }`;

    it('is committed if it passes', async () => {
      const { data, errors } = await ask(source, ({ newPost }, trx) =>
        write(trx, changesOf(newPost)),
      );
      expect(errors).toBeUndefined();
      expect(JSON.stringify(data)).toContain('{"id":3}');
      expect(await stored()).toEqual([...BEFORE, [3, 7, 'New']]);
    });

    it('is rolled back if it fails', async () => {
      const { errors } = await ask(source, (_, trx) => write(trx, { authorId: 8 }));
      expect(errors).toEqual([forbidden('create Post', field)]);
      expect(await stored()).toEqual(BEFORE);
    });
  });

  it('is read again by its key, whatever is returned', async () => {
    const { errors } = await ask(
      'mutation { create(input: { id: 5 }) { id } }',
      async (_, trx) => void (await insert(trx, { id: 5, authorId: 8 })),
    );
    expect(errors).toEqual([forbidden('create Post', 'create')]);
    expect(await stored()).toEqual(BEFORE);
  });

  it('may not take the key of a row', async () => {
    const write = vi.fn();
    const { errors } = await ask('mutation { create(input: { id: 2 }) { id } }', write);
    expect(errors).toEqual([
      {
        message: 'Mutation.create cannot create a Post with a key that is taken.',
        path: ['create'],
        extensions: { code: 'BAD_USER_INPUT' },
      },
    ]);
    expect(write).not.toHaveBeenCalled();
  });

  it('is rolled back if it is returned without its key', async () => {
    const { errors } = await ask(
      'mutation { create(input: {}) { id } }',
      async ({ newPost }, trx) => (await insert(trx, { authorId: 8 }), newPost),
    );
    expect(errors[0].message).toMatch(/cannot be read again\. Load or return it with "id"/);
    expect(await stored()).toEqual(BEFORE);
  });

  it('is judged if it is a loaded record that was saved under a new key', async () => {
    const write = async ({ post }, trx) => [
      Object.assign(post, await insert(trx, { ...post, id: undefined })),
    ];
    const { errors } = await ask('mutation { copy(id: 2, input: {}) { id } }', write);
    expect(errors).toEqual([forbidden('create Post', 'copy')]);
    expect(await stored()).toEqual(BEFORE);
  });

  it.each([
    ['list', 'createInList', '{ id }', (first, second) => [first, second]],
    ['payload', 'createInPayload', '{ post { id } }', (post, last) => ({ post, posts: [last] })],
  ])('is rolled back only once every write in its %s has ended', async (_, field, fields, wrap) => {
    let late;
    const { errors } = await ask(`mutation { ${field}(input: {}) ${fields} }`, (_, trx) => {
      late = new Promise(setImmediate).then(() => insert(trx, { authorId: 8 }));
      return wrap(Promise.reject(new AccessDenied({ action: 'edit', subject: 'Post' })), late);
    });
    await late;
    expect(errors).toEqual([forbidden('edit Post', field)]);
    expect(await stored()).toEqual(BEFORE);
  });

  it('does not take a loaded record for its own', async () => {
    const write = async ({ post, newPost }, trx) => [post, await insert(trx, changesOf(newPost))];
    expect(await ask('mutation { copy(id: 2, input: {}) { id } }', write)).toEqual({
      data: { copy: [{ id: 2 }, { id: 3 }] },
    });
  });
});

describe("the application's function", () => {
  it('wraps neither a query nor a mutation that loads and builds nothing', async () => {
    const spy = vi.fn(transaction);
    await ask('{ post(id: 1) { id } }', ({ post }) => post, { transaction: spy });
    await ask('mutation { ping }', () => true, { transaction: spy });
    expect(spy).not.toHaveBeenCalled();
  });

  it('may retry, and need not pass on what run gives', async () => {
    const retrying = async (...args) =>
      void (await transaction(...args).catch(() => transaction(...args)));
    const write = vi
      .fn((_, trx) => save(trx, { title: 'New' }))
      .mockRejectedValueOnce(new Error('Busy.'));
    expect(await ask(EDIT, write, { transaction: retrying })).toEqual({
      data: { update: { title: 'New' } },
    });
  });

  it.each([
    ['swallows it', () => undefined],
    ['wraps it', (cause) => Promise.reject(new Error('Failed.', { cause }))],
  ])('gives a refusal even if it %s', async (_, handle) => {
    const options = { transaction: (...args) => transaction(...args).catch(handle) };
    const { errors } = await ask(EDIT, vi.fn(), { ...options, ability: only('read', 'Post') });
    expect(errors).toEqual([forbidden('update Post', 'update')]);
  });

  it.each([
    [() => undefined, /returned without calling run/],
    [
      (...args) => transaction(...args).then(() => Promise.reject(new Error('No commit.'))),
      /No commit/,
    ],
  ])('gives no data if it fails (%#)', async (failing, message) => {
    const { data, errors } = await ask(EDIT, ({ post }) => post, { transaction: failing });
    expect(data).toEqual({ update: null });
    expect(errors[0].message).toMatch(message);
  });
});

describe('start-up refuses', () => {
  const start = (options) => problemsOf(() => guarded(SDL, {}, { transaction, ...options }));

  it('a built subject with no source', () => {
    expect(start({ loaders: { Post: () => [] } })).toContain(
      'Mutation.update(input:): options.transaction reads each built Post again, which takes a source. Add one to the sources option.',
    );
  });

  it('a source that is tied to one connection', () => {
    expect(start({ sources: { Post: kyselySource(db, { table: 'posts' }) } })).toEqual([
      expect.stringMatching(/^options\.sources\.Post: .*context/),
    ]);
  });
});

describe('a result of another shape', () => {
  const types = `
    type Post @canCan(action: "read") { id: Int }
    type Fetching { post: Post }
    type Pair { post: Post, posts: [Post] }
    type Receipt { ok: Boolean, ids: [Int] }
    type Checked @canCan(action: "read", subject: "Receipt") { post: Post }
    input PostInput { title: String }
    type Query { post: Post }`;
  const send = (field, request, write) => {
    const resolvers = {
      Mutation: { save: (_, __, context) => write(context.db) },
      Fetching: { post: () => ({ id: 3, authorId: 7 }) },
    };
    const schema = guarded(`${types} type Mutation { save${field} }`, resolvers, {
      sources,
      transaction,
    });
    const ability = defineAbility(({ can }) => {
      can('read', 'all');
      can(['create', 'update'], 'Post', { authorId: 7 });
    });
    return run(schema, ability, `mutation { save${request} }`, { contextValue: { ability, db } });
  };

  it.each([
    ['[Int]', '', (late) => [late]],
    ['[[Int]]', '', (late) => [[late]]],
    ['Receipt', '{ ok }', (late) => ({ ok: late })],
    ['Receipt', '{ ok }', (late) => ({ ids: [late] })],
  ])('is judged once the writes behind its scalars have ended: %s', async (type, fields, wrap) => {
    let late;
    const update = (authorId) =>
      send(`(${UPDATE}): ${type}`, `(id: 1, input: {}) ${fields}`, (trx) => {
        late = new Promise(setImmediate).then(() => save(trx, { authorId })).then(() => 1);
        return wrap(late);
      });
    expect((await update(7)).errors).toBeUndefined();
    expect((await update(8)).errors).toEqual([forbidden('update Post', 'save')]);
    await late;
    expect(await stored()).toEqual(BEFORE);
  });

  it.each([
    ['Fetching', ({ id }) => ({ postId: id })],
    ['Fetching', ({ id }) => ({ post: String(id) })],
    ['Fetching', (row) => row],
    ['Pair', ({ id }) => ({ id: 2, postIds: [id] })],
    ['Pair', (post) => ({ post, postId: 2 })],
    ['[Checked]', (post) => [{ post }]],
  ])('shows which record was created: %s %s', async (type, wrap) => {
    const create = (authorId) =>
      send(`(${CREATE}): ${type}`, '(input: {}) { __typename }', async (trx) =>
        wrap(await insert(trx, { authorId })),
      );
    expect((await create(8)).errors).toEqual([forbidden('create Post', 'save')]);
    expect(await stored()).toEqual(BEFORE);
    expect((await create(7)).errors).toBeUndefined();
    expect(await stored()).toEqual([...BEFORE, [3, 7, null]]);
  });

  it('may have an id of another kind', async () => {
    const write = async (trx) => (await insert(trx, { authorId: 7 }), { postId: 'Post:3' });
    expect(await send(`(${CREATE}): Fetching`, '(input: {}) { post { id } }', write)).toEqual({
      data: { save: { post: { id: 3 } } },
    });
  });
});
