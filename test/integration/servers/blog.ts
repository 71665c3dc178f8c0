import { EventEmitter, on } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';

export const typeDefs = /* GraphQL */ `
  ${canCanTypeDefs}
  type Post @canCan(action: "read") {
    id: ID!
    title: String!
    revenue: Int @canCan(action: "audit")
    notes: String! @canCan(action: "audit")
    author: User
    canDestroy: Boolean! @canCanHint(action: "destroy")
    related(id: ID! @canCan(action: "read", loads: "Post", as: "other")): String
  }
  type User @canCan(action: "read") {
    name: String!
    email: String
  }
  type Roster {
    users: [User!]!
  }
  union Result = Post | User
  type PostEdge {
    cursor: String!
    node: Post
  }
  type PostConnection {
    edges: [PostEdge!]!
    totalCount: Int
  }
  enum Order {
    NEWEST
    REVENUE @canCan(action: "audit", subject: "Books")
  }
  input Filter {
    or: [Term!]
  }
  input Term {
    flagged: Boolean = false @canCan(action: "audit", subject: "Books")
  }
  input PostInput {
    title: String
    authorId: ID
  }
  type Query {
    post(id: ID!): Post
    requiredPost(id: ID!): Post!
    posts(order: Order = NEWEST, filter: Filter): [Post!]!
    promised: [Post]!
    generated: [Post!]!
    streamed: [Post!]!
    positions: [Post]! @canCan(scope: false)
    search: [Result!]!
    paged(first: Int, after: String): PostConnection!
    finished: PostConnection!
    checkedInResolver: String
    broken: Post @canCan(action: "break", subject: "Post")
  }
  type Mutation {
    deletePost(id: ID! @canCan(action: "destroy", loads: "Post")): String
    createPost(input: PostInput! @canCan(action: "create", builds: "Post")): String
    join: Roster @canCan(action: null)
    leave: Boolean @canCan(action: null)
  }
  type Subscription {
    postChanged: Post!
    ledger: Int @canCan(action: "audit", subject: "Books")
    titles(withDrafts: Boolean = false @canCan(action: "audit", subject: "Books")): String
    edits(postId: ID @canCan(action: "update", loads: "Post")): String
  }
`;

const freeze = (records) => Object.freeze(records.map((record) => Object.freeze(record)));

export const users = freeze([
  { id: 'ann', name: 'Ann', email: 'ann@example.com' },
  { id: 'bob', name: 'Bob', email: 'bob@example.com' },
]);

export const posts = freeze([
  { id: '1', title: 'Hello', authorId: 'ann', published: true, revenue: 10, notes: 'Ann’s notes' },
  { id: '2', title: 'Ann’s draft', authorId: 'ann', published: false, revenue: 20, notes: '' },
  { id: '3', title: 'Bob’s draft', authorId: 'bob', published: false, revenue: 30, notes: '' },
  { id: '4', title: 'News', authorId: 'bob', published: true, revenue: 40, notes: 'Bob’s notes' },
]);

function abilityFor(user) {
  return defineAbility(({ can, cannot }) => {
    if (user === 'admin') return void can('manage', 'all');
    can('read', 'Post', { published: true });
    can('read', 'User');
    cannot('read', 'User', 'email').because('Addresses are private.');
    can('break', 'Post', () => {
      throw new Error('The rule broke.');
    });
    if (!user) return;
    can(['read', 'audit', 'create', 'update', 'destroy'], 'Post', { authorId: user });
    can('read', 'User', async ({ id }) => id === user);
  });
}

/** One application, with what a test needs to drive it and to see what ran. */
export function createBlog(given = {}) {
  const ran = [];
  const departed = new Set();
  const emitter = new EventEmitter();
  const currentAbility = (user) =>
    departed.has(user) ? defineAbility(() => {}) : abilityFor(user);
  const findPost = (id) => posts.find((post) => post.id === id);
  const note = (entry) => (ran.push(entry), entry);
  const subscribe = () => on(emitter, 'event', { close: ['end'] });

  async function* slowly(items) {
    for (const item of items) yield await nextTurn(item);
  }

  const resolvers = {
    Post: {
      author: async ({ authorId }) => users.find(({ id }) => id === authorId),
      related: ({ id }, { other }) => `${id} and ${other.title}`,
    },
    PostEdge: { node: async ({ id, node }) => node ?? (note(`node ${id}`), findPost(id)) },
    Result: { __resolveType: (value) => (note(`type ${value.id}`), value.title ? 'Post' : 'User') },
    Query: {
      post: (_, { id }) => findPost(id),
      requiredPost: (_, { id }) => findPost(id),
      posts: () => posts,
      promised: () => [...posts.map((post) => nextTurn(post)), null],
      generated: () => posts.values(),
      streamed: () => slowly(posts),
      positions: () => posts,
      search: () => [posts[0], posts[1], users[0]],
      paged: () => posts,
      finished: () => ({ edges: posts.map(({ id }) => ({ id, cursor: `after ${id}` })) }),
      checkedInResolver: (_, __, { ability }) => (ability.authorize('audit', 'Books'), 'Balanced'),
      broken: () => posts[0],
    },
    Mutation: {
      deletePost: (_, { post }) => note(`deleted ${post.title}`),
      createPost: (_, { newPost }) => note(`created ${newPost.title} for ${newPost.authorId}`),
      join: () => ({ users: slowly(users) }),
      leave: (_, __, { user }) => departed.add(user).has(user),
    },
    Subscription: {
      postChanged: { subscribe, resolve: ([post]) => (note(`event ${post.id}`), post) },
      ledger: { subscribe, resolve: ([post]) => post.revenue },
      titles: {
        subscribe,
        resolve: ([post], { withDrafts }) => (post.published || withDrafts ? post.title : null),
      },
      edits: { subscribe, resolve: (_, { post }) => post?.title },
    },
  };
  const options = {
    loaders: { Post: (ids) => (note(`load ${ids}`), ids.map(findPost)) },
    ...given,
  };

  return {
    ran,
    resolvers,
    options,
    schema: applyCanCan(makeExecutableSchema({ typeDefs, resolvers }), options),
    contextFor: (user) => ({
      user,
      ability: user === 'forgotten' ? undefined : currentAbility(user),
      currentAbility: () => currentAbility(user),
    }),
    depart: (user) => departed.add(user),
    publish: (...events) => events.forEach((event) => emitter.emit('event', event)),
    endEvents: () => emitter.emit('end'),
    openSources: () => emitter.listenerCount('event'),
  };
}

/** Options under which the guard asks for the ability anew, so that `depart` counts. */
export const liveAbility = { ability: async (context) => context.currentAbility() };
