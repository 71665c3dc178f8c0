// What the manual's recipes leave to the reader. An editor may read both posts, and a guest the first.
import { makeExecutableSchema } from '@graphql-tools/schema';
import { canCanTypeDefs, defineAbility } from 'graphql-cancan';

export const posts = [
  { id: '1', title: 'News', published: true },
  { id: '2', title: 'Draft', published: false },
];
export const findPost = (id) => posts.find((post) => post.id === id);

export const typeDefs = `
  type Post @canCan(action: "read") { id: ID!, title: String }
  type Query { posts: [Post!] }`;
export const resolvers = { Query: { posts: () => posts } };

export const build = (more = '', moreResolvers = {}) =>
  makeExecutableSchema({
    typeDefs: [canCanTypeDefs, typeDefs + more],
    resolvers: [resolvers, moreResolvers],
  });

export const abilityFor = (authorization) =>
  defineAbility(({ can }) => {
    can('read', 'Post', { published: true });
    if (authorization === 'editor') can('manage', 'all');
  });

export const request = (query, authorization = 'guest', variables?) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json', authorization },
  body: JSON.stringify({ query, variables }),
});

export const inject = async (app, ...sent) =>
  (await app.inject({ url: '/graphql', ...request(...sent) })).json();

export const askYoga = async (yoga, ...sent) =>
  (await yoga.fetch('http://127.0.0.1/graphql', request(...sent))).json();

/** What a guest and an editor get from `ask(query, authorization)`. */
export const answers = async (ask, field = 'posts') => [
  await ask(`{ posts: ${field} { id } }`, 'guest'),
  await ask(`{ posts: ${field} { id } }`, 'editor'),
];
export const GUARDED = [
  { data: { posts: [{ id: '1' }] } },
  { data: { posts: [{ id: '1' }, { id: '2' }] } },
];
