import { applyCanCan, verifyCanCan } from 'graphql-cancan';
import { describe, expect, test } from 'vitest';
import { createBlog, posts, typeDefs, users } from './blog.js';
import { ask, listen, transports } from './clients.js';
import { createMercurius, endpointOf, startMercurius } from './hosts/mercurius.js';
import { describeExample } from './suite/example.js';
import { describeFailures } from './suite/failures.js';
import { describeRequests } from './suite/requests.js';
import { describeSubscriptions, until } from './suite/subscriptions.js';

/** Mercurius builds the schema from its own options, and the guard goes on last. */
function fromOptions({ resolvers, options }) {
  return {
    schema: typeDefs,
    resolvers: { ...resolvers, Result: { resolveType: resolvers.Result.__resolveType } },
    schemaTransforms: (schema) => applyCanCan(schema, options),
  };
}

describe('given a guarded schema', () => {
  describeFailures(startMercurius);
  describeExample(startMercurius);

  // Without batches, responses go through Fastify's serialiser.
  test('a single response keeps its errors and extensions', async () => {
    const url = await startMercurius(createBlog({ debug: true }), { allowBatchedQueries: false });
    expect(await ask(url, 'bob', '{ post(id: 1) { notes } }')).toMatchObject({
      data: { post: null },
      errors: [{ code: 'FORBIDDEN', path: ['post', 'notes'] }],
      extensions: { canCan: { denials: [{ coordinate: 'Post.notes' }] } },
    });
  });

  test.each([
    ['resolvers', { Query: { post: () => posts[1] } }, 'Query.post'],
    ['loaders', { Post: { author: async (all) => all.map(() => users[0]) } }, 'Post.author'],
  ])('verifyCanCan finds the guard that the %s option replaced', async (name, value, place) => {
    const app = await createMercurius(createBlog(), { [name]: value });
    expect(() => verifyCanCan(app.graphql.schema)).toThrow(place);
  });
});

describe('with applyCanCan in schemaTransforms', () => {
  const start = (blog) => startMercurius(blog, fromOptions(blog));
  describeRequests(start);
  describeSubscriptions(start, 'graphql-ws');

  test('Mercurius’s loaders are guarded, and still batch', async () => {
    const blog = createBlog();
    const batches = [];
    const node = async (queries) => {
      batches.push(queries.map(({ obj }) => obj.id));
      return queries.map(({ obj }) => posts.find(({ id }) => id === obj.id));
    };
    const app = await createMercurius(blog, {
      ...fromOptions(blog),
      loaders: { PostEdge: { node } },
    });
    verifyCanCan(app.graphql.schema);
    expect(
      await ask(await endpointOf(app), null, '{ finished { edges { node { id } } } }'),
    ).toEqual({
      data: { finished: { edges: [{ node: { id: '1' } }, { node: { id: '4' } }] } },
    });
    expect(batches).toEqual([['1', '2', '3', '4']]);
  });

  test('a resolver that is defined later is guarded by another transform', async () => {
    const blog = createBlog();
    const app = await createMercurius(blog, fromOptions(blog));
    app.graphql.defineResolvers({ Query: { posts: () => posts.slice(1) } });
    app.graphql.transformSchema((schema) => applyCanCan(schema));
    app.addHook('onReady', async () => verifyCanCan(app.graphql.schema));
    expect(await ask(await endpointOf(app), null, '{ posts { id } }')).toEqual({
      data: { posts: [{ id: '4' }] },
    });
  });

  test('a resolver on the root value is guarded', async () => {
    const blog = createBlog();
    const options = fromOptions(blog);
    const resolvers = { ...options.resolvers, Query: {}, posts: () => posts };
    const url = await startMercurius(blog, { ...options, resolvers });
    expect(await ask(url, null, '{ posts { id } }')).toEqual({
      data: { posts: [{ id: '1' }, { id: '4' }] },
    });
  });

  // Mercurius does not validate subscriptions, so a second root field gets as far as its resolver.
  test('a second root field of a subscription is checked', async () => {
    const blog = createBlog();
    const client = transports['graphql-ws'](await start(blog), 'bob');
    const { ended } = listen(client, 'subscription { postChanged { id } ledger }');
    await until(() => expect(blog.openSources()).toBe(1));
    blog.publish(posts[0]);
    blog.endEvents();
    expect(await ended).toEqual([
      {
        data: { postChanged: { id: '1' }, ledger: null },
        errors: [{ code: 'FORBIDDEN', path: ['ledger'] }],
      },
    ]);
  });
});
