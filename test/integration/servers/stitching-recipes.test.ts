// The code of docs/gateways.md, as it is printed there.
import { addResolversToSchema, makeExecutableSchema } from '@graphql-tools/schema';
import { stitchSchemas } from '@graphql-tools/stitch';
import { RenameRootFields, RenameTypes, wrapSchema } from '@graphql-tools/wrap';
import { extendSchema, parse } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility, verifyCanCan } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import { everything, only, problemsOf, run, unguarded } from '../../support/graphql.js';
import { runRecipe } from './recipe.js';
import { abilityFor, answers, build, GUARDED } from './two-posts.js';

describe('guarding each subschema', () => {
  const accounts = unguarded('type Query { users: Int @canCan(action: "count") }');
  const open = makeExecutableSchema({ typeDefs: 'type Query { version: Int }' });
  const posts = applyCanCan(build('type Subscription { added: Post }'));
  const problems = (subschemas, more?) =>
    problemsOf(() => verifyCanCan(stitchSchemas({ subschemas, ...more })));

  it('guards the gateway', async () => {
    const { gateway } = await runRecipe('gateways.md', 'verifyCanCan(gateway)', {
      posts: build(),
      accounts,
    });
    expect(await answers((query, user) => run(gateway, abilityFor(user), query))).toEqual(GUARDED);
  });

  const renaming = [
    new RenameTypes((name) => `Blog${name}`),
    new RenameRootFields((_, name) => `blog_${name}`),
  ];
  it.each([
    ['beside one with no directive', [posts, open]],
    ['renamed', [{ schema: posts, transforms: renaming }]],
    ['in a gateway of its own', [stitchSchemas({ subschemas: [posts] }), open]],
  ])('verifyCanCan passes a guarded subschema %s', (_, subschemas) => {
    expect(problems(subschemas)).toEqual([]);
  });

  const resolvers = { Query: { posts: () => [] } };
  it.each([
    ['Query.users: Its subschema is not guarded.', [posts, accounts], {}],
    ['Query.posts: Its guard is missing', [addResolversToSchema({ schema: posts, resolvers })], {}],
    ["Query.posts: The gateway's resolver replaces a guarded one.", [posts], { resolvers }],
    [
      'Query.now: Nothing enforces a directive that the gateway adds.',
      [posts],
      { typeDefs: 'extend type Query { now: Int @canCan(action: "call") }' },
    ],
    ['schema: It is a gateway with no guard in sight.', [accounts], {}],
  ])('verifyCanCan finds that %s', (problem, subschemas, more) => {
    expect(problems(subschemas, more)).toEqual([expect.stringContaining(problem)]);
  });

  it('verifyCanCan says what to verify behind wrapSchema', () => {
    expect(problemsOf(() => verifyCanCan(wrapSchema({ schema: posts })))).toEqual([
      'schema: It is a gateway with no guard in sight. Guard each subschema, and verify that.',
    ]);
  });
});

const post = (id, title, published, banned) => ({
  ...{ id, title, published, author: { banned, verified: false } },
  ...{
    __typename: 'Post',
    commentsOpen: true,
    editor: { banned: false },
    nextId: String(Number(id) + 1),
  },
});
const rows = [
  post('1', 'News', true, false),
  post('2', 'HIDDEN', false, false),
  post('3', 'HIDDEN', true, true),
];
const postService = {
  schema: makeExecutableSchema({
    typeDefs: `type User { banned: Boolean, verified: Boolean, broken: Int! }
      type Post { id: ID!, nextId: ID!, title: String, published: Boolean, commentsOpen: Boolean, author: User, editor: User }
      union Hit = Post | User
      type Query { posts: [Post], hits: [Hit], post(id: ID!): Post }`,
    resolvers: {
      Query: { posts: () => rows, hits: () => rows, post: (_, { id }) => rows[id - 1] },
    },
  }),
  merge: { Post: { selectionSet: '{ id }', fieldName: 'post', args: ({ id }) => ({ id }) } },
};
const bodyService = {
  schema: makeExecutableSchema({
    typeDefs:
      'type Post { id: ID!, body: String, locked: Boolean } type Query { text(id: ID!): Post }',
    resolvers: {
      Query: { text: (_, { id }) => ({ id, body: `${rows[id - 1]?.title} body`, locked: false }) },
    },
  }),
  merge: { Post: { selectionSet: '{ id }', fieldName: 'text', args: ({ id }) => ({ id }) } },
};
const ability = defineAbility(({ can, cannot }) => {
  can('read', 'Post', { published: true });
  cannot('read', 'Post', { author: { banned: true } });
});

const recipe = (otherServices) =>
  runRecipe('gateways.md', 'alwaysSelect', { postService, otherServices });
const [alone, merging] = [await recipe([]), await recipe([bodyService])];
const wrapped = wrapSchema({ schema: postService.schema, transforms: alone.transforms });

describe.each([
  ['stitchSchemas', alone.gateway],
  ['type merging', merging.gateway],
  [
    'wrapSchema',
    applyCanCan(
      extendSchema(wrapped, parse(`${canCanTypeDefs} extend type Post @canCan(action: "read")`)),
    ),
  ],
])('guarding a gateway of %s', (_, gateway) => {
  it('passes verifyCanCan', () => {
    expect(problemsOf(() => verifyCanCan(gateway))).toEqual([]);
  });

  it('fetches what the rules read, and does not send it', async () => {
    expect(await run(gateway, ability, '{ posts { title } hits { __typename } }')).toEqual({
      data: { posts: [{ title: 'News' }], hits: [{ __typename: 'Post' }] },
    });
    expect((await run(gateway, everything, '{ posts { title } }')).data.posts).toHaveLength(3);
  });

  it.each([
    'published: commentsOpen',
    '... on Post { published: commentsOpen }',
    'author: editor { banned }',
    'author { banned: verified }',
    'author { broken }',
  ])('is not got round by { title %s }', async (selection) => {
    const response = await run(gateway, ability, `{ posts { title ${selection} } }`);
    expect(JSON.stringify(response)).not.toContain('HIDDEN');
    expect(response.errors[0].message).toMatch(/^Cannot check/);
  });

  it('is not got round by @skip', async () => {
    expect(await run(gateway, ability, '{ posts { title published @skip(if: true) } }')).toEqual({
      data: { posts: [{ title: 'News' }] },
    });
  });
});

describe('under type merging', () => {
  const ask = (source, rules = ability) => run(merging.gateway, rules, source);

  it("gives another service's fields for permitted records", async () => {
    expect(await ask('{ posts { title body } }')).toEqual({
      data: { posts: [{ title: 'News', body: 'News body' }] },
    });
  });

  it.each([
    '{ posts { id: nextId body } }',
    '{ posts { ... on Post { id: nextId } body } }',
    '{ posts { body published: locked } }',
    '{ text(id: 2) { body published: locked } }',
  ])('sends nothing hidden for %s', async (source) => {
    const response = await ask(source);
    expect(JSON.stringify(response)).not.toContain('HIDDEN');
    expect(response.errors[0].message).toMatch(/^Cannot check/);
  });

  it("judges by another service's field once it is fetched", async () => {
    const unlocked = only('read', 'Post', { locked: false });
    expect((await ask('{ posts { locked } }', unlocked)).data.posts).toHaveLength(3);
    expect(await ask('{ posts { locked } }', only('read', 'Post', { locked: true }))).toEqual({
      data: { posts: [] },
    });
    expect((await ask('{ posts { title } }', unlocked)).errors[0].message).toMatch(
      /^Cannot check "locked"/,
    );
  });

  it('judges a record that another service returns', async () => {
    expect(
      await ask('{ open: text(id: 1) { body published } shut: text(id: 2) { body published } }'),
    ).toEqual({
      data: { open: { body: 'News body', published: true }, shut: null },
    });
  });
});
