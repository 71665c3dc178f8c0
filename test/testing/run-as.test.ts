import { addResolversToSchema, makeExecutableSchema } from '@graphql-tools/schema';
import { graphql, parse } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';
import { runAs, subscribeAs } from 'graphql-cancan/testing';
import { expect, test } from 'vitest';

const posts = [
  { id: '1', published: true, stats: { views: 3 } },
  { id: '2', published: false, stats: { views: 0 } },
];
const unguarded = makeExecutableSchema({
  typeDefs: [
    canCanTypeDefs,
    /* GraphQL */ `
      type Post @canCan(action: "read") {
        id: ID!
        stats: Stats
      }
      type Stats {
        views: Int
      }
      type Query {
        posts: [Post!]!
        greeting: String
      }
      type Mutation {
        deletePost(id: ID! @canCan(action: "destroy", loads: "Post")): Boolean
      }
      type Subscription {
        posted: Post @canCan(action: "read", subject: "Post")
      }
    `,
  ],
  resolvers: {
    Query: {
      posts: () => posts,
      greeting: (_, __, context) => `${context.name} ${context.ability?.can('read', 'Post')}`,
    },
    Mutation: { deletePost: () => true },
    Subscription: {
      posted: {
        async *subscribe() {
          for (const posted of posts) yield { posted };
        },
      },
    },
  },
});
const guard = (options = {}) =>
  applyCanCan(unguarded, { loaders: { Post: () => posts }, ...options });
const schema = guard();

const reader = defineAbility(({ can, cannot }) => {
  can('read', 'Post');
  cannot('read', 'Post', { published: false }).because('A draft.');
});
const admin = defineAbility(({ can }) => can('manage', 'all'));
const source = '{ posts { id } }';
const denials = (decisions) => decisions.filter(({ allowed }) => !allowed);

test('returns the response, and the decisions behind it', async () => {
  const { response, decisions } = await runAs(reader, { schema, source });
  expect(response).toEqual({ data: { posts: [{ id: '1' }] } });
  expect(decisions).toContainEqual(expect.objectContaining({ allowed: true, record: posts[0] }));
  expect(denials(decisions)).toEqual([
    {
      allowed: false,
      kind: 'object',
      action: 'read',
      subject: 'Post',
      record: posts[1],
      coordinate: 'Query.posts',
      path: ['posts'],
      reason: 'A draft.',
      rule: expect.objectContaining({ effect: 'cannot', conditions: { published: false } }),
    },
  ]);
});

test('keeps the loaders, takes variables, and keeps concurrent runs apart', async () => {
  const operation = {
    schema,
    source: parse('query A { greeting } mutation B($id: ID!) { deletePost(id: $id) }'),
    operationName: 'B',
    variableValues: { id: '1' },
  };
  const [refused, allowed] = await Promise.all([runAs(reader, operation), runAs(admin, operation)]);
  expect(refused.response.errors).toMatchObject([{ extensions: { code: 'FORBIDDEN' } }]);
  expect(denials(refused.decisions)).toMatchObject([{ action: 'destroy', record: posts[0] }]);
  expect(allowed.response).toEqual({ data: { deletePost: true } });
  expect(denials(allowed.decisions)).toEqual([]);
});

test("overrides the schema's ability, still calls its onDecision, and leaves it as it was", async () => {
  const audit = [];
  const schema = guard({ ability: () => admin, onDecision: (each) => audit.push(each.allowed) });
  const { response, decisions } = await runAs(reader, { schema, source });
  expect(response.data.posts).toHaveLength(1);
  expect(audit).toEqual(decisions.map(({ allowed }) => allowed));
  expect((await graphql({ schema, source, contextValue: {} })).data.posts).toHaveLength(2);
  expect(audit.length).toBeGreaterThan(decisions.length);
});

test('resolvers get a copy of a plain context with the ability, and any other context as it is', async () => {
  const greet = async (contextValue) =>
    (await runAs(reader, { schema, source: '{ greeting }', contextValue })).response.data.greeting;
  class Context {
    #name = 'instance';
    get name() {
      return this.#name;
    }
  }
  expect(await greet(Object.freeze({ name: 'plain' }))).toBe('plain true');
  expect(await greet(new Context())).toBe('instance undefined');
});

test("uses the server's fieldResolver for unguarded fields too", async () => {
  const fieldResolver = (parent, _, __, { fieldName }) =>
    fieldName === 'views' ? 99 : parent[fieldName];
  const operation = { schema: guard({ fieldResolver }), source: '{ posts { stats { views } } }' };
  expect((await runAs(reader, operation)).response.data.posts).toEqual([{ stats: { views: 99 } }]);
});

test('a subscription gives its events, or its refusal', async () => {
  const operation = { schema, source: 'subscription { posted { id } }' };
  const { response, decisions } = await subscribeAs(reader, operation);
  const events = [];
  for await (const event of response) events.push(event);
  expect(events).toEqual([{ data: { posted: { id: '1' } } }]);
  expect(denials(decisions)).toMatchObject([{ record: posts[1] }]);

  const refused = await subscribeAs(
    defineAbility(() => {}),
    operation,
  );
  expect(refused.response.errors).toMatchObject([{ extensions: { code: 'FORBIDDEN' } }]);
  await expect(subscribeAs(reader, { schema, source })).rejects.toThrow('Use runAs');
});

const replaced = addResolversToSchema({ schema, resolvers: { Query: { posts: () => posts } } });
test.each([
  ['a schema that was never guarded', reader, { schema: unguarded, source }, 'not guarded'],
  ['a guard that was replaced', reader, { schema: replaced, source }, 'Query.posts'],
  ['no ability', undefined, { schema, source }, 'Expected an ability'],
  ['a syntax error', reader, { schema, source: '{ posts {' }, 'Syntax Error'],
  ['a misspelt field', reader, { schema, source: '{ psots { id } }' }, 'Cannot query field'],
  ['an unknown operation', reader, { schema, source, operationName: 'X' }, 'operationName'],
  ['an unknown key', reader, { schema, source, variables: {} }, 'unknown key "variables"'],
  ['a subscription', reader, { schema, source: 'subscription { posted { id } }' }, 'subscribeAs'],
])('%s throws, so that it cannot pass for a denial', async (_, ability, operation, message) => {
  await expect(runAs(ability, operation)).rejects.toThrow(message);
});
