import Fastify from 'fastify';
import { addDebugExtensions } from 'graphql-cancan';
import mercurius from 'mercurius';
import { onTestFinished } from 'vitest';

export async function createMercurius({ schema, contextFor }, options = {}) {
  const app = Fastify({ forceCloseConnections: true });
  onTestFinished(() => app.close());
  await app.register(mercurius, {
    schema,
    context: (request) => contextFor(request.headers['x-user']),
    subscription: { fullWsTransport: true, onConnect: ({ payload }) => contextFor(payload.user) },
    allowBatchedQueries: true,
    graphiql: false,
    ...options,
  });
  app.graphql.addHook('onResolution', async (execution, contextValue) => {
    const { schema } = app.graphql;
    Object.assign(execution, addDebugExtensions(execution, { schema, contextValue }));
  });
  return app;
}

export async function endpointOf(app) {
  return `${await app.listen({ host: '127.0.0.1', port: 0 })}/graphql`;
}

export async function startMercurius(blog, options?) {
  return endpointOf(await createMercurius(blog, options));
}
