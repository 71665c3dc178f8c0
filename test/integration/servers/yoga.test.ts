import { useDeferStream } from '@graphql-yoga/plugin-defer-stream';
import { expect, test } from 'vitest';
import { createBlog, posts } from './blog.js';
import { askInParts, listen, transports } from './clients.js';
import { startYoga } from './hosts/yoga.js';
import { describeExample } from './suite/example.js';
import { describeFailures } from './suite/failures.js';
import { describeIncrementalDelivery } from './suite/incremental.js';
import { describeRequests } from './suite/requests.js';
import { describeSubscriptions, until } from './suite/subscriptions.js';

const startWithParts = (blog) => startYoga(blog, [useDeferStream()]);

describeRequests(startYoga);
describeFailures(startYoga);
describeExample(startYoga);
describeSubscriptions(startYoga, 'graphql-ws', 'SSE');
describeIncrementalDelivery(startWithParts);

test('debug explains a deferred null', async () => {
  const url = await startWithParts(createBlog({ debug: true }));
  const { text } = await askInParts(
    url,
    null,
    '{ post(id: 1) { ... @defer { author { email } } } }',
  );
  expect(text).toContain('"coordinate":"User.email"');
});

test('debug explains a dropped event with the next one that is delivered', async () => {
  const blog = createBlog({ debug: true });
  const client = transports.SSE(await startYoga(blog), null);
  const { ended } = listen(client, 'subscription { postChanged { id } }');
  await until(() => expect(blog.openSources()).toBe(1));
  blog.publish(posts[1], posts[0]);
  blog.endEvents();
  expect(await ended).toMatchObject([
    {
      data: { postChanged: { id: '1' } },
      extensions: { canCan: { denials: [{ coordinate: 'Subscription.postChanged' }] } },
    },
  ]);
});
