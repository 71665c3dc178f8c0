import { describe, expect, test } from 'vitest';
import { createBlog, liveAbility } from '../blog.js';
import { ask, post, tidy } from '../clients.js';
import { describeReads } from './reads.js';

/** What every server must do with queries and mutations. `start(blog)` gives an endpoint. */
export function describeRequests(start) {
  describeReads(start);

  describe('writes', () => {
    test('only the permitted mutation runs, and a hidden record looks missing', async () => {
      const blog = createBlog();
      const query = `mutation {
        mine: deletePost(id: 2) theirs: deletePost(id: 4)
        hidden: deletePost(id: 3) missing: deletePost(id: 9)
      }`;
      expect(await ask(await start(blog), 'ann', query)).toEqual({
        data: { mine: 'deleted Ann’s draft', theirs: null, hidden: null, missing: null },
        errors: [
          { code: 'FORBIDDEN', path: ['theirs'] },
          { code: 'NOT_FOUND', path: ['hidden'] },
          { code: 'NOT_FOUND', path: ['missing'] },
        ],
      });
      expect(blog.ran).toEqual(['load 2', 'deleted Ann’s draft', 'load 4', 'load 3', 'load 9']);
    });

    test('a built record is checked, and keeps nothing of the last request', async () => {
      const blog = createBlog();
      const url = await start(blog);
      const own = 'mutation { createPost(input: { title: "Hi" }) }';
      await ask(url, 'ann', own);
      await ask(url, 'bob', own);
      expect(
        await ask(url, 'bob', 'mutation ($input: PostInput!) { createPost(input: $input) }', {
          input: { title: 'Forged', authorId: 'ann' },
        }),
      ).toEqual({
        data: { createPost: null },
        errors: [{ code: 'FORBIDDEN', path: ['createPost'] }],
      });
      expect(blog.ran).toEqual(['created Hi for ann', 'created Hi for bob']);
    });

    test('a permission lost in one mutation field is gone in the next', async () => {
      const query = 'mutation { before: deletePost(id: 1) leave after: deletePost(id: 2) }';
      expect(await ask(await start(createBlog(liveAbility)), 'ann', query)).toEqual({
        data: { before: 'deleted Hello', leave: true, after: null },
        errors: [{ code: 'NOT_FOUND', path: ['after'] }],
      });
    });
  });

  describe('contexts', () => {
    const titles = { ann: 'Ann’s draft', bob: 'Bob’s draft' };

    test.each([
      ['context.ability', {}],
      ['the ability option', liveAbility],
    ])('users who send one query at once get their own answers: %s', async (_, options) => {
      const url = await start(createBlog(options));
      const senders = Array.from({ length: 20 }, (_, index) => (index % 2 ? 'ann' : 'bob'));
      const answers = await Promise.all(senders.map((u) => ask(url, u, '{ promised { title } }')));
      expect(answers).toEqual(
        senders.map((user) => ({
          data: {
            promised: [{ title: 'Hello' }, { title: titles[user] }, { title: 'News' }, null],
          },
        })),
      );
    });

    test('each operation of a batch is checked', async () => {
      const batch = [
        '{ post(id: 2) { title } }',
        'mutation { deletePost(id: 4) }',
        '{ post(id: 3) { title } }',
      ].map((query) => ({ query }));
      const response = await post(await start(createBlog()), 'ann', batch);
      expect((await response.json()).map(tidy)).toEqual([
        { data: { post: { title: titles.ann } } },
        { data: { deletePost: null }, errors: [{ code: 'FORBIDDEN', path: ['deletePost'] }] },
        { data: { post: null } },
      ]);
    });
  });

  describe('debug', () => {
    const query = '{ post(id: 1) { author { email } } }';
    const data = { post: { author: { email: null } } };

    test('is off by default', async () => {
      expect(await ask(await start(createBlog()), null, query)).toEqual({ data });
    });

    test('explains a silent null, in the response that it belongs to', async () => {
      const batch = [{ query }, { query: '{ post(id: 1) { id } }' }];
      const url = await start(createBlog({ debug: true }));
      const denial = expect.objectContaining({
        coordinate: 'User.email',
        path: ['post', 'author', 'email'],
        reason: 'Addresses are private.',
        rule: expect.stringContaining('cannot'),
      });
      const explained = { data, extensions: { canCan: { denials: [denial], omitted: 0 } } };
      expect(await ask(url, null, query)).toEqual(explained);
      expect(await (await post(url, null, batch)).json()).toEqual([
        explained,
        { data: { post: { id: '1' } } },
      ]);
    });
  });
}
