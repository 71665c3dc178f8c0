// An array in a connection's place is scoped first and paged after.
import { describe, expect, it, vi } from 'vitest';
import { allBut, everything, guarded, nothing, only, run, runSync } from '../../support/graphql.js';

const rows = Object.freeze(
  Array.from({ length: 10 }, (_, id) =>
    Object.freeze({ __typename: 'Post', id, odd: id % 2 === 1 }),
  ),
);
const odd = only('manage', 'Post', { odd: true });

function feed(
  posts = () => rows,
  { field = '', node = 'Post', size = 'Int', resolvers, ...options } = {},
) {
  return guarded(
    `scalar Any
     type Post @canCan(action: "read") { id: Int }
     type Tag { id: Int }
     union Item = Post | Tag
     type Link { cursor: String, node: ${node} }
     type PageInfo { hasPreviousPage: Boolean, hasNextPage: Boolean, startCursor: String, endCursor: String }
     type Feed { edges: [Link], nodes: [${node}], pageInfo: PageInfo, totalCount: Int }
     type Query { posts(first: ${size}, last: ${size}, after: Any, before: Any): Feed ${field} }`,
    { Query: { posts }, ...resolvers },
    options,
  );
}

const schema = feed();
const cursors = runSync(schema, odd, '{ posts { edges { cursor } } }').data.posts.edges.map(
  ({ cursor }) => cursor,
);
/** `@3` stands for the cursor of post 3, as someone who reads the odd posts gets it. */
const withCursors = (args) => args.replace(/@(\d)/g, (_, id) => `"${cursors[(id - 1) / 2]}"`);
const nodes = (...ids) => ids.map((id) => (id === null ? null : { id }));
const badInput = (message) => ({
  data: { posts: null },
  errors: [{ message, path: ['posts'], extensions: { code: 'BAD_USER_INPUT' } }],
});

describe('pages are full, and count permitted rows only', () => {
  it.each([
    ['first: null, last: null, after: null, before: null', [1, 3, 5, 7, 9], false, false],
    ['first: 2', [1, 3], false, true],
    ['first: 5', [1, 3, 5, 7, 9], false, false],
    ['first: 0', [], false, true],
    ['first: 2, after: @1', [3, 5], true, true],
    ['first: 2, after: @7', [9], true, false],
    ['after: @9', [], true, false],
    ['last: 2', [7, 9], true, false],
    ['last: 9', [1, 3, 5, 7, 9], false, false],
    ['last: 0', [], true, false],
    ['last: 2, before: @7', [3, 5], true, true],
    ['last: 2, before: @3', [1], false, true],
    ['last: 3, after: @5', [7, 9], true, false],
    ['before: @1', [], false, true],
    ['after: @1, before: @7', [3, 5], true, true],
    ['after: @5, before: @3', [], true, true],
    ['first: 3, last: 2', [3, 5], true, true],
    ['first: 9, last: 2', [7, 9], true, false],
  ])('%s', (args, ids, hasPreviousPage, hasNextPage) => {
    const edges = ids.map((id) => ({ cursor: cursors[(id - 1) / 2], node: { id } }));
    const source = `{ posts(${withCursors(args)}) {
      edges { cursor node { id } } nodes { id } totalCount
      pageInfo { hasPreviousPage hasNextPage startCursor endCursor }
    } }`;
    const [startCursor = null, endCursor = null] = [edges[0]?.cursor, edges.at(-1)?.cursor];
    expect(runSync(schema, odd, source)).toEqual({
      data: {
        posts: {
          edges,
          nodes: nodes(...ids),
          totalCount: 5,
          pageInfo: { hasPreviousPage, hasNextPage, startCursor, endCursor },
        },
      },
    });
  });

  it('gives cursors that say nothing of the denied rows', () => {
    const source = '{ posts { edges { cursor } } }';
    const withoutEven = feed(() => rows.filter((row) => row.odd));
    expect(runSync(schema, odd, source)).toEqual(runSync(withoutEven, everything, source));
    expect(new Set(cursors).size).toBe(5);
  });

  it('gives an empty page to someone who may read nothing', () => {
    expect(runSync(schema, nothing, '{ posts(last: 1) { nodes { id } totalCount } }')).toEqual({
      data: { posts: { nodes: [], totalCount: 0 } },
    });
  });

  it('follows its own cursors past ten rows', () => {
    const long = feed(() => Array.from({ length: 13 }, (_, id) => ({ id })));
    const { data } = runSync(long, everything, '{ posts(first: 12) { pageInfo { endCursor } } }');
    expect(
      runSync(
        long,
        everything,
        `{ posts(after: "${data.posts.pageInfo.endCursor}") { nodes { id } } }`,
      ),
    ).toEqual({
      data: { posts: { nodes: nodes(12) } },
    });
  });

  it('gives each row its own cursor, however far the page is', () => {
    const long = feed(() => Array.from({ length: 1002 }, (_, id) => ({ id })));
    const source = '{ posts(last: 4) { edges { cursor } } }';
    const edges = [998, 999, 1000, 1001].map((at) => ({ cursor: btoa(`offset:${at}`) }));
    expect(runSync(long, everything, source).data.posts.edges).toEqual(edges);
    expect(runSync(long, everything, source).data.posts.edges).toEqual(edges);
  });
});

describe('the rows', () => {
  const source = '{ posts(first: 2) { nodes { id } totalCount } }';
  const page = (totalCount, ...ids) => ({ data: { posts: { nodes: nodes(...ids), totalCount } } });

  it.each([
    ['a Set', () => new Set(rows)],
    ['an iterator', () => rows.values()],
    ['promises', async () => rows.map(async (row) => row)],
  ])('may be %s, under an async rule', async (_, posts) => {
    const ability = only('read', 'Post', async (row) => row.odd);
    expect(await run(feed(posts), ability, source)).toEqual(page(5, 1, 3));
  });

  it('keep a null', () => {
    expect(
      runSync(
        feed(() => [rows[0], null, rows[1]]),
        odd,
        source,
      ),
    ).toEqual(page(2, null, 1));
  });

  it("are filtered by the field's action too", () => {
    const audited = feed(undefined, { field: '@canCan(action: "audit", subject: "Post")' });
    expect(runSync(audited, allBut('audit', 'Post', { id: 0 }), source)).toEqual(page(9, 1, 2));
  });

  it('keep their positions under scope: false', () => {
    expect(runSync(feed(undefined, { field: '@canCan(scope: false)' }), odd, source)).toEqual(
      page(10, null, 1),
    );
  });

  it('are paged, with no ability, where the type is unguarded', () => {
    expect(runSync(feed(undefined, { node: 'Tag' }), undefined, source)).toEqual(page(10, 0, 1));
  });

  it('go through the node resolver where the type is unguarded', () => {
    const lazy = feed(() => [() => ({ id: 1 })], { node: 'Tag' });
    expect(runSync(lazy, nothing, '{ posts { edges { node { id } } } }')).toEqual({
      data: { posts: { edges: [{ node: { id: 1 } }] } },
    });
  });

  it('are each checked and typed once, however often they are selected', () => {
    const isOdd = vi.fn((row) => row.odd);
    const __resolveType = vi.fn(() => 'Post');
    const items = feed(undefined, { node: 'Item', resolvers: { Item: { __resolveType } } });
    const query = '{ posts(first: 1) { nodes { __typename } edges { node { __typename } } } }';
    expect(runSync(items, only('read', 'Post', isOdd), query)).toEqual({
      data: {
        posts: { nodes: [{ __typename: 'Post' }], edges: [{ node: { __typename: 'Post' } }] },
      },
    });
    expect(isOdd).toHaveBeenCalledTimes(10);
    expect(__resolveType).toHaveBeenCalledTimes(10);
  });

  it('are checked once in any order, and vouch for no row that is put among them', () => {
    const isOdd = vi.fn((row) => row.odd);
    const edges = (page) => {
      page.nodes.push(rows[2]);
      return [...page.edges, { node: rows[2] }].reverse();
    };
    const mixed = feed(undefined, { resolvers: { Feed: { edges } } });
    const query = '{ posts(first: 3) { edges { node { id } } } }';
    expect(runSync(mixed, only('read', 'Post', isOdd), query)).toEqual({
      data: { posts: { edges: nodes(5, 3, 1).map((node) => ({ node })) } },
    });
    expect(isOdd).toHaveBeenCalledTimes(rows.length + 1);
  });

  it.each([
    ['node', 'edges { node { id } }', { edges: [{ node: { id: 1 } }] }],
    ['edges', 'edges { cursor }', { edges: [{ cursor: btoa('offset:1') }] }],
    ['nodes', 'nodes { id }', { nodes: nodes(1) }],
  ])('are still asked the check that the field %s adds', (place, selection, posts) => {
    const on = (field) => (field === place ? '@canCan(action: "audit", subject: "Post")' : '');
    const audited = guarded(
      `type Post @canCan(action: "read") { id: Int }
       type Link { cursor: String, node: Post ${on('node')} }
       type Feed { edges: [Link] ${on('edges')}, nodes: [Post] ${on('nodes')} }
       type Query { posts(first: Int): Feed }`,
      { Query: { posts: () => rows } },
    );
    const query = `{ posts(first: 2) { ${selection} } }`;
    expect(runSync(audited, allBut('audit', 'Post', { id: 0 }), query)).toEqual({
      data: { posts },
    });
  });

  it('do not vouch for a node that is put on their edge later', () => {
    const cursor = (edge) => void (edge.node = rows[2]);
    const swapped = feed(undefined, { resolvers: { Link: { cursor } } });
    const query = '{ posts(first: 1) { edges { cursor node { id } } } }';
    expect(runSync(swapped, odd, query).data.posts.edges).toEqual([{ cursor: null, node: null }]);
  });

  it('do not vouch for another object that a node resolver returns', () => {
    const resolvers = { Link: { node: ({ node }) => rows[node.id === 1 ? 2 : node.id] } };
    expect(
      runSync(feed(undefined, { resolvers }), odd, '{ posts(first: 2) { edges { node { id } } } }'),
    ).toEqual({
      data: { posts: { edges: [{ node: { id: 3 } }] } },
    });
  });

  it.each([
    ['an error among them', [rows[1], new Error('Broken.')], 'Broken.'],
    [
      'a row that cannot be judged',
      [rows[1], { id: 2 }],
      'Cannot check "odd" for rule 1 (can manage Post): it is undefined on the record. Load or select it.',
    ],
    [
      'a stream',
      (async function* () {})(),
      'Query.posts cannot page a stream. Return an array, a query or a connection.',
    ],
  ])('fail the page for %s', (_, value, message) => {
    expect(
      runSync(
        feed(() => value),
        odd,
        source,
      ),
    ).toEqual({
      data: { posts: null },
      errors: [{ message, path: ['posts'] }],
    });
  });
});

describe('sizes', () => {
  it.each(['first', 'last'])(
    '%s may reach maxPageSize, and is refused past it before the resolver',
    (name) => {
      const posts = vi.fn(() => rows);
      const small = feed(posts, { maxPageSize: 3, size: 'Any' });
      const ask = (size) =>
        runSync(small, everything, `{ posts(${name}: ${size}) { nodes { id } } }`);
      for (const size of ['4', '-1', '1.5', '"2"']) {
        expect(ask(size)).toEqual(
          badInput(`Query.posts(${name}:) must be a whole number from 0 to 3.`),
        );
      }
      expect(posts).not.toHaveBeenCalled();
      expect(ask(3).data.posts.nodes).toHaveLength(3);
    },
  );

  it('are limited for a finished connection too, to 1,000 by default', () => {
    const finished = feed(() => ({ edges: [] }));
    const ask = (size) =>
      runSync(finished, odd, `{ posts(first: ${size}, after: "its own") { edges { cursor } } }`);
    expect(ask(1000)).toEqual({ data: { posts: { edges: [] } } });
    expect(ask(1001)).toEqual(
      badInput('Query.posts(first:) must be a whole number from 0 to 1000.'),
    );
  });

  it('are read before the ability is built', () => {
    const ability = vi.fn(() => odd);
    expect(
      runSync(feed(undefined, { ability }), odd, '{ posts(first: -1) { totalCount } }'),
    ).toEqual(badInput('Query.posts(first:) must be a whole number from 0 to 1000.'));
    expect(ability).not.toHaveBeenCalled();
  });

  it('default to maxPageSize', () => {
    const small = feed(undefined, { maxPageSize: 2 });
    expect(
      runSync(
        small,
        odd,
        '{ posts { nodes { id } pageInfo { hasNextPage } } end: posts(last: 1) { nodes { id } } }',
      ),
    ).toEqual({
      data: {
        posts: { nodes: nodes(1, 3), pageInfo: { hasNextPage: true } },
        end: { nodes: nodes(9) },
      },
    });
  });
});

describe.each(['after', 'before'])('%s', (name) => {
  const forged = ['offset:-1', 'offset:', 'offset:1x', 'xoffset:1', 'offset:1234567890'].map(btoa);

  it.each(['', 'not base64!', 7, [cursors[0]], ...forged].map((cursor) => [cursor]))(
    'refuses %j',
    (cursor) => {
      expect(
        runSync(schema, odd, `{ posts(${name}: ${JSON.stringify(cursor)}) { totalCount } }`),
      ).toEqual(
        badInput(
          `Query.posts(${name}:) is not a cursor of this connection. Pass one that an edge or pageInfo gave.`,
        ),
      );
    },
  );
});
