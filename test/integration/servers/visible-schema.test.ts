// The recipes of docs/visible-schema.md.
import { createServer } from 'node:http';
import { ApolloServer, HeaderMap } from '@apollo/server';
import { useGraphQlJit } from '@envelop/graphql-jit';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { validate } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility, visibleSchema } from 'graphql-cancan';
import { createYoga } from 'graphql-yoga';
import mercurius from 'mercurius';
import { describe, expect, it } from 'vitest';
import { listen, post, transports } from './clients.js';
import { createMercurius, endpointOf } from './hosts/mercurius.js';
import { addWebSockets, listenOnLoopback } from './hosts/listen.js';

const typeDefs = `
  type Post @canCan(action: "read") { title: String revenue: Int @canCan(action: "audit") }
  type Log @canCan(action: "read") { line: String }
  union Event = Post | Log
  type Query { posts(limit: Int = 1 @canCan(action: "page")): [Post!]! events: [Event!]! }
  type Subscription { happened(limit: Int = 2 @canCan(action: "page")): Event! logged: Log! }`;
const posts = ['A', 'B'].map((title) => ({ __typename: 'Post', title, revenue: 5 }));
const events = [{ __typename: 'Log', line: 'Started.' }, ...posts];

async function* stream(items) {
  yield* items;
}
const resolvers = {
  Query: { posts: (_, { limit }) => posts.slice(0, limit), events: () => events },
  Subscription: {
    happened: {
      subscribe: (_, { limit }) => stream(events.slice(0, limit)),
      resolve: (each) => each,
    },
    logged: { subscribe: () => stream(events.slice(0, 1)), resolve: (each) => each },
  },
};
const guard = () =>
  applyCanCan(makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers }));
const abilityFor = async (user) =>
  defineAbility(({ can }) => void (user === 'admin' ? can('manage', 'all') : can('read', 'Post')));

function startYoga(plugins = []) {
  const guarded = guard();
  const abilities = new WeakMap();
  function abilityOf(request) {
    const ability = abilities.get(request) ?? abilityFor(request.headers.get('x-user'));
    abilities.set(request, ability);
    return ability;
  }
  const server = createServer(
    createYoga({
      schema: async ({ request }) => visibleSchema(guarded, await abilityOf(request)),
      context: async ({ request }) => ({ ability: await abilityOf(request) }),
      plugins,
      logging: false,
    }),
  );
  const abilityOn = ({ connectionParams }) => abilityFor(connectionParams?.user);
  addWebSockets(server, {
    schema: async (connection) => visibleSchema(guarded, await abilityOn(connection)),
    context: async (connection) => ({ ability: await abilityOn(connection) }),
  });
  return listenOnLoopback(server);
}

function startYogaWithJit() {
  const jits = new WeakMap();
  const jitFor = (schema) => jits.get(schema) ?? jits.set(schema, useGraphQlJit()).get(schema);
  return startYoga([
    {
      onExecute: (event) => jitFor(event.args.schema).onExecute(event),
      onSubscribe: (event) => jitFor(event.args.schema).onSubscribe(event),
    },
  ]);
}

function startApollo(plugins = []) {
  const guarded = guard();
  const servers = new WeakMap();
  async function start(schema) {
    const server = new ApolloServer({ schema, stopOnTerminationSignals: false, plugins });
    await server.start();
    return server;
  }
  function serverFor(ability) {
    const schema = visibleSchema(guarded, ability);
    if (!servers.has(schema)) servers.set(schema, start(schema));
    return servers.get(schema);
  }
  return listenOnLoopback(
    createServer(async (request, response) => {
      const body = JSON.parse((await request.toArray()).join(''));
      const ability = await abilityFor(request.headers['x-user']);
      const headers = new HeaderMap(Object.entries(request.headers));
      const answer = await (
        await serverFor(ability)
      ).executeHTTPGraphQLRequest({
        httpGraphQLRequest: { method: 'POST', headers, search: '', body },
        context: async () => ({ ability }),
      });
      response.end(answer.body.string);
    }),
  );
}

async function startMercurius() {
  const contextFor = async (user) => ({ ability: await abilityFor(user) });
  const app = await createMercurius({ schema: guard(), contextFor }, { jit: 1 });
  app.graphql.addHook('preExecution', async (guarded, document, { ability }) => {
    const schema = visibleSchema(guarded, ability);
    const [error] = validate(schema, document);
    if (error) throw new mercurius.ErrorWithProps(error.message, {}, 400);
    return { schema };
  });
  return endpointOf(app);
}

const send = async (url, user, query) => (await post(url, user, { query })).json();
const messageOf = async (...request) => (await send(...request)).errors[0].message;

describe.each([
  ['Yoga', startYoga],
  ['Yoga with graphql-jit', startYogaWithJit],
  ['Apollo Server', startApollo],
  ['Mercurius', startMercurius],
])('%s', (name, start) => {
  it('introspects each viewer’s own schema, however requests interleave', async () => {
    const url = await start();
    const fieldsFor = async (user) => {
      const { data } = await send(url, user, '{ __type(name: "Post") { fields { name } } }');
      return data.__type.fields.map((field) => field.name).join();
    };
    const users = ['admin', 'guest', 'admin', 'guest'];
    const expected = ['title,revenue', 'title', 'title,revenue', 'title'];
    expect(await fieldsFor('admin')).toBe('title,revenue');
    expect(await Promise.all(users.map(fieldsFor))).toEqual(expected);
  });

  it('keeps hidden defaults, and drops hidden members', async () => {
    expect(await send(await start(), 'guest', '{ posts { title } events { __typename } }')).toEqual(
      {
        data: { posts: [{ title: 'A' }], events: [{ __typename: 'Post' }, { __typename: 'Post' }] },
      },
    );
  });

  it('refuses a hidden field, even in a query that another viewer has sent', async () => {
    const url = await start();
    const query = '{ posts { revenue } }';
    expect(await send(url, 'admin', query)).toEqual({ data: { posts: [{ revenue: 5 }] } });
    expect(await messageOf(url, 'guest', query)).toBe(
      'Cannot query field "revenue" on type "Post".',
    );
  });

  it(name === 'Mercurius' ? 'still suggests hidden names' : 'suggests no hidden name', async () => {
    const url = await start();
    const suggests = async (user) =>
      (await messageOf(url, user, '{ posts { revenu } }')).includes('"revenue"');
    expect([await suggests('admin'), await suggests('guest')]).toEqual([
      true,
      name === 'Mercurius',
    ]);
  });
});

it.each([
  ['SSE', 'Yoga', startYoga],
  ['graphql-ws', 'Yoga', startYoga],
  ['SSE', 'Yoga with graphql-jit', startYogaWithJit],
])('subscriptions over %s in %s use the viewer’s schema', async (transport, _, start) => {
  const url = await start();
  const hear = (user, field) =>
    listen(transports[transport](url, user), `subscription { ${field} { __typename } }`).ended;
  const event = (field, __typename) => ({ data: { [field]: { __typename } } });

  expect(await hear('admin', 'happened')).toEqual([
    event('happened', 'Log'),
    event('happened', 'Post'),
  ]);
  expect(await hear('guest', 'happened')).toEqual([event('happened', 'Post')]);
  expect(await hear('admin', 'logged')).toEqual([event('logged', 'Log')]);
  expect(await hear('guest', 'logged')).toEqual([
    { errors: [expect.objectContaining({ path: undefined })] },
  ]);
});

it('Apollo Server tells its plugins of each field once, whoever came first', async () => {
  const fields = [];
  const willResolveField = ({ info }) => void fields.push(info.fieldName);
  const url = await startApollo([
    { requestDidStart: async () => ({ executionDidStart: async () => ({ willResolveField }) }) },
  ]);
  for (const user of ['admin', 'guest']) await send(url, user, '{ posts { title } }');
  expect(fields).toEqual(['posts', 'title', 'posts', 'title']);
});
