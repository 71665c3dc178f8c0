import { useGraphQlJit } from '@envelop/graphql-jit';
import { describe, expect, test } from 'vitest';
import { createBlog } from './blog.js';
import { ask } from './clients.js';
import { createMercurius, endpointOf } from './hosts/mercurius.js';
import { startYoga } from './hosts/yoga.js';
import { describeExample } from './suite/example.js';
import { describeFailures } from './suite/failures.js';
import { describeRequests } from './suite/requests.js';
import { describeSubscriptions } from './suite/subscriptions.js';

const startYogaWithJit = (blog) => startYoga(blog, [useGraphQlJit()]);

async function startMercuriusWithJit(blog) {
  const app = await createMercurius(blog, { jit: 1 });
  // It compiles a query that it has seen before. An unknown operation name shows it one, unexecuted.
  const seen = new Set();
  app.addHook('preHandler', async ({ body }) => {
    for (const { query } of [body].flat()) {
      if (!seen.has(query)) await app.graphql(query, {}, undefined, 'Unknown');
      seen.add(query);
    }
  });
  return endpointOf(app);
}

describe.each([
  ['Yoga', startYogaWithJit],
  ['Mercurius', startMercuriusWithJit],
])('graphql-jit in %s', (_, start) => {
  test('runs the first request', async () => {
    let stack;
    const url = await start(createBlog({ onDecision: () => void (stack ??= deepStack()) }));
    await ask(url, null, '{ post(id: 1) { id } }');
    expect(stack).toContain('graphql-jit');
  });

  describeRequests(start);
  describeFailures(start);
  describeExample(start);
});

describe('graphql-jit in Yoga', () => {
  describeSubscriptions(startYogaWithJit, 'graphql-ws', 'SSE');
});

function deepStack() {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = Infinity;
  const { stack } = new Error();
  Error.stackTraceLimit = limit;
  return stack;
}
