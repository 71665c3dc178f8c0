import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { createBlog } from './blog.js';

test('the library has the graphql that Node gives the servers', () => {
  const { GraphQLSchema } = createRequire(import.meta.url)('graphql');
  expect(createBlog().schema.constructor).toBe(GraphQLSchema);
});
