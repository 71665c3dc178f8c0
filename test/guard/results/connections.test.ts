// A connection that the resolver has finished is filtered by edge.
import { responsePathAsArray } from 'graphql';
import { applyCanCan, defineAbility } from 'graphql-cancan';
import { describe, expect, it, vi } from 'vitest';
import {
  allBut,
  everything,
  forbidden,
  guarded,
  nothing,
  only,
  run,
  runSync,
} from '../../support/graphql.js';

const posts = [1, 2, 3].map((id) => Object.freeze({ __typename: 'Post', id }));
const pageOf = (edges, more) => Object.freeze({ edges: Object.freeze(edges), ...more });
const finished = pageOf(
  posts.map((node) => Object.freeze({ cursor: `c${node.id}`, node })),
  { nodes: posts, totalCount: 3, top: posts[1] },
);
const notTwo = allBut('read', 'Post', { id: 2 });

function feed(
  { post = '@canCan(action: "read")', node = 'node: Post', link = '', page = '', field = '' },
  resolvers,
  options,
) {
  return guarded(
    `type Post ${post} { id: Int }
     type Link ${link} { cursor: String, ${node} }
     type Feed ${page} { edges: [Link], nodes: [Post], top: Post, totalCount: Int }
     type Query { feed: Feed ${field} }`,
    { Query: { feed: () => finished }, ...resolvers },
    options,
  );
}

const edges = (...ids) => ids.map((id) => ({ cursor: `c${id}`, node: { id } }));
const cursors = (...ids) => ids.map((id) => ({ cursor: `c${id}` }));
const nodes = (...ids) => ids.map((id) => id && { id });
const EDGES = '{ feed { edges { cursor node { id } } } }';
const ALL = '{ feed { edges { cursor node { id } } nodes { id } top { id } totalCount } }';

describe('a denied node', () => {
  it("takes its edge and cursor with it, and `nodes` agrees; the resolver's count stays", () => {
    const onUnauthorized = vi.fn();
    const schema = feed({}, {}, { onUnauthorized });
    expect(runSync(schema, everything, ALL)).toEqual({
      data: {
        feed: { edges: edges(1, 2, 3), nodes: nodes(1, 2, 3), top: { id: 2 }, totalCount: 3 },
      },
    });
    expect(runSync(schema, notTwo, ALL)).toEqual({
      data: { feed: { edges: edges(1, 3), nodes: nodes(1, 3), top: null, totalCount: 3 } },
    });
    expect(onUnauthorized.mock.calls).toMatchObject([[{ coordinate: 'Feed.top' }]]);
  });

  it('does so when no node is selected', () => {
    expect(runSync(feed({}), notTwo, '{ feed { edges { cursor } } }')).toEqual({
      data: { feed: { edges: cursors(1, 3) } },
    });
  });

  it('does so where the node is non-null and the rule is async', async () => {
    const ability = only('read', 'Post', async ({ id }) => id !== 2);
    expect(await run(feed({ node: 'node: Post!' }), ability, EDGES)).toEqual({
      data: { feed: { edges: edges(1, 3) } },
    });
  });

  it('keeps its edge under scope: false', () => {
    const schema = feed({ field: '@canCan(scope: false)' });
    expect(
      runSync(schema, notTwo, '{ feed { edges { cursor node { id } } nodes { id } } }'),
    ).toEqual({
      data: {
        feed: {
          edges: [...edges(1), { cursor: 'c2', node: null }, ...edges(3)],
          nodes: nodes(1, null, 3),
        },
      },
    });
  });
});

describe('other checks', () => {
  it('on the node field drop the edge', () => {
    const schema = feed({ post: '', node: 'node: Post @canCan(action: "follow")' });
    expect(runSync(schema, allBut('follow', 'Link', { cursor: 'c1' }), EDGES)).toEqual({
      data: { feed: { edges: edges(2, 3) } },
    });
  });

  it('on the edge type drop the edge, and bring attribute rules', () => {
    const ability = defineAbility(({ can, cannot }) => {
      can('read', 'Link', { cursor: ['c2', 'c3'] });
      cannot('read', 'Link', 'cursor', { cursor: 'c3' });
    });
    expect(runSync(feed({ post: '', link: '@canCan(action: "read")' }), ability, EDGES)).toEqual({
      data: { feed: { edges: [...edges(2), { cursor: null, node: { id: 3 } }] } },
    });
  });

  it('on the connection type deny the whole', () => {
    const schema = feed({ page: '@canCan(action: "list")' });
    expect(runSync(schema, notTwo, EDGES)).toEqual({ data: { feed: { edges: edges(1, 3) } } });
    expect(runSync(schema, allBut('list', 'Feed', { totalCount: 3 }), EDGES)).toEqual({
      data: { feed: null },
    });
  });

  it.each(['', '@canCan(action: "read")'])(
    "on the field's subject filter the nodes of Post %s",
    (post) => {
      const schema = feed({ post, field: '@canCan(action: "audit", subject: "Post")' });
      expect(runSync(schema, allBut('audit', 'Post', { id: 2 }), ALL)).toEqual({
        data: { feed: { edges: edges(1, 3), nodes: nodes(1, 3), top: null, totalCount: 3 } },
      });
      expect(runSync(schema, nothing, ALL)).toEqual({ data: { feed: null } });
    },
  );

  it("on a connection's own fields add to those of the field that returns it", () => {
    const schema = guarded(
      `type Post { id: Int } type Link { cursor: String, node: Post }
       type Feed {
         edges: [Link] @canCan(action: "list", subject: "Post")
         nodes: [Post] @canCan(scope: false)
       }
       type Query { feed: Feed @canCan(action: "audit", subject: "Post") }`,
      { Query: { feed: () => finished } },
    );
    const ability = defineAbility(({ can }) => {
      can('audit', 'Post', { id: [1, 2] });
      can('list', 'Post', { id: [2, 3] });
    });
    expect(runSync(schema, ability, '{ feed { edges { cursor } nodes { id } } }')).toEqual({
      data: { feed: { edges: cursors(2), nodes: nodes(1, 2, null) } },
    });
  });

  it('survive middleware between two calls of applyCanCan', () => {
    const once = feed({ field: '@canCan(action: "audit", subject: "Post")' });
    const field = once.getQueryType().getFields().feed;
    const { resolve } = field;
    field.resolve = (...args) => resolve(...args);
    expect(runSync(applyCanCan(once), allBut('audit', 'Post', { id: 2 }), EDGES)).toEqual({
      data: { feed: { edges: edges(1, 3) } },
    });
  });

  it('on a subject that is itself a connection demand every record', () => {
    const schema = guarded(
      `type Post { id: Int } type Link { node: Post } type Feed { edges: [Link], totalCount: Int }
       type Query { feed: Feed, feeds: Feeds @canCan(action: "audit", subject: "Feed") }
       type FeedLink { node: Feed } type Feeds { edges: [FeedLink] }`,
      { Query: { feeds: () => [finished] } },
    );
    const source = '{ feeds { edges { node { totalCount } } } }';
    expect(runSync(schema, everything, source)).toEqual({
      data: { feeds: { edges: [{ node: { totalCount: 3 } }] } },
    });
    expect(runSync(schema, only('audit', 'Feed', { totalCount: 3 }), source)).toMatchObject({
      data: { feeds: null },
      errors: [{ extensions: { code: 'FORBIDDEN' } }],
    });
  });

  it('do not pass between fields that return the same connection, or down to other fields', () => {
    const schema = guarded(
      `type Post { id: Int, related: Feed }
       type Link { node: Post, previous: Post }
       type Feed { edges: [Link] }
       type Query { audited: Feed @canCan(action: "audit", subject: "Post"), all: Feed }`,
      {
        Query: { audited: () => finished, all: () => finished },
        Post: { related: () => finished },
      },
    );
    const every = { edges: nodes(1, 2, 3).map((node) => ({ node })) };
    const source = `{ audited { edges { node { related { ...ids } } } } all { ...ids } }
      fragment ids on Feed { edges { node { id } } }`;
    expect(runSync(schema, only('audit', 'Post', { id: 1 }), source)).toEqual({
      data: { audited: { edges: [{ node: { related: every } }] }, all: every },
    });
  });
});

describe('a node with its own resolver', () => {
  const byId = pageOf([1, 2, 3].map((id) => ({ cursor: `c${id}`, id })));
  const withResolver = (node, parts = {}) =>
    feed(parts, { Query: { feed: () => byId }, Link: { node } });

  it('is judged by what that returns, and resolved once for all its aliases', async () => {
    const node = vi.fn(async ({ id }) => posts[id - 1]);
    expect(
      await run(withResolver(node), notTwo, '{ feed { edges { a: node { id } b: node { id } } } }'),
    ).toEqual({
      data: { feed: { edges: [1, 3].map((id) => ({ a: { id }, b: { id } })) } },
    });
    expect(node.mock.calls.map(([edge]) => edge)).toEqual(byId.edges);
  });

  it('is not resolved ahead where nothing could deny it', () => {
    const node = vi.fn();
    const schema = withResolver(node, { post: '', page: '@canCan(action: "list")' });
    expect(runSync(schema, everything, '{ feed { edges { cursor } } }')).toEqual({
      data: { feed: { edges: cursors(1, 2, 3) } },
    });
    expect(node).not.toHaveBeenCalled();
  });

  it.each([
    ['cursor', [[undefined, 'Field', 'node']]],
    [
      'cursor a: node { id } ... { b: node { id } } ...c ...c',
      ['a', 'b', 'c'].map((alias) => [alias, 'Field', 'node']),
    ],
  ])('gets the info of a node field for { %s }', (selection, fieldNodes) => {
    const node = vi.fn(() => posts[0]);
    const fragment = selection.includes('...c') ? 'fragment c on Link { c: node { id } }' : '';
    runSync(withResolver(node), everything, `{ feed { edges { ${selection} } } } ${fragment}`);
    const [, args, , info] = node.mock.calls[1];
    expect(args).toEqual({});
    expect(`${info.parentType}.${info.fieldName}: ${info.returnType}`).toBe('Link.node: Post');
    expect(responsePathAsArray(info.path)).toEqual(['feed', 'edges', 1, 'node']);
    expect(
      info.fieldNodes.map(({ alias, kind, name }) => [alias?.value, kind, name.value]),
    ).toEqual(fieldNodes);
  });

  it('is checked for each selection if it takes arguments', () => {
    const schema = withResolver(({ id }, { shift }) => posts[(id - 1 + shift) % 3], {
      node: 'node(shift: Int = 0): Post',
    });
    expect(
      runSync(schema, notTwo, '{ feed { edges { a: node { id } b: node(shift: 1) { id } } } }'),
    ).toEqual({
      data: {
        feed: {
          edges: [
            { a: { id: 1 }, b: null },
            { a: { id: 3 }, b: { id: 1 } },
          ],
        },
      },
    });
    expect(runSync(schema, notTwo, '{ feed { edges { cursor node(shift: 1) { id } } } }')).toEqual({
      data: {
        feed: {
          edges: [
            { cursor: 'c2', node: { id: 3 } },
            { cursor: 'c3', node: { id: 1 } },
          ],
        },
      },
    });
  });

  it.each([
    [
      'throws',
      (error) => {
        throw error;
      },
    ],
    ['returns an error', (error) => error],
  ])('fails its edge, cursor included, if it %s', (_, fail) => {
    const node = ({ id }) => (id === 2 ? fail(new Error('No connection.')) : posts[id - 1]);
    expect(runSync(withResolver(node), everything, EDGES)).toEqual({
      data: { feed: { edges: [...edges(1), null, ...edges(3)] } },
      errors: [{ message: 'No connection.', path: ['feed', 'edges', 1] }],
    });
  });
});

describe('the shape', () => {
  it('keeps null edges, null nodes and a null connection', () => {
    const returning = (value) => feed({}, { Query: { feed: () => value } });
    expect(runSync(returning(pageOf([null, { cursor: 'c', node: null }])), nothing, EDGES)).toEqual(
      {
        data: { feed: { edges: [null, { cursor: 'c', node: null }] } },
      },
    );
    expect(runSync(returning(null), nothing, EDGES)).toEqual({ data: { feed: null } });
  });

  it('is finished if it has edges, even where it can be iterated', () => {
    const iterable = Object.assign([posts[0]], finished);
    expect(runSync(feed({}, { Query: { feed: () => iterable } }), notTwo, EDGES)).toEqual({
      data: { feed: { edges: edges(1, 3) } },
    });
  });

  it.each([
    ['type PostEdge { cursor: String, post: Post }', 'edges: [PostEdge]', [{ cursor: 'c2' }]],
    ['type PostEdge { cursor: String, node: [Post] }', 'edges: [PostEdge]', [{ cursor: 'c2' }]],
    ['type PostEdge { cursor: String, node: Post }', 'edges: PostEdge', { cursor: 'c2' }],
  ])('is never known by name: %s with %s', (edge, field, value) => {
    const withNodes = (each) => ({ ...each, node: posts[1], post: posts[1] });
    const schema = guarded(
      `type Post @canCan(action: "read") { id: Int } ${edge}
       type PostConnection { ${field} } type Query { feed: PostConnection }`,
      {
        Query: {
          feed: () => ({ edges: Array.isArray(value) ? value.map(withNodes) : withNodes(value) }),
        },
      },
    );
    expect(runSync(schema, notTwo, '{ feed { edges { cursor } } }')).toEqual({
      data: { feed: { edges: value } },
    });
  });

  it("hands the user's own connection and edges to every resolver and isTypeOf", () => {
    const seen = new Set();
    const spy = (answer) => (value) => (seen.add(value), answer(value));
    const schema = feed(
      { field: '@canCan(action: "audit", subject: "Post")' },
      {
        Feed: {
          __isTypeOf: spy(() => true),
          edges: spy((page) => page.edges),
          totalCount: spy(() => 3),
        },
        Link: { __isTypeOf: spy(() => true), cursor: spy((edge) => edge.cursor) },
      },
    );
    expect(runSync(schema, notTwo, '{ feed { totalCount edges { cursor } } }')).toEqual({
      data: { feed: { totalCount: 3, edges: cursors(1, 3) } },
    });
    expect([...seen]).toEqual([finished, finished.edges[0], finished.edges[2]]);
  });

  it('may have abstract edges, whose type is resolved once', () => {
    const __resolveType = vi.fn(() => 'Link');
    const schema = guarded(
      `type Post @canCan(action: "read") { id: Int }
       interface Edge { cursor: String, node: Post }
       type Link implements Edge { cursor: String, node: Post }
       type Feed { edges: [Edge] } type Query { feed: Feed }`,
      { Query: { feed: () => finished }, Edge: { __resolveType } },
    );
    expect(runSync(schema, notTwo, EDGES)).toEqual({ data: { feed: { edges: edges(1, 3) } } });
    expect(__resolveType.mock.calls.map(([edge]) => edge)).toEqual(finished.edges);
  });

  it('is filtered when it is returned as a union or in a list', () => {
    const schema = guarded(
      `type Post @canCan(action: "read") { id: Int }
       type Link { cursor: String, node: Post } type Feed { edges: [Link] }
       union Result = Feed
       type Query { result: Result, feeds: [Feed] }`,
      {
        Query: { result: () => finished, feeds: () => [finished] },
        Result: { __resolveType: () => 'Feed' },
      },
    );
    const source =
      '{ result { ...page } feeds { ...page } } fragment page on Feed { edges { cursor } }';
    expect(runSync(schema, notTwo, source)).toEqual({
      data: { result: { edges: cursors(1, 3) }, feeds: [{ edges: cursors(1, 3) }] },
    });
  });

  it('still checks the node of an edge that is returned alone', () => {
    const schema = guarded(
      `type Post @canCan(action: "read") { id: Int }
       type Link { node: Post! } type Feed { edges: [Link] }
       type Query { feed: Feed, edge: Link }`,
      { Query: { edge: () => finished.edges[1] } },
    );
    const source = '{ edge { node { id } } }';
    expect(runSync(schema, everything, source)).toEqual({ data: { edge: { node: { id: 2 } } } });
    expect(runSync(schema, notTwo, source)).toEqual({
      data: { edge: null },
      errors: [forbidden('read Post', 'edge', 'node')],
    });
  });
});

describe("a connection with another way to its nodes, under a field's subject", () => {
  it.each([
    ['Feed', 'pinned: [Link]', 'pinned { node { id } }'],
    ['Feed', 'items: [Item]', 'items { ... on Post { id } }'],
  ])('demands every record: %s.%s', (_, field, selection) => {
    const schema = guarded(
      `type Post { id: Int } union Item = Post type Link { node: Post }
       type Feed { edges: [Link], ${field} }
       type Query { feed: Feed @canCan(action: "audit", subject: "Post") }`,
      { Query: { feed: () => ({ pinned: finished.edges, items: posts }) } },
    );
    const source = `{ feed { ${selection} } }`;
    expect(Object.values(runSync(schema, everything, source).data.feed)[0]).toHaveLength(3);
    expect(runSync(schema, allBut('audit', 'Post', { id: 2 }), source)).toMatchObject({
      data: { feed: null },
      errors: [{ extensions: { code: 'FORBIDDEN' } }],
    });
  });
});

describe('a connection that the guard has paged', () => {
  const feed = (directive, resolvers) =>
    guarded(
      `type Post @canCan(action: "read") { id: Int }
       type Edge { cursor: String, node: Post }
       type Feed { edges: [Edge] }
       type Query { feed: Feed ${directive} }`,
      { Query: { feed: () => posts }, ...resolvers },
    );
  const ask = async (schema, selection) =>
    (await run(schema, allBut('read', 'Post', { id: 2 }), `{ feed { edges { ${selection} } } }`))
      .data.feed.edges;

  it('vouches for no edge that a resolver adds', async () => {
    const edges = (page) => [page.edges[0], { cursor: 'secret', node: posts[1] }];
    expect(await ask(feed('', { Feed: { edges } }), 'cursor')).toEqual([
      { cursor: btoa('offset:0') },
    ]);
  });

  it('keeps the place of a denied node with scope: false', async () => {
    expect(await ask(feed('@canCan(scope: false)'), 'node { id }')).toEqual([
      { node: { id: 1 } },
      { node: null },
      { node: { id: 3 } },
    ]);
  });
});

it('a check on edges must hold for every record if another field leads to them', async () => {
  const schema = guarded(
    `type Post @canCan(action: "read") { id: Int }
     type Edge { node: Post }
     type Feed { edges: [Edge] @canCan(action: "edit", subject: "Post"), best: Edge }
     type Query { feed: Feed }`,
    { Query: { feed: () => ({ edges: [{ node: posts[0] }] }) } },
  );
  expect(
    await run(schema, allBut('edit', 'Post', { id: 2 }), '{ feed { edges { node { id } } } }'),
  ).toMatchObject({
    data: { feed: { edges: null } },
    errors: [{ message: expect.stringContaining('on some Post records only') }],
  });
});
