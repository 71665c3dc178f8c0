import { makeExecutableSchema } from '@graphql-tools/schema';
import { graphql } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';
import { prismaSource } from 'graphql-cancan/prisma';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { openPrismaBlog, prismaEngines } from './prisma-blog.js';

const typeDefs = /* GraphQL */ `
  type Post @canCan(action: "read") {
    id: Int!
  }
  type Query {
    posts(take: Int, weight: Int): [Post!]
  }
  type Mutation {
    raise(id: ID! @canCan(loads: "Post"), score: Int!): Int
      @canCan(action: "update", builds: "Post")
  }
`;

const resolvers = {
  Query: {
    posts: (_, { take, weight }, { db }) =>
      db.post.findMany({
        include: { tags: { take, where: { weight } } },
        orderBy: { id: 'asc' },
      }),
  },
  Mutation: {
    // It stores more than was checked.
    async raise(_, { post, score }, { db }) {
      const data = { score: { increment: score } };
      return (await db.post.update({ where: { id: post.id }, data })).score;
    },
  },
};

const ability = defineAbility(({ can, cannot }) => {
  can('read', 'Post');
  cannot('read', 'Post', { tags: { weight: 2 } });
  can('update', 'Post', { score: { $lt: 10 } });
});

describe.each(prismaEngines)('Prisma requests on $name', (engine) => {
  let blog, ask;
  beforeAll(async () => {
    blog = await openPrismaBlog(engine);
    const { prisma } = blog;
    const schema = applyCanCan(
      makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers }),
      {
        transaction: (context, run) =>
          prisma.$transaction((db) => run({ ...context, db }), {
            maxWait: 60_000,
            timeout: 60_000,
          }),
        sources: { Post: prismaSource(({ db }) => db, { model: 'Post', schema: prisma }) },
      },
    );
    ask = async (source) => {
      const contextValue = { ability, db: prisma };
      const { data, errors } = await graphql({ schema, source, contextValue });
      return { data, errors: errors?.map(({ message, extensions }) => extensions.code ?? message) };
    };
  });
  afterAll(() => blog.close());

  it.each(['take: 99', 'take: 0', 'weight: 1'])(
    'lets no shortened include clear a cannot: %s',
    async (args) => {
      const permitted = blog.posts.filter((post) => ability.can('read', 'Post', post));
      expect(permitted.length).toBeLessThan(40);
      expect(await ask(`{ posts(${args}) { id } }`)).toEqual({
        data: { posts: permitted.map(({ id }) => ({ id })) },
      });
    },
  );

  it('commits the one of two writes that leaves a permitted row, and rolls back the other', async () => {
    const where = { id: 40 };
    await blog.prisma.post.update({ where, data: { score: 0 } });
    const raise = () => ask('mutation { raise(id: 40, score: 6) }');
    expect(await Promise.all([raise(), raise()])).toEqual(
      expect.arrayContaining([
        { data: { raise: 6 }, errors: undefined },
        { data: { raise: null }, errors: ['FORBIDDEN'] },
      ]),
    );
    expect(await blog.prisma.post.findUnique({ where })).toMatchObject({ score: 6 });
  });
});
