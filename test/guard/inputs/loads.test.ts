// What `loads` checks, in what order, and what the caller learns of a refusal.
import { defineAbility } from 'graphql-cancan';
import { describe, expect, it, vi } from 'vitest';
import {
  allBut,
  everything,
  forbidden,
  guarded,
  notFound,
  only,
  run,
} from '../../support/graphql.js';

const posts = [
  { id: 1, title: 'Mine', authorId: 7, hidden: false },
  { id: 2, title: 'Theirs', authorId: 8, hidden: false },
  { id: 3, title: 'Hidden', authorId: 8, hidden: true },
].map(Object.freeze);

const author = defineAbility(({ can }) => {
  can('read', 'Post', { hidden: false });
  can('destroy', 'Post', { authorId: 7 });
  can('manage', 'Mutation.remove');
});

function blog(field, options = {}, types = 'type Post @canCan(action: "read") { title: String }') {
  const remove = vi.fn(() => true);
  const Post = vi.fn(async (ids) => posts.filter(({ id }) => ids.includes(String(id))));
  const schema = guarded(
    `${types} type Query { post: Post } type Mutation { ${field} }`,
    { Mutation: { remove } },
    { loaders: { Post }, ...options },
  );
  return { schema, remove, Post, received: () => remove.mock.calls.map(([, args]) => args) };
}

const REMOVED = { data: { remove: true } };
const refused = (error) => ({ data: { remove: null }, errors: [error] });

describe('one key', () => {
  const field = 'remove(id: ID @canCan(action: "destroy", loads: "Post")): Boolean';

  it('gives the resolver the record beside the key', async () => {
    const { schema, received } = blog(field);
    expect(await run(schema, author, 'mutation { remove(id: 1) }')).toEqual(REMOVED);
    expect(received()).toEqual([{ id: '1', post: posts[0] }]);
    expect(received()[0].post).toBe(posts[0]);
  });

  it.each([
    ['fails the action', 2, forbidden('destroy Post', 'remove')],
    ["fails its type's check", 3, notFound('Post', 'remove')],
    ['is missing', 4, notFound('Post', 'remove')],
  ])('is refused if the record %s', async (_, id, error) => {
    const { schema, remove } = blog(field);
    expect(await run(schema, author, `mutation { remove(id: ${id}) }`)).toEqual(refused(error));
    expect(remove).not.toHaveBeenCalled();
  });

  it('is not found by someone who may destroy it and not read it', async () => {
    expect(
      await run(blog(field).schema, only('destroy', 'Post'), 'mutation { remove(id: 1) }'),
    ).toEqual(refused(notFound('Post', 'remove')));
  });

  it.each([
    ['null', 'remove(id: null)', { id: null, post: null }],
    ['absent', 'remove', {}],
  ])('loads nothing when %s', async (_, call, args) => {
    const { schema, Post, received } = blog(field);
    expect(await run(schema, author, `mutation { ${call} }`)).toEqual(REMOVED);
    expect(received()).toStrictEqual([expect.objectContaining(args)]);
    expect(Object.keys(received()[0])).toEqual(Object.keys(args));
    expect(Post).not.toHaveBeenCalled();
  });

  it('is loaded and checked when it is the default', async () => {
    const withDefault = (id) =>
      blog(`remove(id: ID = ${id} @canCan(action: "destroy", loads: "Post")): Boolean`);
    const mine = withDefault(1);
    expect(await run(mine.schema, author, 'mutation { remove }')).toEqual(REMOVED);
    expect(mine.received()).toEqual([{ id: '1', post: posts[0] }]);
    expect(await run(withDefault(2).schema, author, 'mutation { remove }')).toEqual(
      refused(forbidden('destroy Post', 'remove')),
    );
  });
});

describe('a list of keys', () => {
  const field = 'remove(ids: [ID] @canCan(action: "destroy", loads: "Post")): Boolean';

  it.each([
    ['[2, null, 1, 2]', [posts[1], null, posts[0], posts[1]]],
    ['1', [posts[0]]],
    ['[]', []],
    ['null', null],
  ])('gives the records of %s in the same order', async (ids, records) => {
    const { schema, received } = blog(field);
    expect(await run(schema, everything, `mutation { remove(ids: ${ids}) }`)).toEqual(REMOVED);
    expect(received()[0].posts).toEqual(records);
  });

  it.each([
    ['[1, 2]', forbidden('destroy Post', 'remove')],
    ['[1, 3]', notFound('Post', 'remove')],
    ['[2, 3]', notFound('Post', 'remove')],
    ['[2, 4]', notFound('Post', 'remove')],
  ])('refuses all of %s, for an unseen record first', async (ids, error) => {
    const { schema, remove } = blog(field);
    expect(await run(schema, author, `mutation { remove(ids: ${ids}) }`)).toEqual(refused(error));
    expect(remove).not.toHaveBeenCalled();
  });

  it('checks a repeated key once', async () => {
    const onDecision = vi.fn();
    await run(blog(field, { onDecision }).schema, author, 'mutation { remove(ids: [1, 1]) }');
    expect(onDecision.mock.calls.map(([{ kind, action }]) => [kind, action])).toEqual([
      ['load', 'read'],
      ['load', 'destroy'],
    ]);
  });
});

describe('the checks', () => {
  it("are only the type's without an action", async () => {
    const { schema } = blog('remove(id: ID! @canCan(loads: "Post")): Boolean');
    expect(await run(schema, author, 'mutation { remove(id: 2) }')).toEqual(REMOVED);
    expect(await run(schema, author, 'mutation { remove(id: 3) }')).toEqual(
      refused(notFound('Post', 'remove')),
    );
  });

  it.each([
    ['destroy', 'destroy Post'],
    ['audit', 'audit Post.title'],
  ])('of repeated directives all apply: %s', async (action, what) => {
    const { schema } = blog(`remove(id: ID! @canCan(action: "destroy", loads: "Post")
      @canCan(action: "audit", attribute: "title", loads: "Post")): Boolean`);
    const source = 'mutation { remove(id: 1) }';
    expect(await run(schema, allBut('audit', 'Post', 'id'), source)).toEqual(REMOVED);
    expect(await run(schema, allBut(action, 'Post'), source)).toEqual(
      refused(forbidden(what, 'remove')),
    );
  });

  it('of the field come before the fetch', async () => {
    const { schema, Post } = blog(
      'remove(id: ID! @canCan(loads: "Post")): Boolean @canCan(action: "call")',
    );
    expect(await run(schema, only('read', 'Post'), 'mutation { remove(id: 1) }')).toEqual(
      refused(forbidden('call Mutation.remove', 'remove')),
    );
    expect(Post).not.toHaveBeenCalled();
    expect(await run(schema, author, 'mutation { remove(id: 1) }')).toEqual(REMOVED);
  });

  it('may be async', async () => {
    const { schema } = blog('remove(id: ID! @canCan(action: "destroy", loads: "Post")): Boolean');
    const ability = defineAbility(({ can }) => {
      can('read', 'Post', async ({ hidden }) => !hidden);
      can('destroy', 'Post', async ({ authorId }) => authorId === 7);
    });
    const source = 'mutation { a: remove(id: 1) b: remove(id: 2) c: remove(id: 3) }';
    expect(await run(schema, ability, source)).toEqual({
      data: { a: true, b: null, c: null },
      errors: [forbidden('destroy Post', 'b'), notFound('Post', 'c')],
    });
  });
});

describe("a field's check on the subject that it loads", () => {
  const field = `remove(ids: [ID!] @canCan(loads: "Post")): Boolean
    @canCan(action: "destroy", subject: "Post")`;

  it('runs on each record', async () => {
    const { schema } = blog(field);
    expect(await run(schema, author, 'mutation { remove(ids: [1]) }')).toEqual(REMOVED);
    expect(await run(schema, author, 'mutation { remove(ids: [1, 2]) }')).toEqual(
      refused(forbidden('destroy Post', 'remove')),
    );
  });

  it('refuses before the fetch someone who could destroy none', async () => {
    const { schema, Post } = blog(field);
    expect(await run(schema, only('read', 'Post'), 'mutation { remove(ids: [1]) }')).toEqual(
      refused(forbidden('destroy Post', 'remove')),
    );
    expect(Post).not.toHaveBeenCalled();
  });

  it.each(['remove', 'remove(ids: null)', 'remove(ids: [])'])(
    'demands every record when %s supplies none',
    async (call) => {
      const { schema } = blog(field);
      expect(await run(schema, everything, `mutation { ${call} }`)).toEqual(REMOVED);
      expect(await run(schema, author, `mutation { ${call} }`)).toEqual(
        refused({
          ...forbidden('destroy Post', 'remove'),
          message:
            'Not authorized to destroy Post. The ability permits destroy on some Post records only, and Mutation.remove has none to check.' +
            ' Give it one with loads or builds, return Post from a query field, or check in the resolver and add manual: true.',
        }),
      );
    },
  );

  it('is not satisfied by a record of another subject', async () => {
    const { schema } = blog(`remove(id: ID! @canCan(loads: "Post")): Boolean
      @canCan(action: "destroy", subject: "Blog")`);
    const source = 'mutation { remove(id: 1) }';
    expect(await run(schema, everything, source)).toEqual(REMOVED);
    const { data, errors } = await run(schema, allBut('destroy', 'Blog', { id: 9 }), source);
    expect(data).toEqual({ remove: null });
    expect(errors[0].message).toMatch(/^Not authorized to destroy Blog\. The ability permits/);
  });

  it('is an error even on a nullable query field, and also filters what the field returns', async () => {
    const schema = guarded(
      `type Post { title: String }
       type Query {
         like(id: ID! @canCan(action: "read", loads: "Post")): [Post] @canCan(action: "destroy", subject: "Post")
       }`,
      { Query: { like: () => posts } },
      { loaders: { Post: () => posts } },
    );
    expect(
      await run(schema, author, '{ a: like(id: 1) { title } b: like(id: 2) { title } }'),
    ).toEqual({
      data: { a: [{ title: 'Mine' }], b: null },
      errors: [forbidden('destroy Post', 'b')],
    });
  });
});

describe('the handler', () => {
  const denialOf = async (directive, id, types) => {
    const onUnauthorized = vi.fn(() => false);
    const { schema, remove } = blog(
      `remove(id: ID! ${directive}): Boolean`,
      { onUnauthorized },
      types,
    );
    expect(await run(schema, author, `mutation { remove(id: ${id}) }`)).toEqual({
      data: { remove: false },
    });
    expect(remove).not.toHaveBeenCalled();
    expect(onUnauthorized).toHaveBeenCalledOnce();
    const [[{ kind, action, subject, attribute, record, reason, error }]] =
      onUnauthorized.mock.calls;
    return { kind, action, subject, attribute, record, reason, code: error.extensions.code };
  };

  it.each([
    ['@canCan(action: "destroy", loads: "Post")', 'destroy'],
    ['@canCan(loads: "Post")', 'read'],
  ])('cannot tell hidden from missing under %s', async (directive, action) => {
    const denial = { kind: 'load', action, subject: 'Post', code: 'NOT_FOUND' };
    expect(await denialOf(directive, 3)).toEqual(denial);
    expect(await denialOf(directive, 4)).toEqual(denial);
  });

  it.each([
    ['type Post @canCan(action: "view") { title: String }', 'view'],
    ['type Post @canCan(action: null) { title: String }', 'read'],
  ])('is told an action for a missing %s', async (types, action) => {
    expect(await denialOf('@canCan(loads: "Post")', 4, types)).toMatchObject({ action });
  });

  it('gets the record that failed the action', async () => {
    expect(await denialOf('@canCan(action: "destroy", loads: "Post")', 2)).toEqual({
      kind: 'load',
      action: 'destroy',
      subject: 'Post',
      record: posts[1],
      code: 'FORBIDDEN',
    });
  });
});
