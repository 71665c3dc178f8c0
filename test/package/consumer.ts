// A program that uses the installed package. It is compiled as an ES module and as CommonJS.
import assert from 'node:assert/strict';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { graphqlSync } from 'graphql';
import { applyCanCan, canCanTypeDefs } from 'graphql-cancan';
import { defineAbility } from 'graphql-cancan/ability';
import { defineRoles } from 'graphql-cancan/policies';

const typeDefs = `
  type Post @canCan(action: "read") { title: String! }
  type Query { posts: [Post!]! }`;
const posts = [
  { title: 'Hello', published: true },
  { title: 'Draft', published: false },
];
const schema = applyCanCan(
  makeExecutableSchema({
    typeDefs: [canCanTypeDefs, typeDefs],
    resolvers: { Query: { posts: () => posts } },
  }),
);
const ability = defineAbility(({ can }) => {
  can('read', 'Post', { published: true });
});

const response = graphqlSync({ schema, source: '{ posts { title } }', contextValue: { ability } });
assert.equal(JSON.stringify(response), '{"data":{"posts":[{"title":"Hello"}]}}');
assert.equal(typeof defineRoles, 'function');
