import { ApolloGateway, IntrospectAndCompose, RemoteGraphQLDataSource } from '@apollo/gateway';
import { expect, test, vi } from 'vitest';
import { ask } from './clients.js';
import { startApollo } from './hosts/apollo.js';
import { startYoga } from './hosts/yoga.js';
import { accountsSchema, contextFor, postsSchema } from './subgraphs.js';

async function startGateway(deleted?) {
  const subgraphs = [
    { name: 'accounts', url: await startApollo({ schema: accountsSchema(), contextFor }) },
    { name: 'posts', url: await startYoga({ schema: postsSchema(deleted), contextFor }) },
  ];
  // Otherwise the constructor asks cloud metadata services about the host and reports to Apollo.
  vi.stubEnv('APOLLO_TELEMETRY_DISABLED', 'true');
  const gateway = new ApolloGateway({
    supergraphSdl: new IntrospectAndCompose({ subgraphs }),
    buildService: ({ url }) =>
      new RemoteGraphQLDataSource({
        url,
        fetcher: fetch,
        willSendRequest({ request, context }) {
          if (context.user) request.http.headers.set('x-user', context.user);
        },
      }),
  });
  return startApollo({ contextFor: (user) => ({ user }) }, { gateway });
}

test('each subgraph checks its own part of one query', async () => {
  const url = await startGateway();
  const query = '{ user(id: "ann") { email posts { id } } }';
  const answer = (email, ...ids) => ({
    data: { user: { email, posts: ids.map((id) => ({ id })) } },
  });
  expect(await ask(url, 'ann', query)).toEqual(answer('ann@example.com', '1', '2', '4'));
  expect(await ask(url, 'bob', query)).toEqual(answer(null, '1', '4'));
});

test('a denied entity has null fields, keeps its key, and shifts no other', async () => {
  const url = await startGateway();
  const query = '{ posts { author { id name } } }';
  const ann = { author: { id: 'ann', name: 'Ann' } };
  const answer = (name) => ({ data: { posts: [ann, { author: { id: 'bob', name } }, ann] } });
  expect(await ask(url, 'bob', query)).toEqual(answer('Bob'));
  expect(await ask(url, null, query)).toEqual(answer(null));
});

test('a non-null field of a denied entity makes the entity null', async () => {
  const ann = { author: { handle: '@ann' } };
  const { data, errors } = await ask(await startGateway(), null, '{ posts { author { handle } } }');
  expect(data).toEqual({ posts: [ann, { author: null }, ann] });
  expect(errors).toBeUndefined();
});

test('a field that another subgraph requires is checked for the caller', async () => {
  const url = await startGateway();
  const query = '{ user(id: "ann") { signature } }';
  const answer = (signature) => ({ data: { user: { signature } } });
  expect(await ask(url, 'ann', query)).toEqual(answer('Write to ann@example.com'));
  expect(await ask(url, 'bob', query)).toEqual(answer('Write to nobody'));
});

test('an entity that one subgraph denies still has the fields of another', async () => {
  const query = '{ posts { author { name posts { id } } } }';
  const { data } = await ask(await startGateway(), null, query);
  expect(data.posts[1]).toEqual({ author: { name: null, posts: [{ id: '3' }] } });
});

test('a denied mutation does not run, and its code passes through the gateway', async () => {
  const deleted = [];
  const query = 'mutation { a: deletePost(id: 1) b: deletePost(id: 2) c: deletePost(id: 3) }';
  expect(await ask(await startGateway(deleted), 'bob', query)).toMatchObject({
    data: { a: null, b: null, c: true },
    errors: [{ code: 'FORBIDDEN' }, { code: 'NOT_FOUND' }],
  });
  expect(deleted).toEqual(['3']);
});

test('clients of the gateway see neither the directive nor _entities', async () => {
  const query = '{ __schema { directives { name } queryType { fields { name } } } }';
  const { directives, queryType } = (await ask(await startGateway(), null, query)).data.__schema;
  expect(directives).not.toContainEqual({ name: 'canCan' });
  expect(queryType.fields.map(({ name }) => name).sort()).toEqual(['posts', 'user']);
});
