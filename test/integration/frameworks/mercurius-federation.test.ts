import { buildFederationSchema } from '@mercuriusjs/federation';
import mercuriusGateway from '@mercuriusjs/gateway';
import Fastify from 'fastify';
import { applyCanCan, canCanTypeDefs, verifyCanCan } from 'graphql-cancan';
import mercurius from 'mercurius';
import { describe, expect, onTestFinished, test } from 'vitest';
import { runRecipe } from '../servers/recipe.js';
import { abilityFor, answers, findPost, GUARDED, inject, posts } from '../servers/two-posts.js';

const typeDefs = `
  type Post @key(fields: "id") @canCan(action: "read") { id: ID!, title: String }
  extend type Query { posts: [Post!] }`;
const Query = { posts: () => posts };
const context = ({ headers }) => ({ ability: abilityFor(headers.authorization) });
// Mercurius writes `__typename` on what a reference resolver returns.
const copyOf = ({ id }) => ({ ...findPost(id) });
const byResolver = { resolvers: { Query, Post: { __resolveReference: copyOf } }, loaders: {} };
const byLoader = {
  resolvers: { Query },
  loaders: { Post: { __resolveReference: async (all) => all.map(({ obj }) => copyOf(obj)) } },
};

function createApp() {
  const app = Fastify({ forceCloseConnections: true });
  onTestFinished(() => app.close());
  return app;
}
const register = (app, options) =>
  app.register(mercurius, {
    schema: buildFederationSchema(canCanTypeDefs + typeDefs),
    context,
    ...options,
  });
const byRecipe = (app, options) =>
  runRecipe('federation.md', 'mercuriusFederationPlugin', {
    app,
    typeDefs,
    abilityFor,
    ...options,
  });

describe.each([
  ['the federation plugin', byRecipe],
  [
    'schemaTransforms',
    (app, options) =>
      register(app, { ...options, schemaTransforms: (schema) => applyCanCan(schema) }),
  ],
  [
    'transformSchema',
    async (app, options) => {
      await register(app, options);
      app.graphql.transformSchema((schema) => applyCanCan(schema));
    },
  ],
])('a service guarded through %s', (_, setUp) => {
  test.each([
    ['resolver', byResolver],
    ['loader', byLoader],
  ])('judges an entity on what its reference %s reads', async (_, options) => {
    const app = createApp();
    await setUp(app, options);
    verifyCanCan(app.graphql.schema);
    const query =
      'query ($all: [_Any!]!) { _entities(representations: $all) { ... on Post { title } } }';
    const all = [{ id: '1' }, { id: '2' }, { id: '2', published: true }].map((each) => ({
      __typename: 'Post',
      ...each,
    }));
    const [news, draft] = [{ title: 'News' }, { title: 'Draft' }];
    expect(await inject(app, query, 'guest', { all })).toEqual({
      data: { _entities: [news, null, null] },
    });
    expect(await inject(app, query, 'editor', { all })).toEqual({
      data: { _entities: [news, draft, draft] },
    });
  });
});

test('a gateway serves a guarded service, and its own schema is refused', async () => {
  const [service, gateway] = [createApp(), createApp()];
  await byRecipe(service, byResolver);
  const url = `${await service.listen({ host: '127.0.0.1', port: 0 })}/graphql`;
  const rewriteHeaders = ({ authorization }) => ({ authorization });
  await gateway.register(mercuriusGateway, {
    gateway: { services: [{ name: 'posts', url, rewriteHeaders }] },
  });

  expect(await answers((...sent) => inject(gateway, ...sent))).toEqual(GUARDED);
  expect(() => applyCanCan(gateway.graphql.schema)).toThrow(
    'schema: A Mercurius gateway cannot be guarded',
  );
});
