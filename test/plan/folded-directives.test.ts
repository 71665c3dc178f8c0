import { makeExecutableSchema } from '@graphql-tools/schema';
import { applyCanCan } from 'graphql-cancan';
import { expect, it } from 'vitest';
import { problemsOf } from '../support/graphql.js';

it('two directives that a merge has folded are refused, though each file has its own at the same offset', () => {
  const typeDefs = ['read', 'edit'].map(
    (action) => `type Query @canCan(action: "${action}") { ${action}: Int }`,
  );
  expect(
    problemsOf(() => applyCanCan(makeExecutableSchema({ typeDefs, assumeValidSDL: true }))),
  ).toEqual([expect.stringContaining('Query: Two uses of @canCan were merged into one.')]);
});
