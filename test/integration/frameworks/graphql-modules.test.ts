import { ApolloServer } from '@apollo/server';
import { useGraphQLModules } from '@envelop/graphql-modules';
import { parse } from 'graphql';
import { applyCanCan, canCanTypeDefs, verifyCanCan } from 'graphql-cancan';
import { createApplication, createModule } from 'graphql-modules';
import { createYoga } from 'graphql-yoga';
import { expect, onTestFinished, test } from 'vitest';
import { runRecipe } from '../servers/recipe.js';
import {
  abilityFor,
  answers,
  askYoga,
  GUARDED,
  resolvers,
  typeDefs,
} from '../servers/two-posts.js';

const postModule = (more = '') =>
  createModule({ id: 'posts', typeDefs: parse(more + typeDefs), resolvers });
const byRecipe = async () =>
  (await runRecipe('servers.md', 'schemaBuilder', { modules: [postModule()] })).application;

function inYoga(application, schema?) {
  const context = ({ request }) => ({ ability: abilityFor(request.headers.get('authorization')) });
  const yoga = createYoga({ schema, context, plugins: [useGraphQLModules(application)] });
  return answers((...sent) => askYoga(yoga, ...sent));
}

test('schemaBuilder guards an application in Yoga', async () => {
  expect(await inYoga(await byRecipe())).toEqual(GUARDED);
});

test('schemaBuilder guards an application in Apollo Server', async () => {
  const server = new ApolloServer({ schema: (await byRecipe()).createSchemaForApollo() });
  onTestFinished(() => server.stop());
  const ask = async (query, user) =>
    (await server.executeOperation({ query }, { contextValue: { ability: abilityFor(user) } })).body
      .singleResult;
  expect(await answers(ask)).toEqual(GUARDED);
});

test('the plugin ignores a guarded copy, as the manual warns, and verifyCanCan tells', async () => {
  const application = createApplication({ modules: [postModule(canCanTypeDefs)] });
  expect(await inYoga(application, applyCanCan(application.schema))).toEqual([
    GUARDED[1],
    GUARDED[1],
  ]);
  expect(() => verifyCanCan(application.schema)).toThrow('It is not guarded');
});
