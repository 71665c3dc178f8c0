import { makeExecutableSchema } from '@graphql-tools/schema';
import { lexicographicSortSchema } from 'graphql';
import { applyCanCan, canCanTypeDefs, verifyCanCan } from 'graphql-cancan';
import { expect, it } from 'vitest';

const typeDefs = `
  interface Z @canCan(action: "z") { id: ID }
  interface A @canCan(action: "a") { id: ID }
  type Post implements Z & A { id: ID  title: String  author: Author }
  type Author @canCan(action: "read") { id: ID }
  union Result = Post | Author
  enum Status { LIVE @canCan(action: "z")  DELETED @canCan(action: "a") }
  input Patch { z: Status @canCan(action: "z")  a: [Int] = [2, 1] @canCan(action: "a") }
  type Query {
    posts(z: Int @canCan(action: "z"), a: Int @canCan(action: "a")): [Post!]
    search: [Result]
  }
  type Mutation {
    update(patch: Patch! @canCan(action: "update", builds: "Post"), id: ID! @canCan(loads: "Post")): Post
  }`;

const sortedSchema = () =>
  lexicographicSortSchema(
    applyCanCan(makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs] }), {
      loaders: { Post: () => [] },
    }),
  );

it('verifies a guarded schema that was sorted', () => {
  expect(() => verifyCanCan(sortedSchema())).not.toThrow();
});

it('reports a resolver that was replaced, or a check that was added, after sorting', () => {
  const schema = sortedSchema();
  const { posts, search } = schema.getQueryType().getFields();
  search.resolve = () => [];
  posts.args[0].extensions = { directives: { canCan: { action: 'more' } } };
  expect(() => verifyCanCan(schema)).toThrow(/2 problems:\n- Query.posts: .*\n- Query.search: /);
});
