import { makeExecutableSchema } from '@graphql-tools/schema';
import { applyCanCan, canCanTypeDefs } from 'graphql-cancan';
import { describe, expect, test } from 'vitest';
import { createBlog } from './blog.js';
import { ask } from './clients.js';
import { startApollo } from './hosts/apollo.js';
import { startStreamServers } from './hosts/streams.js';
import { describeExample } from './suite/example.js';
import { describeFailures } from './suite/failures.js';
import { describeRequests } from './suite/requests.js';
import { describeSubscriptions } from './suite/subscriptions.js';

describeRequests(startApollo);
describeFailures(startApollo);
describeExample(startApollo);

// Apollo Server leaves subscriptions to graphql-ws, on a schema whose resolvers it wraps in place.
describe('beside graphql-ws', () => {
  describeSubscriptions(async (blog) => {
    await ask(await startApollo(blog), null, '{ posts { id } }');
    return startStreamServers(blog);
  }, 'graphql-ws');
});

test('a plugin that watches fields sees only what is permitted', async () => {
  const seen = [];
  const willResolveField = () => (_error, result) => seen.push(result);
  const plugin = {
    requestDidStart: async () => ({ executionDidStart: async () => ({ willResolveField }) }),
  };
  const url = await startApollo(createBlog(), { plugins: [plugin] });
  await ask(url, null, '{ post(id: 2) { id } }');
  expect(seen).toEqual([null]);
});

test('a fieldResolver given to both the server and the guard serves every field', async () => {
  const fieldResolver = (parent, _args, _context, { fieldName }) => parent[`_${fieldName}`];
  const typeDefs = `
    type Card { open: String, secret: String @canCan(action: "audit", subject: "Books") }
    type Query { card: Card }`;
  const resolvers = { Query: { card: () => ({ _open: 'a', _secret: 'b' }) } };
  const schema = applyCanCan(
    makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers }),
    { fieldResolver },
  );
  const url = await startApollo({ ...createBlog(), schema }, { fieldResolver });
  const query = '{ card { open secret } }';
  expect(await ask(url, 'admin', query)).toEqual({ data: { card: { open: 'a', secret: 'b' } } });
  expect(await ask(url, 'ann', query)).toEqual({ data: { card: { open: 'a', secret: null } } });
});
