// The code of docs/servers.md, as it is printed there.
import { createServer } from 'node:http';
import { ApolloServer } from '@apollo/server';
import { addDebugExtensions, applyCanCan } from 'graphql-cancan';
import { createClient as createSseClient } from 'graphql-sse';
import { createClient as createWsClient } from 'graphql-ws';
import { createYoga } from 'graphql-yoga';
import { describe, expect, onTestFinished, test } from 'vitest';
import WebSocket, { WebSocketServer } from 'ws';
import { listen } from './clients.js';
import { listenOnLoopback } from './hosts/listen.js';
import { runRecipe } from './recipe.js';
import {
  abilityFor,
  answers,
  askYoga,
  build,
  GUARDED,
  inject,
  posts,
  request,
  resolvers,
  typeDefs,
} from './two-posts.js';

const recipe = (text, given?) => runRecipe('servers.md', text, given);

const EVENTS = 'type Subscription { added: Post }';
const Subscription = {
  added: {
    async *subscribe() {
      yield* posts.map((added) => ({ added }));
    },
  },
};
const schema = applyCanCan(build(EVENTS, { Subscription }));

const overWebSocket = (url) => (authorization) =>
  createWsClient({
    url: url.replace('http', 'ws'),
    webSocketImpl: WebSocket,
    connectionParams: { authorization },
    retryAttempts: 0,
  });
const overSse = (url) => (authorization) =>
  createSseClient({ url, headers: { authorization }, retryAttempts: 0 });

async function expectGuardedEvents(connect) {
  const events = (user) => listen(connect(user), 'subscription { added { id } }').ended;
  const [first, second] = posts.map(({ id }) => ({ data: { added: { id } } }));
  expect(await events('guest')).toEqual([first]);
  expect(await events('editor')).toEqual([first, second]);
}

test('Yoga', async () => {
  const { yoga } = await recipe('createYoga({', { schema, abilityFor });
  expect(await answers((...sent) => askYoga(yoga, ...sent))).toEqual(GUARDED);
  await expectGuardedEvents(overSse(await listenOnLoopback(createServer(yoga))));
});

test('Apollo Server', async () => {
  const { server, url } = await recipe('new ApolloServer', { schema, abilityFor, port: 0 });
  onTestFinished(() => server.stop());
  expect(await answers(async (...sent) => (await fetch(url, request(...sent))).json())).toEqual(
    GUARDED,
  );
});

test('graphql-ws and graphql-sse', async () => {
  const server = createServer();
  const webSocketServer = new WebSocketServer({ server });
  const { handler } = await recipe('useServer(', { schema, abilityFor, webSocketServer });
  const url = await listenOnLoopback(server.on('request', handler));
  await expectGuardedEvents(overWebSocket(url));
  await expectGuardedEvents(overSse(url));
});

async function mercuriusApp() {
  const given = {
    typeDefs: typeDefs + EVENTS,
    resolvers: { ...resolvers, Subscription },
    loaders: {},
    abilityFor,
  };
  const { app } = await recipe('Fastify()', given);
  onTestFinished(() => app.close());
  return app;
}

describe('Mercurius', () => {
  test('guards queries and subscriptions', async () => {
    const app = await mercuriusApp();
    expect(await answers((...sent) => inject(app, ...sent))).toEqual(GUARDED);
    await expectGuardedEvents(
      overWebSocket(`${await app.listen({ host: '127.0.0.1', port: 0 })}/graphql`),
    );
  });

  test("guards old and new fields after extendSchema, with the first call's options", async () => {
    const app = await mercuriusApp();
    app.graphql.transformSchema((schema) =>
      applyCanCan(schema, { ability: () => abilityFor('guest') }),
    );
    await recipe('extendSchema(', { app, applyCanCan, latest: () => posts });
    for (const field of ['posts', 'latest'])
      expect(await answers((...sent) => inject(app, ...sent), field)).toEqual([
        GUARDED[0],
        GUARDED[0],
      ]);
  });

  test('does not start with an extension that was not guarded', async () => {
    const app = await mercuriusApp();
    app.graphql.extendSchema('extend type Query { latest: [Post!] }');
    await expect(app.ready()).rejects.toThrow('Query.latest: Its guard is missing');
  });
});

describe('debugging a null', () => {
  const QUERY = '{ posts { id } }';
  const context = () => ({ ability: abilityFor('guest') });
  const debugged = applyCanCan(schema, { debug: true });
  const explained = {
    ...GUARDED[0],
    extensions: { canCan: { denials: [{ coordinate: 'Query.posts' }] } },
  };

  test('in Yoga', async () => {
    const { useCanCanDebug } = await recipe('useCanCanDebug');
    const yoga = createYoga({ schema: debugged, context, plugins: [useCanCanDebug] });
    expect(await askYoga(yoga, QUERY)).toMatchObject(explained);
  });

  test('in Apollo Server', async () => {
    const { canCanDebug } = await recipe('const canCanDebug', { addDebugExtensions });
    const server = new ApolloServer({ schema: debugged, plugins: [canCanDebug] });
    onTestFinished(() => server.stop());
    const { body } = await server.executeOperation({ query: QUERY }, { contextValue: context() });
    expect(body.singleResult).toMatchObject(explained);
  });

  test('in Mercurius', async () => {
    const app = await mercuriusApp();
    app.graphql.transformSchema((schema) => applyCanCan(schema, { debug: true }));
    await recipe('onResolution', { app, addDebugExtensions });
    expect(await inject(app, QUERY)).toMatchObject(explained);
  });
});
