import { changesOf, defineAbility } from 'graphql-cancan';
import { beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { forbidden, guarded, run } from '../../support/graphql.js';

const UPDATE = 'input: PostInput! @canCan(action: "update", builds: "Post")';
const SDL = `
  type Post @canCan(action: "read") { id: Int, title: String }
  type Payload { post: Post, posts: [Post] }
  type Edge { node: Post }
  type Posts { edges: [Edge], totalCount: Int }
  input PostInput { id: Int, title: String, authorId: Int }
  type Query { post: Post }
  type Mutation {
    create(input: PostInput! @canCan(action: "create", builds: "Post")): Post
    update(id: ID! @canCan(loads: "Post"), ${UPDATE}): Post
    inPayload(id: ID! @canCan(loads: "Post"), ${UPDATE}): Payload
    inPage(id: ID! @canCan(loads: "Post"), ${UPDATE}): Posts
    claim(id: ID! @canCan(action: "claim", loads: "Post")): Boolean
    inList(ids: [ID!]! @canCan(loads: "Post"), ${UPDATE}): Boolean
    byTitle(titles: [String!]! @canCan(action: "update", loads: "Post", by: "title")): Boolean
    inTwo(
      firstId: ID! @canCan(action: "update", loads: "Post")
      secondId: ID! @canCan(action: "update", loads: "Post")
    ): Boolean
    mixed(
      firstId: ID! @canCan(action: "update", loads: "Post")
      title: String! @canCan(action: "update", loads: "Post", by: "title", as: "second")
    ): Boolean
  }`;
const FIELDS = [...SDL.split('type Mutation')[1].matchAll(/^ {4}(\w+)\(/gm)].map(
  ([, name]) => name,
);

const ability = defineAbility(({ can }) => {
  can('read', 'Post');
  can(['create', 'update'], 'Post', { authorId: 7 });
  can('claim', 'Post', { score: 0 });
});

// The titles sort against the ids, as an index on them does.
const BEFORE = [
  { id: 101, authorId: 7, title: 'z', score: 0 },
  { id: 102, authorId: 7, title: 'y', score: 0 },
  { id: 103, authorId: 8, title: 'x', score: 0 },
];
const changed = (values) => [{ ...BEFORE[0], ...values }, ...BEFORE.slice(1)];
const edit = (field = 'update', fields = '{ title }') =>
  `${field}(id: 101, input: { title: "New" }) ${fields}`;

const SERVERS = {
  postgres: {
    self: 'select pg_backend_pid() as id',
    end: (id) => `select pg_terminate_backend(${id}, 60000)`,
    waiting: `select 1 from pg_stat_activity
      where datname = current_database() and wait_event_type = 'Lock'`,
  },
  mysql: {
    self: 'select connection_id() as id',
    end: (id) => `kill connection ${id}`,
    waiting: `select 1 from information_schema.processlist
      where db = database() and id <> connection_id() and info like '%for update%'`,
  },
};

/**
 * The `transaction` option with one library, on the blog's posts. It changes them, so call it last.
 * `library()` gives the `source` and `transaction` for a context `{ db }`, the outer `db`, and
 * functions of a `db`: `insert`, `update`, `clear`, `rows`, `raw`, and `query`, which is unexecuted.
 */
export function testTransactions(engine, library) {
  const server = ['PostgreSQL', 'MariaDB'].includes(engine.name) && SERVERS[engine.dialect];

  describe('transaction', () => {
    let orm, schema;
    beforeAll(async () => {
      orm = await library();
      const resolve = (_, args, { write, db }) => write(args, db);
      schema = guarded(
        SDL,
        { Mutation: Object.fromEntries(FIELDS.map((name) => [name, resolve])) },
        { sources: { Post: orm.source }, transaction: orm.transaction },
      );
      await orm.raw(orm.db, 'create index by_title on posts (title)');
    });
    beforeEach(async () => {
      await orm.clear(orm.db);
      for (const row of BEFORE) await orm.insert(orm.db, { ...row });
    });

    const ask = (field, write) =>
      run(schema, ability, `mutation { ${field} }`, {
        contextValue: { ability, db: orm.db, write },
      });
    const stored = async () =>
      (await orm.rows(orm.db))
        .map(({ id, authorId, title, score }) => ({ id, authorId, title, score }))
        .sort((left, right) => left.id - right.id);
    const saving =
      (extra, finish = (query) => query) =>
      async ({ post, newPost }, db) => {
        await orm.update(db, post.id, { ...changesOf(newPost), ...extra });
        return finish(orm.query(db, post.id), db);
      };

    describe.each([
      ['a query', edit(), (query) => query, { title: 'New' }],
      [
        'queries in a payload',
        edit('inPayload', '{ post { title } posts { id } }'),
        (query) => ({ post: query, posts: query }),
        { post: { title: 'New' }, posts: [{ id: 101 }] },
      ],
      [
        'a connection',
        edit('inPage', '{ totalCount edges { node { title } } }'),
        (query) => query,
        { totalCount: 1, edges: [{ node: { title: 'New' } }] },
      ],
    ])('an update that returns %s', (_, field, finish, result) => {
      const [name] = field.split('(');

      it('is committed if the stored row passes', async () => {
        expect(await ask(field, saving({}, finish))).toEqual({ data: { [name]: result } });
        expect(await stored()).toEqual(changed({ title: 'New' }));
      });

      it('is rolled back if it fails', async () => {
        expect(await ask(field, saving({ authorId: 8 }, finish))).toEqual({
          data: { [name]: null },
          errors: [forbidden('update Post', name)],
        });
        expect(await stored()).toEqual(BEFORE);
      });
    });

    it('rolls back if the resolver throws', async () => {
      const { errors } = await ask(
        edit(),
        saving({}, () => Promise.reject(new Error('No.'))),
      );
      expect(errors).toEqual([{ message: 'No.', path: ['update'] }]);
      expect(await stored()).toEqual(BEFORE);
    });

    it('rolls back a whole list if one row fails', async () => {
      const { errors } = await ask('inList(ids: [101, 102], input: {})', async (_, db) => {
        await orm.update(db, 101, { title: 'New' });
        await orm.update(db, 102, { authorId: 8 });
      });
      expect(errors).toEqual([forbidden('update Post', 'inList')]);
      expect(await stored()).toEqual(BEFORE);
    });

    describe.each([
      ['a key', '{ id: 104 }'],
      ['no key', '{}'],
    ])('a create with %s', (_, input) => {
      const create = (extra) =>
        ask(`create(input: ${input}) { id }`, async ({ newPost }, db) => {
          await orm.insert(db, { id: 104, ...changesOf(newPost), ...extra });
          return orm.query(db, 104);
        });

      it('is committed if the stored row passes', async () => {
        expect(await create({})).toEqual({ data: { create: { id: 104 } } });
        expect(await stored()).toEqual([
          ...BEFORE,
          { id: 104, authorId: 7, title: null, score: null },
        ]);
      });

      it('is rolled back if it fails', async () => {
        expect((await create({ authorId: 8 })).errors).toEqual([
          forbidden('create Post', 'create'),
        ]);
        expect(await stored()).toEqual(BEFORE);
      });
    });

    it('refuses a create whose key is taken', async () => {
      const write = vi.fn();
      const { errors } = await ask('create(input: { id: 103 }) { id }', write);
      expect(errors.map(({ extensions }) => extensions.code)).toEqual(['BAD_USER_INPUT']);
      expect(write).not.toHaveBeenCalled();
    });

    if (!server) return;

    const waitingFor = (count) =>
      vi.waitFor(async () => expect(await orm.raw(orm.db, server.waiting)).toHaveLength(count), {
        timeout: 30_000,
        interval: 10,
      });

    /** Holds an update uncommitted until each request, started in turn, waits for a lock. */
    async function behind(values, ids, requests) {
      const responses = [];
      await orm.transaction({ db: orm.db }, async ({ db }) => {
        for (const id of ids) await orm.update(db, id, values);
        for (const request of requests) await waitingFor(responses.push(request()));
      });
      return Promise.all(responses);
    }

    it('has one winner in ten', async () => {
      const claim = async ({ post }, db) => {
        await orm.update(db, post.id, { score: post.score + 1 });
        return true;
      };
      const responses = await Promise.all(
        Array.from({ length: 10 }, () => ask('claim(id: 101)', claim)),
      );
      expect(responses.filter(({ data }) => data.claim)).toHaveLength(1);
      expect(responses.flatMap(({ errors }) => errors ?? [])).toEqual(
        Array(9).fill(forbidden('claim Post', 'claim')),
      );
      expect(await stored()).toEqual(changed({ score: 1 }));
    });

    it('judges the owner that a row has once it is free', async () => {
      const write = vi.fn();
      expect(await behind({ authorId: 8 }, [101], [() => ask(edit(), write)])).toEqual([
        { data: { update: null }, errors: [forbidden('update Post', 'update')] },
      ]);
      expect(write).not.toHaveBeenCalled();
      expect(await stored()).toEqual(changed({ authorId: 8 }));
    });

    it('keeps a change of owner waiting from the check to the commit', async () => {
      let takeOver;
      const response = await ask(edit(), async (args, db) => {
        takeOver = orm.transaction({ db: orm.db }, async (other) => {
          const [{ title }] = await orm.raw(
            other.db,
            'select title from posts where id = 101 for update',
          );
          await orm.update(other.db, 101, { authorId: 8 });
          return title;
        });
        await waitingFor(1);
        return saving()(args, db);
      });
      expect(response).toEqual({ data: { update: { title: 'New' } } });
      expect(await takeOver).toBe('New');
      expect(await stored()).toEqual(changed({ title: 'New', authorId: 8 }));
    });

    const LIST = 'inList(ids: [101, 102], input: {})';
    it.each([
      ['in one list', LIST, 'inList(ids: [102, 101], input: {})'],
      [
        'in two arguments',
        'inTwo(firstId: 101, secondId: 102)',
        'inTwo(firstId: 102, secondId: 101)',
      ],
      ['by another column', LIST, 'byTitle(titles: ["y", "z"])'],
      ['by two columns', 'mixed(firstId: 101, title: "y")', 'mixed(firstId: 102, title: "z")'],
    ])('does not deadlock on keys in opposite orders, %s', async (_, ...fields) => {
      // Locked as they were sent, each request would get one row and wait for the other's.
      const requests = fields.map((field) => () => ask(`done: ${field}`, () => true));
      expect(await behind({ score: 1 }, [101, 102], requests)).toEqual([
        { data: { done: true } },
        { data: { done: true } },
      ]);
    });

    it('stores nothing if its connection is lost, and serves the next request', async () => {
      const disconnect = async (query, db) => {
        const [{ id }] = await orm.raw(db, server.self);
        await orm.raw(orm.db, server.end(Number(id)));
        return query;
      };
      const { data, errors } = await ask(edit(), saving({ score: 1 }, disconnect));
      expect([data, errors.length]).toEqual([{ update: null }, 1]);
      expect(await stored()).toEqual(BEFORE);
      expect(await ask(edit(), saving())).toEqual({ data: { update: { title: 'New' } } });
    });
  });
}

/** `pg` emits an error on a client that loses its connection, and one with no listener is fatal. */
export function surviveLostConnections(pool) {
  const ignore = () => undefined;
  pool.on('error', ignore);
  pool.on('acquire', (client) => client.off('error', ignore).on('error', ignore));
}
