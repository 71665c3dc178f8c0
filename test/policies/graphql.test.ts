import { makeExecutableSchema } from '@graphql-tools/schema';
import { graphql } from 'graphql';
import { applyCanCan, canCanTypeDefs } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { defineAuthorizers, defineRoles, permissionTree } from 'graphql-cancan/policies';
import { roleStore } from 'graphql-cancan/role-store';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { can, cannot, giveRole, onEachEngine } from '../role-store/each-engine.js';

const typeDefs = /* GraphQL */ `
  type Post @canCan(action: "read") {
    id: Int!
  }
  type Query {
    posts: [Post!]!
  }
  type Mutation {
    destroy(id: Int! @canCan(action: "destroy", loads: "Post")): Boolean
    destroyAll: Boolean @canCan(action: "destroy", subject: "Post")
  }
`;

const POSTS = [
  { id: 1, blog: 1, author: 1 },
  { id: 2, blog: 1, author: 2 },
  { id: 3, blog: 2, author: 2 },
];

/** What a user gets from each operation, and how many mutations ran. */
async function outcomes(options, posts) {
  const destroy = vi.fn(() => true);
  const resolvers = { Query: { posts }, Mutation: { destroy, destroyAll: destroy } };
  const schema = applyCanCan(
    makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers }),
    options,
  );
  const run = async (source) => {
    const { data, errors } = await graphql({ schema, source, contextValue: {} });
    return errors ? (errors[0].extensions.code ?? errors[0].message) : Object.values(data)[0];
  };
  const destroyed = [];
  for (const { id } of POSTS) destroyed.push(await run(`mutation { destroy(id: ${id}) }`));
  const listed = await run('{ posts { id } }');
  const all = await run('mutation { destroyAll }');
  return {
    listed: listed.map?.(({ id }) => id) ?? listed,
    destroyed,
    all,
    ran: destroy.mock.calls.length,
  };
}

// Every policy below says the same: read blog 1, and destroy post 1.
const MEMBER = {
  listed: [1, 2],
  destroyed: [true, 'FORBIDDEN', 'NOT_FOUND'],
  all: 'FORBIDDEN',
  ran: 1,
};
const NOBODY = { listed: [], destroyed: Array(3).fill('NOT_FOUND'), all: 'FORBIDDEN', ran: 0 };

const roles = defineRoles(({ role }) => {
  role('banned', { when: (user) => user?.banned }, ({ cannot }) => cannot('manage', 'Post'));
  role('member', { include: 'reader' }, ({ can }, user) =>
    can('destroy', 'Post', { author: user.id }),
  );
  role('reader', {}, ({ can }) => can('read', 'Post', { blog: 1 }));
});

const authorizers = defineAuthorizers({
  Post: {
    subject: { read: (user) => user, destroy: (user) => user },
    record: {
      read: async (_, post) => post.blog === 1,
      destroy: (user, post) => post.author === user.id,
    },
  },
});

const tree = permissionTree({ mode: 'allow', scope: ['read'] })
  .allow([['blog', 1]])
  .allow([
    ['blog', 1],
    ['post', '*'],
  ])
  .allow(
    [
      ['blog', 1],
      ['post', 1],
    ],
    'manage',
  );
const subjects = {
  Post: [
    ['blog', 'blog'],
    ['post', 'id'],
  ],
};

const POLICIES = [
  ['roles', roles.abilityFor({ id: 1, roles: ['member'] }), MEMBER],
  ['roles, banned', roles.abilityFor({ id: 1, roles: ['member'], banned: true }), NOBODY],
  ['roles, a guest', roles.abilityFor(null), NOBODY],
  ['authorizers', authorizers.abilityFor({ id: 1 }), MEMBER],
  ['authorizers, a guest', authorizers.abilityFor(null), NOBODY],
  ['a tree', tree.toAbility(subjects), MEMBER],
  ['a tree, denied', tree.deny([['blog', 1]]).toAbility(subjects), NOBODY],
];

describe('in memory', () => {
  it.each(POLICIES)('%s', async (_, ability, expected) => {
    const options = { ability: () => ability, loaders: { Post: () => POSTS } };
    expect(await outcomes(options, () => POSTS)).toEqual(expected);
  });
});

onEachEngine((env) => {
  beforeAll(async () => {
    await ['id', 'blog', 'author']
      .reduce((table, name) => table.addColumn(name, 'integer'), env.db.schema.createTable('posts'))
      .execute();
    await env.db.insertInto('posts').values(POSTS).execute();
  });
  const inDatabase = (ability) =>
    outcomes({ ability, sources: { Post: kyselySource(env.db, { table: 'posts' }) } }, () =>
      env.db.selectFrom('posts').selectAll().orderBy('id'),
    );

  it.each(POLICIES)('%s', async (_, ability, expected) => {
    expect(await inDatabase(() => ability)).toEqual(expected);
  });

  it('stored roles, changed between requests', async () => {
    const store = roleStore(env.db);
    const ability = async () => (await store.load({ id: 1 })).ability;
    expect(await inDatabase(ability)).toEqual(NOBODY);
    await giveRole(store, 'member', [
      can('read', { conditions: { blog: 1 } }),
      can('destroy', { conditions: { author: { $user: 'id' } } }),
    ]);
    expect(await inDatabase(ability)).toEqual(MEMBER);
    await giveRole(store, 'banned', cannot('manage'));
    expect(await inDatabase(ability)).toEqual(NOBODY);
  });

  it('stored roles that cannot be loaded', async () => {
    const conditions = { blog: { $user: 'blog' } };
    await giveRole(env.store, 'member', [can('manage'), cannot('manage', { conditions })]);
    const failure = expect.stringContaining('user.blog must be');
    expect(await inDatabase(async () => (await env.store.load({ id: 1 })).ability)).toEqual({
      listed: failure,
      destroyed: [failure, failure, failure],
      all: failure,
      ran: 0,
    });
  });
});
