import { buildSubgraphSchema } from '@apollo/subgraph';
import { parse } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';

const link = `extend schema @link(
  url: "https://specs.apollo.dev/federation/v2.3"
  import: ["@key", "@external", "@requires"]
)`;

export function subgraph(sdl, resolvers, options = {}) {
  const typeDefs = parse(`${link} ${canCanTypeDefs} ${sdl}`);
  return applyCanCan(buildSubgraphSchema([{ typeDefs, resolvers }]), options);
}

// A new object each time: @apollo/subgraph writes __typename on what a reference resolver returns.
const findUser = (id) =>
  [
    { id: 'ann', name: 'Ann', email: 'ann@example.com', listed: true },
    { id: 'bob', name: 'Bob', email: 'bob@example.com', listed: false },
  ].find((user) => user.id === id) ?? null;

const allPosts = () => [
  { id: '1', title: 'Hello', authorId: 'ann', published: true },
  { id: '2', title: 'Ann’s draft', authorId: 'ann', published: false },
  { id: '3', title: 'News', authorId: 'bob', published: true },
  { id: '4', title: 'More', authorId: 'ann', published: true },
];

export function contextFor(user) {
  const ability = defineAbility(({ can, cannot }) => {
    can('read', 'User', { listed: true });
    cannot('read', 'User', 'email');
    can('read', 'Post', { published: true });
    if (!user) return;
    can('read', 'User', { id: user });
    can('manage', 'Post', { authorId: user });
  });
  return { ability };
}

export const accountsSchema = () =>
  subgraph(
    /* GraphQL */ `
      type User @key(fields: "id") @canCan(action: "read") {
        id: ID!
        name: String
        handle: String!
        email: String
      }
      type Query {
        user(id: ID!): User
      }
    `,
    {
      User: { __resolveReference: async ({ id }) => findUser(id), handle: ({ id }) => `@${id}` },
      Query: { user: (_, { id }) => findUser(id) },
    },
    { strict: true },
  );

export const postsSchema = (deleted = []) =>
  subgraph(
    /* GraphQL */ `
      type Post @key(fields: "id") @canCan(action: "read") {
        id: ID!
        title: String!
        author: User
      }
      type User @key(fields: "id") @canCan(action: null) {
        id: ID!
        email: String @external
        posts: [Post!]!
        signature: String @requires(fields: "email")
      }
      type Query {
        posts: [Post!]!
      }
      type Mutation {
        deletePost(id: ID! @canCan(action: "destroy", loads: "Post")): Boolean
      }
    `,
    {
      Post: {
        __resolveReference: ({ id }) => allPosts().find((post) => post.id === id),
        author: ({ authorId }) => ({ id: authorId }),
      },
      User: {
        posts: ({ id }) => allPosts().filter(({ authorId }) => authorId === id),
        signature: ({ email }) => `Write to ${email ?? 'nobody'}`,
      },
      Query: { posts: allPosts },
      Mutation: { deletePost: (_, { post }) => deleted.push(post.id) > 0 },
    },
    { strict: true, loaders: { Post: (ids) => allPosts().filter(({ id }) => ids.includes(id)) } },
  );
