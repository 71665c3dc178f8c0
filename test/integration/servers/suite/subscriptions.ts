import { describe, expect, test, vi } from 'vitest';
import { createBlog, liveAbility, posts } from '../blog.js';
import { listen, transports } from '../clients.js';

export const until = (assertion) => vi.waitFor(assertion, { timeout: 30_000, interval: 5 });

export function describeSubscriptions(start, ...transportNames) {
  describe.each(transportNames)('subscriptions over %s', (transport) => {
    async function serve(options?) {
      const blog = createBlog(options);
      const url = await start(blog);
      return {
        blog,
        subscribe: (user, ...operation) => listen(transports[transport](url, user), ...operation),
        opened: (count) => until(() => expect(blog.openSources()).toBe(count)),
      };
    }

    test('each subscriber gets the events and fields that they may read', async () => {
      const { blog, subscribe, opened } = await serve();
      const query = 'subscription { postChanged { id revenue } }';
      const [ann, guest] = [subscribe('ann', query), subscribe(null, query)];
      await opened(2);
      blog.publish(...posts);
      blog.endEvents();
      const event = (id, revenue) => ({ data: { postChanged: { id, revenue } } });
      expect(await ann.ended).toEqual([event('1', 10), event('2', 20), event('4', null)]);
      expect(await guest.ended).toEqual([event('1', null), event('4', null)]);
      expect(blog.ran.sort()).toEqual([1, 1, 2, 2, 3, 3, 4, 4].map((id) => `event ${id}`));
    });

    describe.each([
      ['a guarded field', 'subscription { ledger }', undefined, { ledger: 20 }],
      [
        'an inline argument',
        'subscription { titles(withDrafts: true) }',
        {},
        { titles: 'Ann’s draft' },
      ],
      [
        'a variable',
        'subscription ($all: Boolean) { titles(withDrafts: $all) }',
        { all: true },
        { titles: 'Ann’s draft' },
      ],
      ['a loaded record', 'subscription { edits(postId: 1) }', undefined, { edits: 'Hello' }],
    ])('%s', (_, query, variables, data) => {
      test('is delivered to one who may', async () => {
        const { blog, subscribe, opened } = await serve();
        const { ended } = subscribe('admin', query, variables);
        await opened(1);
        blog.publish(posts[1]);
        blog.endEvents();
        expect(await ended).toEqual([{ data }]);
      });

      test('is refused to others before the source opens', async () => {
        const { blog, subscribe } = await serve();
        let results;
        subscribe('bob', query, variables).ended.then((all) => (results = all));
        await until(() => expect(results ?? blog.openSources()).toBeTruthy());
        expect(blog.openSources()).toBe(0);
        expect(results).toMatchObject([{ errors: [{ code: 'FORBIDDEN' }] }]);
      });
    });

    test('events stop when the permission is lost', async () => {
      const { blog, subscribe, opened } = await serve(liveAbility);
      const { received, ended } = subscribe('ann', 'subscription { postChanged { id } }');
      await opened(1);
      blog.publish(posts[1]);
      await until(() => expect(received).toHaveLength(1));
      blog.depart('ann');
      blog.publish(posts[1]);
      blog.endEvents();
      expect(await ended).toEqual([{ data: { postChanged: { id: '2' } } }]);
    });

    test('leaving closes a source that has given only denied events', async () => {
      const { blog, subscribe, opened } = await serve();
      const { received, stop } = subscribe(null, 'subscription { postChanged { id } }');
      await opened(1);
      blog.publish(posts[1]);
      await until(() => expect(blog.ran).toEqual(['event 2']));
      stop();
      await opened(0);
      expect(received).toEqual([]);
    });
  });
}
