import { makeExecutableSchema } from '@graphql-tools/schema';
import SchemaBuilder from '@pothos/core';
import ScopeAuthPlugin from '@pothos/plugin-scope-auth';
import { applyMiddleware } from 'graphql-middleware';
import { rule, shield } from 'graphql-shield';
import { applyCanCan, canCanTypeDefs } from './library.js';
import { ASYNC, caslAbility, FIELDS, ourAbility, SENSITIVE } from './workload.js';

// Each contender turns { rows, attributes, async, listed } into a schema and a way to make a request's context.

const resolverFor = (name, work) =>
  work.async && ASYNC.includes(name) ? async (post) => post[name] : undefined;

function plainSchema(work) {
  const fields = Object.entries(FIELDS).map(([name, type]) => `${name}: ${type}`);
  const resolvers = Object.keys(FIELDS).map((name) => [name, resolverFor(name, work)]);
  return makeExecutableSchema({
    typeDefs: [
      canCanTypeDefs,
      `type Post @canCan(action: "read") { ${fields.join(' ')} } type Query { posts: [Post] }`,
    ],
    resolvers: {
      Query: { posts: () => work.rows },
      Post: Object.fromEntries(resolvers.filter(([, resolve]) => resolve)),
    },
  });
}

export const bare = (work) => ({ schema: plainSchema(work), context: () => ({}) });

export const cancan = (work) => ({
  schema: applyCanCan(plainSchema(work), work.listed ? { attributeRules: {} } : {}),
  context: () => ({ ability: ourAbility(work.attributes) }),
});

export function pothos(work) {
  const builder = new SchemaBuilder({
    plugins: [ScopeAuthPlugin],
    scopeAuth: { authScopes: () => ({}) },
  });
  const field = (t, name, type) => {
    const resolve = resolverFor(name, work);
    const isSensitive = work.attributes && SENSITIVE.includes(name);
    const authScopes = isSensitive
      ? (post, _, { ability }) => ability.can('read', post, name)
      : undefined;
    return resolve ? t.field({ type, authScopes, resolve }) : t.expose(name, { type, authScopes });
  };
  const Post = builder.objectRef('Post').implement({
    authScopes: (post, { ability }) => ability.can('read', post),
    fields: (t) =>
      Object.fromEntries(
        Object.entries(FIELDS).map(([name, type]) => [name, field(t, name, type)]),
      ),
  });
  builder.queryType({
    fields: (t) => ({ posts: t.field({ type: [Post], resolve: () => work.rows }) }),
  });
  return { schema: builder.toSchema(), context: () => ({ ability: caslAbility(work.attributes) }) };
}

export function graphqlShield(work) {
  // Its other mode for rules that read the parent, "strict", hashes each parent and is slower here.
  const canRead = (name) =>
    rule({ cache: 'no_cache' })((post, _, { ability }) => ability.can('read', post, name));
  const sensitive = work.attributes ? SENSITIVE.map((name) => [name, canRead(name)]) : [];
  const permissions = shield({ Post: { '*': canRead(), ...Object.fromEntries(sensitive) } });
  return {
    schema: applyMiddleware(plainSchema(work), permissions),
    context: () => ({ ability: caslAbility(work.attributes) }),
  };
}
