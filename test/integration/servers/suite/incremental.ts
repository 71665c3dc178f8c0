import { describe, expect, test } from 'vitest';
import { createBlog, liveAbility } from '../blog.js';
import { askInParts } from '../clients.js';
import { describeIncrementalFailures } from './failures.js';

export function describeIncrementalDelivery(start) {
  describeIncrementalFailures(start);

  const send = async (user, query, options?) =>
    askInParts(await start(createBlog(options)), user, query);

  describe('@defer and @stream', () => {
    test.each([
      ['ann', { revenue: 10, author: { email: 'ann@example.com' } }],
      ['bob', { revenue: null, author: { email: null } }],
    ])('deferred fields are checked for %s', async (user, deferred) => {
      const query = '{ post(id: 1) { id ... @defer { revenue author { email } } } }';
      const { first, whole } = await send(user, query);
      expect(first).toEqual({ post: { id: '1' } });
      expect(whole).toEqual({ data: { post: { id: '1', ...deferred } } });
    });

    test('nothing follows a denied object', async () => {
      const { text, whole } = await send('bob', '{ post(id: 2) { ... @defer { title } } }');
      expect(whole).toEqual({ data: { post: null } });
      expect(text).not.toContain('draft');
    });

    test('a denied non-null field fails its fragment with FORBIDDEN', async () => {
      const { text, whole } = await send('bob', '{ post(id: 1) { id ... @defer { notes } } }');
      expect(whole).toEqual({
        data: { post: { id: '1' } },
        errors: [{ code: 'FORBIDDEN', path: ['post', 'notes'] }],
      });
      expect(text).not.toContain('Ann’s notes');
    });

    test.each(['posts', 'generated', 'streamed'])(
      'initialCount counts permitted items, and the rest follow: %s',
      async (field) => {
        const query = `{ list: ${field} @stream(initialCount: 2) { id revenue } }`;
        const { first, whole } = await send('bob', query);
        const list = [
          { id: '1', revenue: null },
          { id: '3', revenue: 30 },
          { id: '4', revenue: 40 },
        ];
        expect(first).toEqual({ list: list.slice(0, 2) });
        expect(whole).toEqual({ data: { list } });
      },
    );

    test('an async iterable is filtered without @stream too', async () => {
      const { whole } = await send(null, '{ streamed { id } ... @defer { post(id: 2) { id } } }');
      expect(whole).toEqual({ data: { streamed: [{ id: '1' }, { id: '4' }], post: null } });
    });

    test('deferred and streamed edges are dropped whole', async () => {
      const query = `{ finished { ... @defer { edges @stream { cursor ... @defer { node { id } } } } } }`;
      const edges = ['1', '4'].map((id) => ({ cursor: `after ${id}`, node: { id } }));
      expect((await send(null, query)).whole).toEqual({ data: { finished: { edges } } });
    });

    test('a part that outlives its ability shows nothing that both abilities deny', async () => {
      const query = 'mutation { join { users @stream { email } } leave }';
      const { text, whole } = await send('bob', query, liveAbility);
      expect(whole.data.leave).toBe(true);
      expect(text).not.toContain('ann@example.com');
    });
  });
}
