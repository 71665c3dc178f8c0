import { makeExecutableSchema } from '@graphql-tools/schema';
import { graphql } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';

const typeDefs = /* GraphQL */ `
  type Post @canCan(action: "read") {
    id: ID!
  }
  type Query {
    posts: [Post!]
    post(id: ID! @canCan(action: "read", loads: "Post")): Post
  }
`;

export const only = (conditions) =>
  defineAbility(({ can }) => void can('read', 'Post', conditions));

export const allBut = (conditions) =>
  defineAbility(({ can, cannot }) => {
    can('read', 'Post');
    cannot('read', 'Post', conditions);
  });

/** An API over one Kysely table. `list` gives the permitted ids, or the error's message. */
export function oneTable(db, table, relations = {}) {
  const source = kyselySource((context) => context.db, { table, relations });
  const resolvers = {
    Query: {
      posts: (_, __, context) => context.db.selectFrom(table).selectAll().orderBy('id'),
      post: (_, { post }) => post,
    },
  };
  const schema = applyCanCan(
    makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers }),
    { sources: { Post: source } },
  );
  const ask = (ability, document, connection = db) =>
    graphql({ schema, source: document, contextValue: { ability, db: connection } });
  const list = async (ability, connection) => {
    const { data, errors } = await ask(ability, '{ posts { id } }', connection);
    return errors?.[0].message ?? data.posts.map(({ id }) => Number(id));
  };
  return { source, ask, list };
}
