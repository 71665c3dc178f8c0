import { AbilityBuilder, createMongoAbility } from '@casl/ability';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { graphql } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility, resolveRelation } from 'graphql-cancan';
import { BLOG } from './abilities.js';

export const AUTHORS = [1, 2, '3', 4, 1, null, 1000];

const typeDefs = /* GraphQL */ `
  type Post @canCan(action: "read") {
    id: Int!
    title: String
    next: Post
    alone: [Post!]
    editable: Post @canCan(action: "update", subject: "Post")
  }
  type Teaser @canCan(action: null) {
    id: Int!
  }
  type PostEdge {
    cursor: String!
    node: Post
  }
  type PageInfo {
    hasNextPage: Boolean!
    endCursor: String
  }
  type PostConnection {
    edges: [PostEdge!]!
    pageInfo: PageInfo!
    totalCount: Int!
  }
  type Author @canCan(action: null) {
    posts: [Post!]
    feed(first: Int, last: Int): PostConnection
    first: Post
  }
  input PostInput {
    authorId: ID
    title: String
  }
  type Query {
    all: [Post!]
    firstFive: [Post!]
    either: [Post!]
    idsOnly: [Post!]
    fetched: [Post!]
    stubs: [Post!]
    authors: [Author!]
    fetchedOne(id: Int!): Post
    fetchedFeed(first: Int): PostConnection
    editable: [Post!] @canCan(action: "update", subject: "Post")
    positions: [Post] @canCan(scope: false)
    teasers: [Teaser!]
    one(id: Int!): Post
    feed(first: Int, after: String, last: Int): PostConnection
    middle(first: Int, after: String): PostConnection
  }
  type Mutation {
    destroy(id: ID! @canCan(action: "destroy", loads: "Post")): Int
    create(input: PostInput! @canCan(action: "create", builds: "Post")): Boolean
    update(
      id: ID! @canCan(action: "update", loads: "Post")
      input: PostInput! @canCan(action: "update", builds: "Post")
    ): Boolean
  }
`;

/**
 * A GraphQL API over `blog.find`, which holds one unexecuted query of each kind.
 * A request's result also has `queries`, the SQL that it ran other than to learn of tables.
 */
export function blogApi({ source, find, queries, posts, model = BLOG }) {
  const columns = Object.keys(model.posts.columns);
  const rows = posts.map((post) => Object.fromEntries(columns.map((name) => [name, post[name]])));
  const row = (id) => rows.find((each) => each.id === id);
  const ofAuthor = resolveRelation({ from: 'id', to: 'authorId' }, () => find.all());
  const resolvers = {
    Author: { posts: ofAuthor, feed: ofAuthor, first: ofAuthor },
    Post: {
      next: ({ id }) => row(id + 1),
      alone: async ({ id }) => [row(id)],
      editable: (post) => post,
    },
    Query: {
      all: find.all,
      // An async resolver would run a thenable.
      firstFive: async () => find.firstFive(),
      either: find.either,
      idsOnly: find.idsOnly,
      fetched: () => rows,
      stubs: () => [...rows, { id: 999 }].map(({ id }) => ({ id })),
      authors: () => AUTHORS.map((id) => ({ id })),
      fetchedOne: (_, { id }) => row(id),
      fetchedFeed: () => rows,
      editable: find.firstFive,
      positions: find.firstFive,
      teasers: find.firstFive,
      one: (_, { id }) => find.one(id),
      feed: find.byStatus,
      middle: find.middle,
    },
    Mutation: { destroy: (_, { post }) => post.id, create: () => true, update: () => true },
  };
  const schema = applyCanCan(
    makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers }),
    { sources: { Post: source, Teaser: source } },
  );
  return async (rules, document) => {
    const ability = typeof rules === 'function' ? defineAbility(rules) : rules;
    queries.length = 0;
    const { data, errors } = await graphql({ schema, source: document, contextValue: { ability } });
    return {
      data: JSON.parse(JSON.stringify(data)),
      errors: errors?.map(({ message, extensions }) => extensions.code ?? message),
      queries: queries.map(({ sql }) => sql).filter((sql) => !/ as (keyed|cancanbigint)/.test(sql)),
    };
  };
}

export function caslAbility(define) {
  const builder = new AbilityBuilder(createMongoAbility);
  define(builder);
  return builder.build();
}
