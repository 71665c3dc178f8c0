import { addResolversToSchema, mergeSchemas } from '@graphql-tools/schema';
import { defaultFieldResolver, GraphQLSchema, parse, subscribe } from 'graphql';
import { applyCanCan, defineAbility } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import { guarded, plain, run, unguarded } from '../../support/graphql.js';

const TYPES = `
  type Post @canCan(action: "read") { id: Int }
  type Edge { cursor: String, node: Post }
  type Posts { edges: [Edge], nodes: [Post], label: String }`;
const SDL = `${TYPES}
  type Query { posts: Posts @canCan(action: "review", subject: "Post") }
  type Subscription { added: Post }`;
const posts = [
  { id: 1, readable: true, reviewable: true },
  { id: 2, readable: false, reviewable: true },
  { id: 3, readable: true, reviewable: false },
];
const edges = posts.map((node) => Object.freeze({ cursor: `c${node.id}`, node }));
const connection = Object.freeze({ edges, nodes: posts, label: 'All' });
class Added {
  #post;
  constructor(post) {
    this.#post = post;
  }
  get added() {
    return this.#post;
  }
  id() {
    return this.#post.id;
  }
}
const resolvers = {
  Query: { posts: () => connection },
  Subscription: {
    added: {
      async *subscribe() {
        yield* [new Added(posts[1]), new Added(posts[0])];
      },
    },
  },
};
const ability = defineAbility(({ can }) => {
  can('read', 'Post', { readable: true });
  can('review', 'Post', { reviewable: true });
});

function around(schema, coordinates, middleware) {
  const wrapped = {};
  for (const [type, name] of coordinates.map((each) => each.split('.'))) {
    const { resolve = defaultFieldResolver } = schema.getType(type).getFields()[name];
    (wrapped[type] ??= {})[name] = { resolve: (...args) => middleware(resolve, ...args) };
  }
  return addResolversToSchema({ schema, resolvers: wrapped });
}
const passOn = (resolve, ...args) => resolve(...args);

const QUERY = '{ posts { label edges { cursor node { id } } nodes { id } } }';
const FILTERED = {
  data: { posts: { label: 'All', edges: [{ cursor: 'c1', node: { id: 1 } }], nodes: [{ id: 1 }] } },
};
const ALL = [
  'Query.posts',
  'Posts.edges',
  'Posts.nodes',
  'Posts.label',
  'Edge.cursor',
  'Edge.node',
];

async function events(schema) {
  const document = parse('subscription { added { id } }');
  const received = [];
  for await (const each of await subscribe({ schema, document, contextValue: { ability } }))
    received.push(plain(each));
  return received;
}

describe('middleware outside the guard', () => {
  it("sees the resolver's own connection and edges", async () => {
    const parents = new Set();
    const schema = around(guarded(SDL, resolvers), ALL.slice(1), (resolve, parent, ...rest) => {
      parents.add(parent);
      return resolve(parent, ...rest);
    });
    expect(await run(schema, ability, QUERY)).toEqual(FILTERED);
    expect([...parents].map((each) => [connection, ...edges].indexOf(each))).toEqual([0, 1]);
  });

  it.each([
    ['parents', (resolve, parent, ...rest) => resolve({ ...parent }, ...rest)],
    ['results', async (...args) => structuredClone(await passOn(...args))],
    [
      'contexts',
      (resolve, parent, args, context, info) => resolve(parent, args, { ...context }, info),
    ],
  ])('may copy %s, and loses no check', async (_, middleware) => {
    expect(await run(around(guarded(SDL, resolvers), ALL, middleware), ability, QUERY)).toEqual(
      FILTERED,
    );
  });

  it('can read an event as its payload', async () => {
    const seen = [];
    const schema = around(
      guarded(SDL, resolvers),
      ['Subscription.added'],
      (resolve, event, ...rest) => {
        seen.push([event instanceof Added, event.added, event.id()]);
        return resolve({ ...event }, ...rest);
      },
    );
    expect(await events(schema)).toEqual([{ data: { added: { id: 1 } } }]);
    expect(seen).toEqual([[true, posts[0], 1]]);
  });
});

describe('middleware between two guards', () => {
  it('leaves a denied event out', async () => {
    const schema = applyCanCan(around(guarded(SDL, resolvers), ['Subscription.added'], passOn));
    expect(await events(schema)).toEqual([{ data: { added: { id: 1 } } }]);
  });

  it.each([...ALL.map((each) => [each]), ALL].map((each) => [each]))(
    'on %j drops denied edges',
    async (coordinates) => {
      const schema = applyCanCan(around(guarded(SDL, resolvers), coordinates, passOn));
      expect(await run(schema, ability, QUERY)).toEqual(FILTERED);
    },
  );
});

it("a field's action reaches edges that another schema's guard serves", async () => {
  const other = guarded(`${TYPES} type Query { others: Posts }`);
  const own = guarded(SDL, resolvers);
  for (const schemas of [
    [own, other],
    [other, own],
  ]) {
    const merged = mergeSchemas({ schemas });
    expect(await run(merged, ability, QUERY)).toEqual(FILTERED);
    const rebuilt = new GraphQLSchema({ ...merged.toConfig(), extensions: {} });
    expect(await run(rebuilt, ability, QUERY)).toEqual(FILTERED);
  }
});

it.each([
  ['the same types', `${TYPES} type Query { others: Posts }`],
  ['other types', 'type Query { count: Int @canCan(action: "count") }'],
])("a subscription's action reaches its edges, merged with a schema of %s", async (_, sdl) => {
  const own = guarded(
    `${TYPES} type Query { post: Post }
     type Subscription { posts: Posts @canCan(action: "review", subject: "Post") }`,
    {
      Subscription: {
        posts: {
          async *subscribe() {
            yield* [{ posts: connection }, { posts: connection }];
          },
        },
      },
    },
  );
  const events = await subscribe({
    schema: mergeSchemas({ schemas: [own, guarded(sdl)] }),
    document: parse(`subscription ${QUERY}`),
    contextValue: { ability },
  });
  const received = [];
  for await (const event of events) received.push(plain(event));
  expect(received).toEqual([FILTERED, FILTERED]);
});

describe('a connection with no check on it', () => {
  const TAGS = `${TYPES}
    type Tag { name: String }
    type TagEdge { cursor: String, node: Tag }
    type Tags { edges: [TagEdge], totalCount: Int }
    type Query { post: Post, tags(first: Int, after: String): Tags }`;
  const tags = [{ name: 'a' }, { name: 'b' }];
  const toEdges = (rows) => rows.map((node) => ({ cursor: node.name, node }));
  const source = '{ tags(first: 2000, after: "a") { totalCount edges { cursor node { name } } } }';

  it.each([
    [
      'its own resolvers',
      { Query: { tags: () => tags }, Tags: { edges: toEdges, totalCount: (rows) => rows.length } },
    ],
    ['a finished value', { Query: { tags: () => ({ edges: toEdges(tags), totalCount: 2 }) } }],
  ])('answers as it does unguarded, with %s', async (_, own) => {
    const expected = await run(unguarded(TAGS, own), ability, source);
    expect(expected.data.tags.totalCount).toBe(2);
    expect(await run(guarded(TAGS, own), ability, source)).toEqual(expected);
  });

  it('is paged if it has no resolver for its edges', async () => {
    const schema = guarded(TAGS, { Query: { tags: () => tags } });
    expect(
      await run(schema, ability, '{ tags(first: 1) { totalCount edges { node { name } } } }'),
    ).toEqual({
      data: { tags: { totalCount: 2, edges: [{ node: { name: 'a' } }] } },
    });
  });
});
