// What the options do to requests, and what applyCanCan promises of every schema.
import { graphqlSync, printSchema } from 'graphql';
import { applyCanCan, defineAbility } from 'graphql-cancan';
import { describe, expect, it, vi } from 'vitest';
import {
  allBut,
  everything,
  forbidden,
  guarded,
  nothing,
  only,
  problemsOf,
  run,
  runSync,
  unguarded,
} from '../../support/graphql.js';

describe('defaultAction', () => {
  const schema = guarded(
    `interface Secret @canCan(action: "audit") { id: ID }
     interface Open @canCan(action: null) { id: ID }
     type Plain { id: ID }
     type Own @canCan(action: "audit") { id: ID }
     type Heir implements Secret { id: ID }
     type OpenHeir implements Open { id: ID }
     type Public @canCan(action: null) { id: ID }
     type Info { more: Boolean } type Link { cursor: ID, node: Public } type Page { edges: [Link], pageInfo: Info }
     type _Service { sdl: String }
     type Payload { id: ID, receipt: Receipt } type Receipt { id: ID }
     type Done { id: ID } union Outcome = Done
     type Query { plain: Plain, own: Own, heir: Heir, openHeir: OpenHeir, public: Public, page: Page, _service: _Service }
     type Mutation { pay: Payload, finish: Outcome, touch: Plain }`,
    {},
    { defaultAction: 'read' },
  );
  const one = { id: '1' };
  const page = { edges: [{ cursor: 'c', node: one }], pageInfo: { more: true } };
  const rootValue = {
    ...Object.fromEntries(
      ['plain', 'own', 'heir', 'openHeir', 'public', 'touch'].map((name) => [name, one]),
    ),
    page,
    _service: { sdl: '' },
    pay: { ...one, receipt: one },
    finish: { __typename: 'Done', ...one },
  };
  const ask = (ability, source) => run(schema, ability, source, { rootValue });

  it('guards each type with no action of its own or by inheritance', async () => {
    const source = '{ plain { id } own { id } heir { id } openHeir { id } public { id } }';
    expect(await ask(only('read', 'all'), source)).toEqual({
      data: { plain: one, own: null, heir: null, openHeir: one, public: one },
    });
    expect(await ask(only('audit', 'all'), source)).toEqual({
      data: { plain: null, own: one, heir: one, openHeir: null, public: one },
    });
  });

  it('brings attribute rules', async () => {
    expect(await ask(allBut('read', 'Plain', 'id'), '{ plain { id } }')).toEqual({
      data: { plain: { id: null } },
    });
  });

  it("skips connections, edges, page info and federation's types", async () => {
    expect(
      await ask(
        nothing,
        '{ page { edges { cursor node { id } } pageInfo { more } } _service { sdl } }',
      ),
    ).toEqual({
      data: { page, _service: { sdl: '' } },
    });
  });

  it('skips a payload, but not what it holds, nor a type that a query returns too', async () => {
    const source =
      'mutation { pay { id receipt { id } } finish { ... on Done { id } } touch { id } }';
    expect(await ask(nothing, source)).toEqual({
      data: { pay: { ...one, receipt: null }, finish: one, touch: null },
    });
    expect(await ask(everything, source)).toEqual({
      data: { pay: { ...one, receipt: one }, finish: one, touch: one },
    });
  });

  it.each(['edges: Link', 'edges: [[Link]]', 'edges: [Many]', 'edges: [ID]', 'links: [Link]'])(
    'guards a type that is named like a connection but has %s',
    async (field) => {
      const sdl = `type Link { node: ID } type Many { node: [ID] }
      type PostConnection { id: ID, ${field} } type Query { it: PostConnection }`;
      const ask = (ability) =>
        run(guarded(sdl, {}, { defaultAction: 'read' }), ability, '{ it { id } }', {
          rootValue: { it: one },
        });
      expect(await ask(only('read', 'PostConnection'))).toEqual({ data: { it: one } });
      expect(await ask(nothing)).toEqual({ data: { it: null } });
    },
  );
});

describe('directiveName', () => {
  const sdl = (directive) => `directive @auth(action: String) on FIELD_DEFINITION
    type Query { a: Int @auth(action: "call"), b: Boolean ${directive} }`;
  const options = { directiveName: 'auth' };

  it('reads that directive, and hints as before', async () => {
    const schema = guarded(
      sdl('@canCanHint(action: "call", subject: "Api")'),
      { Query: { a: () => 1 } },
      options,
    );
    expect(await run(schema, everything, '{ a b }')).toEqual({ data: { a: 1, b: true } });
    expect(await run(schema, nothing, '{ a b }')).toEqual({ data: { a: null, b: false } });
  });

  it('refuses a @canCan that it would leave unenforced', () => {
    expect(problemsOf(() => guarded(sdl('@canCan(action: "call")'), {}, options))).toEqual([
      'Query.b: @canCan would be ignored. Write @auth.',
    ]);
  });
});

describe("a server's own default resolvers", () => {
  const sdl = `union Hit = Post | Tag type Tag { id: ID }
    type Post @canCan(action: "read") { id: ID, title: String }
    type Query { hits: [Hit] }`;
  const source = '{ hits { ... on Post { id title } ... on Tag { id } } }';

  it('fieldResolver resolves each guarded field that has no resolver', async () => {
    const fieldResolver = (parent, _args, _context, { fieldName }) => parent[`_${fieldName}`];
    const schema = guarded(sdl, { Post: { title: () => 'own' } }, { fieldResolver });
    const rootValue = {
      _hits: [
        { __typename: 'Post', _id: 'p' },
        { __typename: 'Tag', _id: 't' },
      ],
    };
    const ask = (ability) => run(schema, ability, source, { rootValue, fieldResolver });
    expect(await ask(everything)).toEqual({
      data: { hits: [{ id: 'p', title: 'own' }, { id: 't' }] },
    });
    expect(await ask(nothing)).toEqual({ data: { hits: [{ id: 't' }] } });
  });

  it('typeResolver types each abstract value that has no resolveType', async () => {
    const schema = guarded(sdl, {}, { typeResolver: ({ kind }) => kind });
    const rootValue = {
      hits: [
        { kind: 'Post', id: 'p' },
        { kind: 'Tag', id: 't' },
      ],
    };
    expect(await run(schema, everything, source, { rootValue })).toEqual({
      data: { hits: [{ id: 'p', title: null }, { id: 't' }] },
    });
    expect(await run(schema, nothing, source, { rootValue })).toEqual({
      data: { hits: [{ id: 't' }] },
    });
  });
});

describe('limits', () => {
  const sdl = `type Post @canCan(action: "read") { id: ID }
    type Edge { node: Post } type Page { edges: [Edge] }
    type Query { page(first: Int): Page, count(ids: [ID!] @canCan(loads: "Post")): Int }`;
  const resolvers = { Query: { page: () => [], count: (_root, { ids }) => ids.length } };
  const loaders = { Post: () => [{ id: '1' }] };
  const tooMuch = (field, message) => ({
    data: { [field]: null },
    errors: [{ message, path: [field], extensions: { code: 'BAD_USER_INPUT' } }],
  });

  it.each([
    [undefined, 10_000],
    [2, 2],
  ])('maxLoadKeys: %s admits %i keys, counting duplicates', async (maxLoadKeys, limit) => {
    const schema = guarded(sdl, resolvers, { loaders, maxLoadKeys });
    const ask = (length) =>
      run(schema, everything, 'query ($ids: [ID!]) { count(ids: $ids) }', {
        variableValues: { ids: Array(length).fill('1') },
      });
    expect(await ask(limit)).toEqual({ data: { count: limit } });
    expect(await ask(limit + 1)).toEqual(
      tooMuch('count', `Query.count was given ${limit + 1} keys to load. Send at most ${limit}.`),
    );
  });

  it.each([
    [undefined, 1000],
    [2, 2],
  ])('maxPageSize: %s admits a page of %i', async (maxPageSize, limit) => {
    const schema = guarded(sdl, resolvers, { loaders, maxPageSize });
    const ask = (first) =>
      run(schema, everything, `{ page(first: ${first}) { edges { node { id } } } }`);
    expect(await ask(limit)).toEqual({ data: { page: { edges: [] } } });
    expect(await ask(limit + 1)).toEqual(tooMuch('page', expect.stringContaining(String(limit))));
  });
});

describe('any guarded schema', () => {
  const sdl = `interface Node { id: ID }
    type Post implements Node @canCan(action: "read") {
      id: ID, email: String, revenue: Int @canCan(action: "audit"), canEdit: Boolean @canCanHint(action: "edit")
    }
    type Tag { id: ID }
    input Filter { drafts: Boolean @canCan(action: "review", subject: "Post") }
    type Query { nodes(filter: Filter): [Node] }
    type Mutation { promote: Int @canCan(action: "call") }`;
  const nodes = Object.freeze(
    ['1', '2'].map((id) => Object.freeze({ __typename: 'Post', id, email: 'e', revenue: 5 })),
  );
  const resolvers = { Query: { nodes: () => nodes }, Node: { __resolveType: () => 'Post' } };
  const source = '{ nodes(filter: { drafts: true }) { ... on Post { id email revenue canEdit } } }';
  const ability = defineAbility(({ can, cannot }) => {
    can(['read', 'review', 'edit'], 'Post', { id: '1' });
    cannot('read', 'Post', 'email');
  });
  const answer = { data: { nodes: [{ id: '1', email: null, revenue: null, canEdit: true }] } };

  it.each([
    ['no options', {}],
    [
      'sync hooks',
      {
        ability: () => ability,
        onUnauthorized: () => undefined,
        onDecision: () => undefined,
        debug: true,
      },
    ],
  ])('runs under graphqlSync, with %s', (_, options) => {
    const schema = guarded(sdl, resolvers, options);
    expect(runSync(schema, ability, source)).toEqual(answer);
    expect(runSync(schema, ability, 'mutation { promote }')).toEqual({
      data: { promote: null },
      errors: [forbidden('call Mutation.promote', 'promote')],
    });
  });

  it('gives graphqlSync no data once a rule is async', () => {
    const contextValue = { ability: only('manage', 'all', async () => true) };
    expect(() => graphqlSync({ schema: guarded(sdl, resolvers), source, contextValue })).toThrow(
      'GraphQL execution failed to complete synchronously.',
    );
  });

  it('leaves the input schema as it was', async () => {
    const original = unguarded(sdl, resolvers);
    const schema = applyCanCan(original, Object.freeze({ loaders: Object.freeze({}) }));
    expect(printSchema(schema)).toBe(printSchema(original));
    expect(original.extensions).toEqual({});
    expect(original.getType('Node').resolveType).toBe(resolvers.Node.__resolveType);
    expect(await run(original, nothing, '{ nodes { id } }')).toEqual({
      data: { nodes: [{ id: '1' }, { id: '2' }] },
    });
  });

  it("keeps the schema's own extensions", () => {
    const original = Object.assign(unguarded(sdl, resolvers), { extensions: { owner: 'blog' } });
    expect(applyCanCan(original).extensions.owner).toBe('blog');
  });

  it('writes nothing to the context, the records or their list', async () => {
    const contextValue = Object.freeze({ ability });
    expect(await run(guarded(sdl, resolvers), ability, source, { contextValue })).toEqual(answer);
  });

  it("hands resolvers the caller's own records, once each", async () => {
    const id = vi.fn((post) => post.id);
    expect(await run(guarded(sdl, { ...resolvers, Post: { id } }), ability, source)).toEqual(
      answer,
    );
    expect(id).toHaveBeenCalledOnce();
    expect(id.mock.calls[0][0]).toBe(nodes[0]);
  });

  it('leaves a field that needs nothing without a resolver', () => {
    expect(guarded(sdl, resolvers).getType('Tag').getFields().id.resolve).toBeUndefined();
  });
});
