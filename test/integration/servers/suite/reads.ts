import { describe, expect, test } from 'vitest';
import { createBlog } from '../blog.js';
import { ask, post } from '../clients.js';

const ids = (...list) => list.map((id) => ({ id: String(id) }));
const forbidden = (...path) => [{ code: 'FORBIDDEN', path }];

export function describeReads(start) {
  describe('reads', () => {
    test('a denied object is null, or an error where it cannot be', async () => {
      const url = await start(createBlog());
      const nullable = '{ post(id: 2) { __typename } }';
      const required = '{ requiredPost(id: 2) { id } }';
      expect(await ask(url, 'ann', nullable)).toEqual({ data: { post: { __typename: 'Post' } } });
      expect(await ask(url, 'bob', nullable)).toEqual({ data: { post: null } });
      expect(await ask(url, 'ann', required)).toEqual({ data: { requiredPost: { id: '2' } } });
      expect(await ask(url, 'bob', required)).toEqual({
        data: null,
        errors: forbidden('requiredPost'),
      });
    });

    test('fields with no resolver of their own obey directives and attribute rules', async () => {
      const url = await start(createBlog());
      const query = `{ post(id: 1) { ...Money canDestroy author { name address: email } } }
        fragment Money on Post { revenue }`;
      const answer = (revenue, canDestroy, address) => ({
        data: { post: { revenue, canDestroy, author: { name: 'Ann', address } } },
      });
      expect(await ask(url, 'ann', query)).toEqual(answer(10, true, 'ann@example.com'));
      expect(await ask(url, 'bob', query)).toEqual(answer(null, false, null));
    });

    test('a denial reaches the client unmasked, and says nothing of the record', async () => {
      const url = await start(createBlog());
      const response = await post(url, 'bob', { query: '{ post(id: 1) { notes } }' });
      expect(response.status).toBe(200);
      const { data, errors } = await response.json();
      expect(data).toEqual({ post: null });
      expect(errors.map(({ message, extensions }) => ({ message, extensions }))).toEqual([
        { message: 'Not authorized to audit Post.notes.', extensions: { code: 'FORBIDDEN' } },
      ]);
    });

    test('arrays, promises and iterators lose their denied items', async () => {
      const url = await start(createBlog());
      const query = '{ posts { id } promised { id } generated { id } positions { id } }';
      expect(await ask(url, 'ann', query)).toEqual({
        data: {
          posts: ids(1, 2, 4),
          promised: [...ids(1, 2, 4), null],
          generated: ids(1, 2, 4),
          positions: [...ids(1, 2), null, ...ids(4)],
        },
      });
    });

    test('a member of a union is checked as its own type, which is resolved once', async () => {
      const blog = createBlog();
      const query = '{ search { ... on Post { id } ... on User { name email } } }';
      expect(await ask(await start(blog), null, query)).toEqual({
        data: { search: [{ id: '1' }, { name: 'Ann', email: null }] },
      });
      expect(blog.ran).toEqual(['type 1', 'type 2', 'type ann']);
    });

    test('an array is scoped and then paged', async () => {
      const url = await start(createBlog());
      const query = `query ($first: Int, $after: String) {
        paged(first: $first, after: $after) { totalCount edges { cursor node { id } } }
      }`;
      const { paged } = (await ask(url, 'bob', query, { first: 2 })).data;
      expect(paged.totalCount).toBe(3);
      expect(paged.edges.map(({ node }) => node)).toEqual(ids(1, 3));
      const next = await ask(url, 'bob', query, { first: 2, after: paged.edges[1].cursor });
      expect(next.data.paged.edges.map(({ node }) => node)).toEqual(ids(4));
      expect(await ask(url, 'bob', query, { first: -1 })).toEqual({
        data: null,
        errors: [{ code: 'BAD_USER_INPUT', path: ['paged'] }],
      });
    });

    test.each([
      ['cursor', [{ cursor: 'after 1' }, { cursor: 'after 4' }]],
      ['node { id }', ids(1, 4).map((node) => ({ node }))],
    ])('a finished connection loses denied edges whole: %s', async (selection, edges) => {
      const blog = createBlog();
      expect(await ask(await start(blog), null, `{ finished { edges { ${selection} } } }`)).toEqual(
        {
          data: { finished: { edges } },
        },
      );
      expect(blog.ran).toEqual(['node 1', 'node 2', 'node 3', 'node 4']);
    });

    test.each([
      ['{ posts(order: REVENUE) { id } }', undefined],
      ['query ($o: Order) { posts(order: $o) { id } }', { o: 'REVENUE' }],
      ['query ($o: Order = REVENUE) { posts(order: $o) { id } }', undefined],
      ['{ posts(filter: { or: { flagged: true } }) { id } }', undefined],
      ['query ($f: Boolean) { posts(filter: { or: [{ flagged: $f }] }) { id } }', { f: true }],
      ['query ($f: Filter) { posts(filter: $f) { id } }', { f: { or: [{ flagged: null }] } }],
    ])('a guarded input is found: %s', async (query, variables) => {
      const url = await start(createBlog());
      expect(await ask(url, 'admin', query, variables)).toEqual({
        data: { posts: ids(1, 2, 3, 4) },
      });
      expect(await ask(url, 'ann', query, variables)).toEqual({
        data: null,
        errors: forbidden('posts'),
      });
    });

    test.each([
      '{ posts(order: NEWEST, filter: { or: [{}] }) { id } }',
      'query ($f: Boolean = false) { posts(filter: { or: [{ flagged: $f }] }) { id } }',
    ])('a default is not a use: %s', async (query) => {
      expect(await ask(await start(createBlog()), null, query)).toEqual({
        data: { posts: ids(1, 4) },
      });
    });

    test('loads under a list are one batch', async () => {
      const blog = createBlog();
      expect(await ask(await start(blog), null, '{ posts { related(id: 4) } }')).toEqual({
        data: { posts: [{ related: '1 and News' }, { related: '4 and News' }] },
      });
      expect(blog.ran).toEqual(['load 4']);
    });

    test('AccessDenied from a resolver is a denial', async () => {
      const url = await start(createBlog());
      const query = '{ checkedInResolver }';
      expect(await ask(url, 'admin', query)).toEqual({ data: { checkedInResolver: 'Balanced' } });
      expect(await ask(url, 'ann', query)).toEqual({
        data: { checkedInResolver: null },
        errors: forbidden('checkedInResolver'),
      });
    });

    test.each([
      ['a rule that throws', 'ann', '{ it: broken { id } }'],
      ['a context with no ability', 'forgotten', '{ it: post(id: 1) { id } }'],
    ])('%s is an error with no data', async (_, user, query) => {
      const { data, errors } = await ask(await start(createBlog()), user, query);
      expect(data).toEqual({ it: null });
      expect(errors).toMatchObject([{ path: ['it'] }]);
      expect(errors[0].code).not.toBe('FORBIDDEN');
    });

    test('the handler masks a value', async () => {
      const url = await start(createBlog({ onUnauthorized: async ({ attribute }) => attribute }));
      expect(await ask(url, 'bob', '{ post(id: 1) { notes } }')).toEqual({
        data: { post: { notes: 'notes' } },
      });
    });
  });
}
