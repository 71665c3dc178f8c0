import { expect, test } from 'vitest';
import { createBlog } from './blog.js';
import { listen, transports } from './clients.js';
import { startStreamServers } from './hosts/streams.js';
import { describeSubscriptions } from './suite/subscriptions.js';

describeSubscriptions(startStreamServers, 'graphql-ws', 'SSE');

test('a context that serves a whole connection is read again for each operation', async () => {
  const blog = createBlog();
  const context = blog.contextFor('ann');
  const url = await startStreamServers({ ...blog, contextFor: () => context });
  const client = transports['graphql-ws'](url, 'ann');
  const query = '{ post(id: 2) { id } }';
  expect(await listen(client, query).ended).toEqual([{ data: { post: { id: '2' } } }]);
  Object.assign(context, blog.contextFor(null));
  expect(await listen(client, query).ended).toEqual([{ data: { post: null } }]);
});
