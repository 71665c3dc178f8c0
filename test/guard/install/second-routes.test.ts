// Ways by which a request might reach what a directive guards without meeting its check.
import { makeExecutableSchema } from '@graphql-tools/schema';
import { graphql, GraphQLScalarType, parse } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';
import { describe, expect, it, vi } from 'vitest';

const build = (sdl, resolvers) =>
  makeExecutableSchema({ typeDefs: [canCanTypeDefs, sdl], resolvers });

const allBut = (...rule) =>
  defineAbility(({ can, cannot }) => {
    can('manage', 'all');
    cannot(...rule);
  });

const ask = (schema, ability, source) => graphql({ schema, source, contextValue: { ability } });

/** For set-ups that may be refused at start-up or enforced, but not ignored. */
async function askUnlessRefused(guard, ability, source) {
  let schema;
  try {
    schema = guard();
  } catch (error) {
    expect(error.message).toMatch(/^applyCanCan found/);
    return {};
  }
  const response = await ask(schema, ability, source);
  expect(response).toHaveProperty('data');
  return response;
}

describe('a record that goes by another name', () => {
  const post = { __typename: 'Post', id: '1', locked: true };

  it.each([
    [
      'a type with a subject',
      'type Post @canCan(action: "read", subject: "Article") { id: ID }',
      'Post',
      'Article',
    ],
    [
      'an interface',
      'interface Content { id: ID } type Post implements Content @canCan(action: "read") { id: ID }',
      'Content',
      'Post',
    ],
    [
      'a union',
      'union Content = Post type Post @canCan(action: "read") { id: ID }',
      'Content',
      'Post',
    ],
  ])("is loaded under its own subject's rules: %s", async (_, types, loads, subject) => {
    const remove = vi.fn();
    const sdl = `${types} type Query { post: Post }
      type Mutation { remove(id: ID! @canCan(action: "destroy", loads: "${loads}")): Boolean }`;
    await askUnlessRefused(
      () =>
        applyCanCan(build(sdl, { Mutation: { remove } }), { loaders: { [loads]: () => [post] } }),
      allBut('destroy', subject, { locked: true }),
      'mutation { remove(id: 1) }',
    );
    expect(remove).not.toHaveBeenCalled();
  });

  it("is built under its own subject's rules", async () => {
    const add = vi.fn();
    const sdl = `type Post @canCan(action: "read", subject: "Article") { id: ID }
      input Draft { locked: Boolean }
      type Query { post: Post }
      type Mutation { add(input: Draft! @canCan(action: "create", builds: "Post")): Boolean }`;
    await askUnlessRefused(
      () => applyCanCan(build(sdl, { Mutation: { add } })),
      allBut('create', 'Article', { locked: true }),
      'mutation { add(input: { locked: true }) }',
    );
    expect(add).not.toHaveBeenCalled();
  });

  it('is not loaded as an abstract type that it does not belong to', async () => {
    const describeIt = vi.fn();
    const sdl = `union Content = Post
      type Post @canCan(action: "read") { id: ID }
      type Invoice @canCan(action: "read") { id: ID }
      type Query { describe(id: ID! @canCan(loads: "Content")): String, invoice: Invoice }`;
    const loaders = { Content: () => [{ __typename: 'Invoice', id: '1' }] };
    await askUnlessRefused(
      () => applyCanCan(build(sdl, { Query: { describe: describeIt } }), { loaders }),
      allBut('read', 'Invoice'),
      '{ describe(id: 1) }',
    );
    expect(describeIt).not.toHaveBeenCalled();
  });
});

describe('keys that are objects', () => {
  class Key {
    constructor(hex) {
      this.hex = hex;
    }
  }

  it.each([
    ['bytes', (hex) => Buffer.from(hex, 'hex')],
    ['class instances', (hex) => new Key(hex)],
  ])('never lets one record answer for another key: %s', async (_, parseValue) => {
    const remove = vi.fn();
    const posts = [
      { id: parseValue('fe'), locked: true },
      { id: parseValue('ff'), locked: false },
    ];
    const sdl = `scalar Key type Post @canCan(action: "read") { id: Key } type Query { post: Post }
      type Mutation { remove(ids: [Key!]! @canCan(action: "destroy", loads: "Post")): Boolean }`;
    const resolvers = {
      Key: new GraphQLScalarType({ name: 'Key', parseValue }),
      Mutation: { remove },
    };
    const Post = (keys) =>
      posts.filter(({ id }) => keys.some((key) => JSON.stringify(key) === JSON.stringify(id)));

    const { errors } = await ask(
      applyCanCan(build(sdl, resolvers), { loaders: { Post } }),
      allBut('destroy', 'Post', { locked: true }),
      'mutation { remove(ids: ["fe", "ff"]) }',
    );
    expect(remove).not.toHaveBeenCalled();
    expect(errors).toHaveLength(1);
  });
});

describe('a guarded enum value', () => {
  it.each([[null], [0], [''], [false], [NaN], [['draft', 'live']], [{ any: true }]])(
    'is checked when it stands for %o',
    async (value) => {
      const count = vi.fn();
      const sdl = `enum Status { LIVE ANY @canCan(action: "audit", subject: "Post") }
        type Query { count(status: Status!): Int }`;
      await askUnlessRefused(
        () => applyCanCan(build(sdl, { Status: { LIVE: 'live', ANY: value }, Query: { count } })),
        allBut('audit', 'Post'),
        '{ count(status: ANY) }',
      );
      expect(count).not.toHaveBeenCalled();
    },
  );
});

describe("a connection that is filtered by its field's action", () => {
  const post = { __typename: 'Post', title: 'classified', locked: true };
  const edge = { node: post };

  it.each([
    ['', 'edges { node { title } }'],
    ['items: [Post]', 'items { title }'],
    ['items: [Titled]', 'items { title }'],
    ['pinned: [PostEdge]', 'pinned { node { title } }'],
    ['top: PostEdge', 'top { node { title } }'],
  ])('filters every field that leads to its nodes: %s', async (field, selection) => {
    const sdl = `interface Titled { title: String } type Post implements Titled { title: String }
      type PostEdge { node: Post }
      type PostPage { edges: [PostEdge] ${field} }
      type Query { posts: PostPage @canCan(action: "audit", subject: "Post") }`;
    const posts = () => ({ edges: [edge], items: [post], pinned: [edge], top: edge });
    const response = await askUnlessRefused(
      () => applyCanCan(build(sdl, { Query: { posts } })),
      allBut('audit', 'Post', { locked: true }),
      `{ posts { ${selection} } }`,
    );
    expect(JSON.stringify(response)).not.toContain('classified');
  });
});

describe('a second applyCanCan', () => {
  const resolvers = {
    Query: { secret: () => 'classified', post: () => ({ title: 'classified' }) },
  };

  it("keeps the checks of the first one's directive", async () => {
    const sdl = `directive @staff(action: String) on FIELD_DEFINITION
      directive @tenant(action: String) on FIELD_DEFINITION
      type Post { title: String }
      type Query { secret: String @staff(action: "read"), post: Post @tenant(action: "read") }`;
    const once = applyCanCan(build(sdl, resolvers), { directiveName: 'staff' });
    const response = await askUnlessRefused(
      () => applyCanCan(once, { directiveName: 'tenant' }),
      allBut('read', 'Query.secret'),
      '{ secret }',
    );
    expect(JSON.stringify(response)).not.toContain('classified');
  });

  it("keeps the first one's defaultAction", async () => {
    const sdl = 'type Post { title: String } type Query { secret: String, post: Post }';
    const once = applyCanCan(build(sdl, resolvers), { defaultAction: 'read' });
    const response = await askUnlessRefused(
      () => applyCanCan(once, { defaultAction: 'list' }),
      allBut('read', 'Post'),
      '{ post { title } }',
    );
    expect(JSON.stringify(response)).not.toContain('classified');
  });
});

describe('repeated directives', () => {
  const sdl = `type Post @canCan(action: "read") @canCan(action: "audit") { title: String }
    type Query { post: Post }`;
  const bare = (source) => parse(source, { noLocation: true });

  // graphql-tag and generated documents carry no locations.
  describe.each([
    ['text, definition first', () => [canCanTypeDefs, sdl]],
    ['text, definition last', () => [sdl, canCanTypeDefs]],
    ['no locations, definition first', () => [canCanTypeDefs, bare(sdl)]],
    ['no locations, definition last', () => [bare(sdl), canCanTypeDefs]],
  ])('%s', (_, typeDefs) => {
    it.each(['read', 'audit'])('keeps the check of %s', async (action) => {
      const resolvers = { Query: { post: () => ({ title: 'classified' }) } };
      const response = await askUnlessRefused(
        () => applyCanCan(makeExecutableSchema({ typeDefs: typeDefs(), resolvers })),
        allBut(action, 'Post'),
        '{ post { title } }',
      );
      expect(JSON.stringify(response)).not.toContain('classified');
    });
  });
});
