// Prisma works a computed field out through a proxy, from the row as it was read.
import { makeExecutableSchema } from '@graphql-tools/schema';
import { graphql } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';
import { prismaSource, scopable } from 'graphql-cancan/prisma';
import { afterAll, expect, it } from 'vitest';
import { openPrismaBlog, prismaEngines } from './prisma-blog.js';

const blog = await openPrismaBlog(prismaEngines.find(({ name }) => name === 'SQLite'));
afterAll(() => blog.close());
await blog.prisma.post.update({ where: { id: 1 }, data: { score: 0 } });
await blog.prisma.post.update({ where: { id: 2 }, data: { score: 50 } });
const isTop = { needs: { score: true }, compute: ({ score }) => score > 10 };
const db = blog.prisma.$extends({ result: { post: { isTop } } });

const typeDefs = /* GraphQL */ `
  type Post @canCan(action: "read") {
    id: Int
  }
  type Query {
    posts: [Post]
  }
  type Mutation {
    rate(id: ID! @canCan(loads: "Post"), score: Int!): Boolean
      @canCan(action: "update", builds: "Post")
  }
`;
const resolvers = {
  Query: {
    posts: () => scopable(db.post, { take: 2, select: { id: true }, orderBy: { id: 'asc' } }),
  },
  Mutation: { rate: () => true },
};

async function ask(source, denied, values) {
  const schema = applyCanCan(
    makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers }),
    { sources: { Post: prismaSource(db, { model: 'Post' }) }, ...(values && { values }) },
  );
  const define = ({ can, cannot }) => {
    can('manage', 'Post');
    cannot(...denied);
  };
  const contextValue = { ability: defineAbility(define, { missingAttributes: 'null' }) };
  const { data, errors } = await graphql({ schema, source, contextValue });
  return errors?.map(({ message, extensions }) => extensions.code ?? message) ?? data;
}

it.each([
  ['a condition', { isTop: true }],
  ['a predicate', (post) => post.isTop],
])('%s on a built record needs it from values', async (_, condition) => {
  const rate = (score, values) =>
    ask(`mutation { rate(id: 1, score: ${score}) }`, ['update', 'Post', condition], values);
  expect(await rate(50)).toEqual([expect.stringContaining('Give "isTop" in the values option')]);

  const values = { 'Mutation.rate': (input) => ({ isTop: isTop.compute(input) }) };
  expect(await rate(50, values)).toEqual(['FORBIDDEN']);
  expect(await rate(5, values)).toEqual({ rate: true });
});

it('a predicate gets it on a row that was selected without it', async () => {
  expect(await ask('{ posts { id } }', ['read', 'Post', 'id', (post) => post.isTop])).toEqual({
    posts: [{ id: 1 }, { id: null }],
  });
});
