import { useDeferStream } from '@graphql-yoga/plugin-defer-stream';
import { execute, experimentalExecuteIncrementally, subscribe } from 'graphql';
import { describe } from 'vitest';
import { startYoga } from '../servers/hosts/yoga.js';
import { describeFailures } from '../servers/suite/failures.js';
import { describeIncrementalDelivery } from '../servers/suite/incremental.js';
import { describeRequests } from '../servers/suite/requests.js';
import { describeSubscriptions } from '../servers/suite/subscriptions.js';

/** Yoga has an executor of its own. This puts graphql's in its place. */
const useExecutor = (run) => ({
  onExecute: ({ setExecuteFn }) => setExecuteFn(run),
  onSubscribe: ({ setSubscribeFn }) => setSubscribeFn(subscribe),
});

describe('graphql’s own executor', () => {
  const start = (blog) => startYoga(blog, [useExecutor(execute)]);
  describeRequests(start);
  describeFailures(start);
  describeSubscriptions(start, 'graphql-ws', 'SSE');
});

describe.each([false, true])('with enableEarlyExecution: %s', (enableEarlyExecution) => {
  async function* inParts(args) {
    const result = await experimentalExecuteIncrementally({ ...args, enableEarlyExecution });
    yield result.initialResult ?? result;
    yield* result.subsequentResults ?? [];
  }
  describeIncrementalDelivery((blog) => startYoga(blog, [useDeferStream(), useExecutor(inParts)]));
});
