import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { createBlog } from '../servers/blog.js';

const graphql = createRequire(import.meta.url)('graphql');

test('this is Node 24', () => {
  expect(process.versions.node).toMatch(/^24\./);
});

test('the library has the graphql 17 that Node gives the servers', () => {
  expect(graphql.versionInfo.major).toBe(17);
  expect(createBlog().schema.constructor).toBe(graphql.GraphQLSchema);
});
