// A gateway's records are shaped by the client. No selection may turn a verdict into "permitted".
import { delegateToSchema } from '@graphql-tools/delegate';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { forwardArgsToSelectionSet, stitchSchemas } from '@graphql-tools/stitch';
import { WrapFields, wrapSchema } from '@graphql-tools/wrap';
import { extendSchema, graphql, parse, subscribe } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import { auditSchema } from '../../../src/cli/audit/audit-schema.js';
import { allBut, guarded, only, plain, run } from '../../support/graphql.js';

const SDL = `
  enum Level { OPEN, SECRET }
  type Tag { name: String }
  type User { name: String, banned: Boolean, verified: Boolean, broken: Int! }
  type Post {
    title: String, published: Boolean, commentsOpen: Boolean, secret: Boolean, pinned: Boolean
    level: Level, author: User, editor: User, tags(first: Int): [Tag]
  }
  type Edge { cursor: String, node: Post, next: Post }
  type Posts { edges: [Edge] }
  type Query { posts: [Post], page: Posts, author(name: String): User }`;
const GUARD = 'extend type Post @canCan(action: "read")';

const good = { name: 'Good', banned: false, verified: true };
const bad = { name: 'Bad', banned: true, verified: false };
const post = (title, isOpen) => ({
  ...{ title, published: isOpen, secret: !isOpen, commentsOpen: true, pinned: false },
  level: isOpen ? 'OPEN' : 'SECRET',
  ...{ author: isOpen ? good : bad, editor: good, tags: isOpen ? [] : [{ name: 'secret' }] },
});
const posts = [post('News', true), post('HIDDEN', false)];
const service = makeExecutableSchema({
  typeDefs: SDL,
  resolvers: {
    Query: {
      posts: () => posts,
      page: () => ({ edges: posts.map((node) => ({ cursor: node.title, node, next: posts[0] })) }),
      author: () => good,
    },
    Post: { tags: ({ tags }, { first }) => tags.slice(0, first) },
  },
});

const delegate = (_, __, context, info) => delegateToSchema({ schema: service, context, info });
const GATEWAYS = {
  stitchSchemas: () => stitchSchemas({ subschemas: [service], typeDefs: [canCanTypeDefs, GUARD] }),
  wrapSchema: () => extendSchema(wrapSchema({ schema: service }), parse(canCanTypeDefs + GUARD)),
  delegateToSchema: () =>
    makeExecutableSchema({
      typeDefs: [canCanTypeDefs, SDL, GUARD],
      resolvers: { Query: { posts: delegate, page: delegate, author: delegate } },
    }),
  'a resolver that copies its records': () =>
    stitchSchemas({
      subschemas: [service],
      typeDefs: [canCanTypeDefs, GUARD],
      resolvers: {
        Query: { posts: async (...args) => (await delegate(...args)).map((each) => ({ ...each })) },
      },
    }),
};

const missingIsNull = (conditions) =>
  defineAbility(
    ({ can, cannot }) => {
      can('read', 'Post');
      cannot('read', 'Post', conditions);
    },
    { missingAttributes: 'null' },
  );
const published = only('read', 'Post', { published: true });

// The ability, an honest selection, and selections that try to get the hidden post.
const CASES = [
  [
    'a condition',
    published,
    'published',
    ['published: commentsOpen', '... on Post { published: commentsOpen }', ''],
  ],
  [
    'a condition that reads absence as null',
    missingIsNull({ secret: true }),
    'secret',
    ['', 'secret @skip(if: true)', 'secret: pinned', 'other: secret'],
  ],
  ['a predicate', allBut('read', 'Post', (each) => each.secret), 'secret', ['', 'secret: pinned']],
  [
    'a predicate that copies',
    allBut('read', 'Post', (each) => ({ ...each }).secret),
    undefined,
    ['', 'secret: pinned'],
  ],
  [
    'a relation',
    allBut('read', 'Post', { author: { banned: true } }),
    'author { banned }',
    ['author: editor { banned }', 'author { banned: verified }', 'author { banned broken }'],
  ],
  [
    'a predicate on a relation',
    allBut('read', 'Post', (each) => each.author?.banned),
    'author { banned }',
    ['', 'author { name }', 'author { banned broken }'],
  ],
  [
    'a list',
    allBut('read', 'Post', { tags: { name: 'secret' } }),
    'tags { name }',
    ['tags(first: 0) { name }', 'tags { name: __typename }'],
  ],
];

describe.each(Object.entries(GATEWAYS))('behind %s', (_, build) => {
  const schema = applyCanCan(build());
  const ask = async (ability, source) =>
    plain(await graphql({ schema, source, contextValue: { ability } }));

  describe.each(CASES)('%s', (_, ability, honest, forged) => {
    it.runIf(honest)('judges an honest request', async () => {
      const source = `{ posts { title ${honest} } author(name: "Good") { name } }`;
      const { data, errors } = await ask(ability, source);
      expect(errors).toBeUndefined();
      expect(data.posts.map(({ title }) => title)).toEqual(['News']);
    });

    it.each(forged)('is not got round by { title %s }', async (selection) => {
      const response = await ask(ability, `{ posts { title ${selection} } }`);
      expect(JSON.stringify(response)).not.toContain('HIDDEN');
      expect(response.errors[0].message).toMatch(/^Cannot check ".+" for rule \d/);
    });
  });

  it('an attribute rule is not got round', async () => {
    const ability = allBut('read', 'Post', 'title', { secret: true });
    const { data } = await ask(ability, '{ posts { title secret } }');
    expect(data.posts.map(({ title }) => title)).toEqual(['News', null]);
    expect(JSON.stringify(await ask(ability, '{ posts { title secret: pinned } }'))).not.toContain(
      'HIDDEN',
    );
  });

  it.each([
    '',
    'node @skip(if: true) { published }',
    'node: next { published }',
    'node { published: commentsOpen }',
  ])('a denied edge keeps no cursor beside { %s }', async (selection) => {
    const response = await ask(published, `{ page { edges { cursor ${selection} } } }`);
    expect(JSON.stringify(response)).not.toContain('HIDDEN');
  });

  it('a denied edge is dropped', async () => {
    expect(await ask(published, '{ page { edges { cursor node { published } } } }')).toEqual({
      data: { page: { edges: [{ cursor: 'News', node: { published: true } }] } },
    });
  });
});

it("a gateway's own type has ordinary records", async () => {
  const typeDefs =
    'type Note @canCan(action: "read") { text: String } extend type Query { notes: [Note] }';
  const resolvers = {
    Query: { notes: () => [{ text: 'Open' }, { text: 'Closed', secret: true }] },
  };
  const schema = applyCanCan(
    stitchSchemas({ subschemas: [service], typeDefs: [canCanTypeDefs, typeDefs], resolvers }),
  );
  const contextValue = { ability: allBut('read', 'Note', (note) => note.secret) };
  expect(plain(await graphql({ schema, source: '{ notes { text } }', contextValue }))).toEqual({
    data: { notes: [{ text: 'Open' }] },
  });
});

const stitched = (subschema, typeDefs = '', resolvers = {}) =>
  applyCanCan(
    stitchSchemas({
      subschemas: [subschema],
      typeDefs: [canCanTypeDefs, GUARD + typeDefs],
      resolvers,
    }),
  );
const expectRefused = (response) => {
  expect(JSON.stringify(response)).not.toContain('HIDDEN');
  expect(response.errors[0].message).toMatch(/^Cannot check/);
};

describe('a selectionSet that is a function', () => {
  const gateway = stitched(service, ' extend type Post { count(first: Int): Int, slug: String }', {
    Post: {
      count: {
        selectionSet: forwardArgsToSelectionSet('{ tags { name } }'),
        resolve: ({ tags }) => tags.length,
      },
      slug: { selectionSet: forwardArgsToSelectionSet('{ title }'), resolve: ({ title }) => title },
    },
  });
  const untagged = allBut('read', 'Post', { tags: { name: 'secret' } });

  it('serves honest requests', async () => {
    expect(await run(gateway, untagged, '{ posts { slug count } }')).toEqual({
      data: { posts: [{ slug: 'News', count: 0 }] },
    });
    expect(await run(gateway, published, '{ posts { published count(first: 1) } }')).toEqual({
      data: { posts: [{ published: true, count: 0 }] },
    });
  });

  it("does not hand the client's arguments to a rule", async () => {
    expectRefused(await run(gateway, untagged, '{ posts { title count(first: 0) } }'));
  });

  it('does not join by an alias', async () => {
    expectRefused(await run(gateway, published, '{ posts { published title: __typename slug } }'));
  });
});

it.each([
  allBut('read', 'Post', { level: 'secret' }),
  allBut('read', 'Post', { level: 'SECRET' }),
  only('read', 'Post', { level: { $nin: ['secret'] } }),
])('an enum value is denied by its internal value or its name (%#)', async (ability) => {
  const gateway = stitched(service, '', { Level: { OPEN: 'open', SECRET: 'secret' } });
  expect(await run(gateway, ability, '{ posts { level } }')).toEqual({
    data: { posts: [{ level: 'OPEN' }] },
  });
});

it("an alias cannot take the place of a transform's", async () => {
  const transforms = [new WrapFields('Post', ['flags'], ['Flags'], ['secret'])];
  const gateway = stitched({ schema: service, transforms });
  const ask = (more) =>
    run(
      gateway,
      allBut('read', 'Post', { flags: { secret: true } }),
      `{ posts { title ${more} flags { secret } } }`,
    );
  expect((await ask('__isPost: __typename')).data.posts).toHaveLength(1);
  expectRefused(await ask('__gqtld0__: pinned'));
});

it('a hint is not forged', async () => {
  const hint = 'extend type Post { canPin: Boolean @canCanHint(action: "pin") }';
  const gateway = guarded(SDL + GUARD + hint, { Query: { posts: delegate } });
  const ability = allBut('pin', 'Post', { secret: true });
  const { data } = await run(gateway, ability, '{ posts { secret canPin } }');
  expect(data.posts.map(({ canPin }) => canPin)).toEqual([true, false]);
  const { errors } = await run(gateway, ability, '{ posts { secret: pinned canPin } }');
  expect(errors[0].message).toMatch(/^Cannot check "secret"/);
});

it('the objects within an answer are known where a list holds it in a promise', async () => {
  const resolvers = {
    Query: { posts: async (...args) => (await delegate(...args)).map(async (each) => each) },
  };
  const typeDefs = [canCanTypeDefs, SDL, 'extend type User @canCan(action: "read")'];
  const gateway = applyCanCan(makeExecutableSchema({ typeDefs, resolvers }));
  const ask = (banned) =>
    run(gateway, allBut('read', 'User', { banned: true }), `{ posts { author { ${banned} } } }`);
  expect((await ask('banned')).data.posts).toEqual([
    { author: { banned: false } },
    { author: null },
  ]);
  expectRefused(await ask('banned: verified'));
});

it.each([
  ['in a promise', (answer) => [answer]],
  ['after a record of its own', async (answer) => [{}, await answer]],
])('an object deep within an answer is known where a list holds that %s', async (_, toList) => {
  const sdl = `${SDL} extend type Edge { meta: Edge, by: User } extend type Query { edge: Edge }`;
  const inner = makeExecutableSchema({
    typeDefs: sdl,
    resolvers: { Query: { edge: () => ({ meta: { by: bad } }) } },
  });
  const edges = (_, __, context, info) => {
    const returnType = info.returnType.ofType;
    return toList(
      Promise.resolve(
        delegateToSchema({ schema: inner, fieldName: 'edge', returnType, context, info }),
      ),
    );
  };
  const more = 'extend type User @canCan(action: "read") extend type Query { edges: [Edge] }';
  const gateway = applyCanCan(
    makeExecutableSchema({
      typeDefs: [canCanTypeDefs, sdl, more],
      resolvers: { Query: { edges } },
    }),
  );
  const ask = (banned) =>
    run(
      gateway,
      allBut('read', 'User', { banned: true }),
      `{ edges { meta { by { name ${banned} } } } }`,
    );
  for (const banned of ['banned', 'banned: verified'])
    expect((await ask(banned)).data.edges.at(-1)).toEqual({ meta: { by: null } });
  expectRefused(await ask('banned: verified'));
});

it.each([0, 1])('a copy is known beside an answer, at place %i of their list', async (copied) => {
  const sdl = `${SDL} extend type Query { pair: [User] }`;
  const inner = makeExecutableSchema({
    typeDefs: sdl,
    resolvers: { Query: { pair: () => [bad, bad] } },
  });
  const pair = async (_, __, context, info) =>
    (await delegateToSchema({ schema: inner, context, info })).map((user, at) =>
      at === copied ? { ...user } : user,
    );
  const gateway = applyCanCan(
    makeExecutableSchema({
      typeDefs: [canCanTypeDefs, sdl, 'extend type User @canCan(action: "read")'],
      resolvers: { Query: { pair } },
    }),
  );
  const ask = (banned) =>
    run(gateway, allBut('read', 'User', { banned: true }), `{ pair { name ${banned} } }`);
  expect((await ask('banned')).data.pair).toEqual([]);
  const forged = await ask('banned: verified');
  expect(forged.data.pair).toEqual([null, null]);
  expectRefused(forged);
});

describe.each([
  [
    'stitchSchemas',
    (schema) => stitchSchemas({ subschemas: [schema], typeDefs: [canCanTypeDefs, GUARD] }),
  ],
  ['wrapSchema', (schema) => extendSchema(wrapSchema({ schema }), parse(canCanTypeDefs + GUARD))],
])('a subscription through %s', (_, toGateway) => {
  async function* everyPost() {
    for (const posted of posts) yield { posted };
  }
  const inner = makeExecutableSchema({
    typeDefs: `${SDL} type Subscription { posted: Post }`,
    resolvers: { Subscription: { posted: { subscribe: everyPost } } },
  });
  const schema = applyCanCan(toGateway(inner));
  async function eventsOf(selection) {
    const document = parse(`subscription { posted { title ${selection} } }`);
    const events = [];
    for await (const event of await subscribe({
      schema,
      document,
      contextValue: { ability: published },
    }))
      events.push(event);
    return events;
  }

  it('delivers what an honest selection permits', async () => {
    expect(await eventsOf('published')).toEqual([
      { data: { posted: { title: 'News', published: true } } },
    ]);
  });

  it('is not forged by an alias', async () => {
    const events = await eventsOf('published: commentsOpen');
    expect(events).toHaveLength(2);
    events.forEach(expectRefused);
  });
});

it.each(['', 'published: Boolean'])(
  'a record is not forged where a resolver passes it off for another type { %s }',
  async (field) => {
    const gateway = applyCanCan(
      stitchSchemas({
        subschemas: [service],
        typeDefs: `${canCanTypeDefs} extend type Post { full: Full }
        type Full @canCan(action: "read", subject: "Post") { title: String ${field} }`,
        resolvers: { Post: { full: { selectionSet: '{ title }', resolve: (each) => each } } },
      }),
    );
    for (const ability of [published, allBut('read', 'Post', 'title', { published: false })]) {
      const ask = (key) => run(gateway, ability, `{ posts { ${key} full { title } } }`);
      expect((await ask('published')).data.posts[0].full).toEqual({ title: 'News' });
      expectRefused(await ask('published: commentsOpen'));
    }
  },
);

it('an edge does not outlive its denied node by an alias that its resolver cannot read', async () => {
  const gateway = applyCanCan(GATEWAYS.delegateToSchema());
  expectRefused(
    await run(gateway, published, '{ page { edges { cursor x: node { published } } } }'),
  );
});

it('a node that was not fetched is only reported under reportOnly', async () => {
  const decisions = [];
  const onDecision = ({ allowed, error }) => decisions.push([allowed, error?.message]);
  const gateway = applyCanCan(GATEWAYS.stitchSchemas(), { reportOnly: true, onDecision });
  expect(await run(gateway, published, '{ page { edges { cursor } } }')).toEqual({
    data: { page: { edges: [{ cursor: 'News' }, { cursor: 'HIDDEN' }] } },
  });
  expect(decisions).toContainEqual([false, expect.stringContaining('has not fetched it')]);
});

it('cursors need no node where every one is permitted', async () => {
  const gateway = applyCanCan(GATEWAYS.stitchSchemas());
  const { data } = await run(gateway, only('read', 'Post'), '{ page { edges { cursor } } }');
  expect(data.page.edges).toEqual([{ cursor: 'News' }, { cursor: 'HIDDEN' }]);
});

it("a nested record is not forged where it is passed off for another of a service's types", async () => {
  const gateway = applyCanCan(
    stitchSchemas({
      subschemas: [service],
      typeDefs: `${canCanTypeDefs} extend type Post { byline: Tag }
        extend type Tag @canCan(action: "read", subject: "User")`,
      resolvers: { Post: { byline: ({ author }) => author } },
    }),
  );
  const ask = (key) =>
    run(
      gateway,
      allBut('read', 'User', { banned: true }),
      `{ posts { author { name ${key} } byline { name } } }`,
    );
  expect((await ask('banned')).data.posts.map(({ byline }) => byline)).toEqual([
    { name: 'Good' },
    null,
  ]);
  expectRefused(await ask('banned: verified'));
});

it('the audit warns of a create whose input the gateway forwards', async () => {
  const typeDefs = `${canCanTypeDefs} ${SDL} input NewPost { title: String }
    type Mutation { create(input: NewPost! @canCan(action: "create", builds: "Post")): Post }`;
  const inner = makeExecutableSchema({ typeDefs });
  const forwarded = async (schema) =>
    (await auditSchema({ schema: applyCanCan(schema) }, {})).warnings
      .filter(({ code }) => code === 'create-forwarded')
      .map(({ coordinate }) => coordinate);
  expect(await forwarded(stitchSchemas({ subschemas: [inner] }))).toEqual(['Mutation.create']);
  expect(await forwarded(inner)).toEqual([]);
});

it("a cursor needs its node where only the edge's field checks that", async () => {
  const inner = makeExecutableSchema({
    typeDefs: [
      canCanTypeDefs,
      SDL.replace('node: Post', 'node: Post @canCan(action: "read", subject: "Post")'),
    ],
    resolvers: { Query: { page: service.getQueryType().getFields().page.resolve } },
  });
  const gateway = applyCanCan(stitchSchemas({ subschemas: [inner] }));
  const ask = (node) => run(gateway, published, `{ page { edges { cursor ${node} } } }`);
  expect((await ask('node { published }')).data.page.edges).toHaveLength(1);
  expectRefused(await ask(''));
});
