// A schema that changes after applyCanCan: a second call, and verifyCanCan.
import { addResolversToSchema, makeExecutableSchema, mergeSchemas } from '@graphql-tools/schema';
import { MapperKind, mapSchema } from '@graphql-tools/utils';
import { extendSchema, GraphQLObjectType, parse } from 'graphql';
import { applyCanCan, canCanTypeDefs, verifyCanCan } from 'graphql-cancan';
import { describe, expect, it, vi } from 'vitest';
import {
  allBut,
  everything,
  guarded,
  nothing,
  only,
  problemsOf,
  run,
  unguarded,
} from '../../support/graphql.js';

const post = Object.freeze({ id: '1', title: 'Hello' });
const SDL = `interface Node { id: ID }
  type Post implements Node @canCan(action: "read") { id: ID, title: String, canEdit: Boolean @canCanHint(action: "edit") }
  type Tag { name: String }
  input Filter { drafts: Boolean @canCan(action: "review"), tag: String }
  type Query { post: Post, node: Node, tag: Tag, count(filter: Filter): Int, version: Int }
  type Mutation { ping: Int }
  type Subscription { ticks: Int }`;
const resolvers = {
  Query: { post: () => post, node: () => post },
  Node: { __resolveType: () => 'Post' },
};

const withResolvers = (schema, resolvers) => addResolversToSchema({ schema, resolvers });
const extended = (schema, sdl) => mergeSchemas({ schemas: [schema], typeDefs: sdl });
const withMiddleware = (schema, wrap) =>
  mapSchema(schema, {
    [MapperKind.QUERY_ROOT_FIELD]: (field) => ({ ...field, resolve: wrap(field.resolve) }),
  });

describe('applying twice', () => {
  it('checks once, and runs each resolver once', async () => {
    const [node, __resolveType, rule] = [vi.fn(() => post), vi.fn(() => 'Post'), vi.fn(() => true)];
    const schema = applyCanCan(guarded(SDL, { Query: { node }, Node: { __resolveType } }));
    expect(
      await run(schema, only('read', 'Post', rule), '{ node { ... on Post { id canEdit } } }'),
    ).toEqual({
      data: { node: { id: '1', canEdit: false } },
    });
    expect([node, __resolveType, rule].map(({ mock }) => mock.calls.length)).toEqual([1, 1, 1]);
    expect(await run(schema, nothing, '{ node { id } }')).toEqual({ data: { node: null } });
  });

  it("keeps the first call's options, except those that it gives again", async () => {
    const [first, second] = [vi.fn(), vi.fn()];
    const once = guarded(SDL, resolvers, {
      defaultAction: 'read',
      ability: () => nothing,
      onUnauthorized: first,
    });
    const twice = applyCanCan(once, { ability: undefined, onUnauthorized: second });
    const ask = (schema) =>
      run(schema, everything, '{ tag { name } }', { rootValue: { tag: { name: 'secret' } } });
    const calls = () => [first.mock.calls.length, second.mock.calls.length];

    expect([await ask(twice), calls()]).toEqual([{ data: { tag: null } }, [0, 1]]);
    expect([await ask(once), calls()]).toEqual([{ data: { tag: null } }, [1, 1]]);
  });

  it('merges loaders and sources by subject', () => {
    const load = (subject) =>
      `extend type Query { a${subject}(id: ID @canCan(action: "use", loads: "${subject}")): ID }`;
    const source = {
      load: async () => [],
      query: () => undefined,
      relationKeys: () => undefined,
      matchRelation: async () => [],
    };
    const once = guarded(SDL + load('A') + load('B'), resolvers, {
      loaders: { A: () => [] },
      sources: { B: source },
    });
    const more = extended(once, load('C') + load('D'));
    expect(
      problemsOf(() => applyCanCan(more, { loaders: { C: () => [] }, sources: { D: source } })),
    ).toEqual([]);
    expect(problemsOf(() => applyCanCan(more, { loaders: { C: () => [] } }))).toEqual([
      'Query.aD(id:): Nothing loads "D". Add it to the loaders or the sources option.',
    ]);
  });

  it('guards a resolver that replaced a guard', async () => {
    const schema = applyCanCan(
      withResolvers(guarded(SDL, resolvers), { Query: { post: () => ({ id: 'new' }) } }),
    );
    expect(await run(schema, everything, '{ post { id } }')).toEqual({
      data: { post: { id: 'new' } },
    });
    expect(await run(schema, nothing, '{ post { id } }')).toEqual({ data: { post: null } });
  });

  it("keeps middleware that stands between the two, even if it copies the resolver's properties", async () => {
    const seen = vi.fn();
    const wrap = (resolve) => Object.assign((...args) => (seen(), resolve(...args)), resolve);
    const schema = applyCanCan(withMiddleware(guarded(SDL, resolvers), wrap));
    expect(await run(schema, everything, '{ post { id } }')).toEqual({
      data: { post: { id: '1' } },
    });
    expect(await run(schema, nothing, '{ post { id } }')).toEqual({ data: { post: null } });
    expect(seen).toHaveBeenCalledTimes(2);
  });

  it('keeps the checks of a guarded resolver that another field borrows', async () => {
    const once = guarded('type Query { secret: Int @canCan(action: "call"), copy: Int }', {
      Query: { secret: () => 1 },
    });
    const schema = applyCanCan(
      withResolvers(once, { Query: { copy: once.getQueryType().getFields().secret.resolve } }),
    );
    expect(await run(schema, everything, '{ copy }')).toEqual({ data: { copy: 1 } });
    expect(await run(schema, allBut('call', 'Query.secret'), '{ copy }')).toEqual({
      data: { copy: null },
    });
  });

  it.each([
    ['directiveName', {}, 'canCan'],
    ['defaultAction', { defaultAction: 'read' }, 'read'],
  ])('refuses another %s, which would lose checks', (name, options, was) => {
    const once = guarded(SDL, resolvers, options);
    expect(problemsOf(() => applyCanCan(once, { [name]: was }))).toEqual([]);
    expect(problemsOf(() => applyCanCan(once, { [name]: 'other' }))).toContain(
      `options.${name}: The schema is already guarded with "${was}", and those checks would be lost. Call applyCanCan once.`,
    );
  });

  it('may add a defaultAction', async () => {
    const schema = applyCanCan(guarded(SDL, resolvers), { defaultAction: 'read' });
    expect(await run(schema, nothing, '{ tag { name } }', { rootValue: { tag: {} } })).toEqual({
      data: { tag: null },
    });
  });

  it("keeps the first call's options after extendSchema", async () => {
    const options = { onUnauthorized: () => 7 };
    const once = guarded('type Query { a: Int @canCan(action: "call") }', {}, options);
    const more = extendSchema(once, parse('extend type Query { b: Int @canCan(action: "call") }'));
    const [schema, rootValue] = [applyCanCan(more), { a: 1, b: 2 }];
    expect(await run(schema, everything, '{ a b }', { rootValue })).toEqual({ data: rootValue });
    expect(await run(schema, nothing, '{ a b }', { rootValue })).toEqual({ data: { a: 7, b: 7 } });
  });

  it('refuses a merge of schemas that were guarded apart', () => {
    const part = (name) =>
      guarded(`type ${name} @canCan(action: "read") { id: ID } type Query { a${name}: ${name} }`);
    const message =
      'It was guarded as part of another schema, whose options would be lost. Merge first, then call applyCanCan once.';
    expect(
      problemsOf(() => applyCanCan(mergeSchemas({ schemas: [part('A'), part('B')] }))).sort(),
    ).toEqual([`A: ${message}`, `Query: ${message}`]);
  });
});

describe('directives on a type and on its extension', () => {
  const read = 'type Query @canCan(action: "read") { a: Int }';
  const audit = 'extend type Query @canCan(action: "audit")';
  const start = (typeDefs) => applyCanCan(makeExecutableSchema({ typeDefs, assumeValidSDL: true }));

  it.each(['read', 'audit'])(
    'keep the check of %s when merged with the definitions',
    async (action) => {
      const ask = (ability) =>
        run(start([read, audit, canCanTypeDefs]), ability, '{ a }', { rootValue: { a: 1 } });
      expect(await ask(everything)).toEqual({ data: { a: 1 } });
      expect(await ask(allBut(action, 'Query.a'))).toEqual({ data: { a: null } });
    },
  );

  it.each([[[read, audit]], [[read + audit]], [[audit + read]]])(
    'are refused once a merge without them has folded the two: %j',
    (typeDefs) => {
      expect(problemsOf(() => start(typeDefs))).toEqual([
        expect.stringMatching(
          /^Query: Two uses of @canCan were merged into one\. .*canCanTypeDefs/,
        ),
      ]);
    },
  );
});

describe('verifyCanCan', () => {
  const schema = guarded(SDL, resolvers);
  const noop = () => undefined;
  const stale = (...coordinates) =>
    coordinates.map(
      (each) => `${each}: Its guard is missing or out of date. Call applyCanCan after this change.`,
    );

  it.each([
    ['the guarded schema', schema],
    ['one that was guarded twice', applyCanCan(schema)],
    ['a copy', mapSchema(schema, {})],
    [
      'a new resolver on a field with no check',
      withResolvers(schema, { Query: { version: noop }, Tag: { name: noop } }),
    ],
    [
      'what extendSchema adds with no check',
      extendSchema(schema, parse('extend type Query { now: Int }')),
    ],
    [
      'a new union with no check',
      extended(schema, 'union Label = Tag extend type Query { label: Label }'),
    ],
    ['a new field with no check', extended(schema, 'extend type Query { now: Int }')],
  ])('passes %s', (_, changed) => {
    expect(problemsOf(() => verifyCanCan(changed))).toEqual([]);
  });

  it('refuses a schema that was never guarded', () => {
    expect(() => verifyCanCan(unguarded(SDL))).toThrow(
      new Error(
        'verifyCanCan found 1 problem:\n- schema: It is not guarded. Serve the schema that applyCanCan returns.',
      ),
    );
  });

  it.each([
    ['Query.post', { Query: { post: noop } }],
    ['Query.count', { Query: { count: noop } }],
    ['Post.title', { Post: { title: noop } }],
    ['Post.canEdit', { Post: { canEdit: noop } }],
    ['Node', { Node: { __resolveType: noop } }],
    ['Mutation.ping', { Mutation: { ping: noop } }],
    ['Subscription.ticks', { Subscription: { ticks: { subscribe: noop } } }],
    ['Subscription.ticks', { Subscription: { ticks: { resolve: noop } } }],
    ['Query.post', { Query: { post: schema.getQueryType().getFields().count.resolve } }],
    ['Query.post', { Query: { post: guarded(SDL).getQueryType().getFields().post.resolve } }],
  ])('finds a replaced guard on %s', (coordinate, replacement) => {
    const changed = withResolvers(schema, replacement);
    expect(problemsOf(() => verifyCanCan(changed))).toEqual(stale(coordinate));
  });

  it.each([
    ['extend type Query { latest: Post }', ['Query.latest']],
    ['extend type Post { secret: Int }', ['Post.secret']],
    ['extend type Tag @canCan(action: "read")', ['Tag.name', 'Query.tag']],
    [
      'extend input Filter { deleted: Boolean @canCan(action: "restore") }',
      ['Query.count', 'Filter'],
    ],
  ])('finds what was added later, which a second applyCanCan guards: %s', (sdl, coordinates) => {
    const changed = extended(schema, sdl);
    expect(problemsOf(() => verifyCanCan(changed))).toEqual(stale(...coordinates));
    expect(problemsOf(() => verifyCanCan(applyCanCan(changed)))).toEqual([]);
  });

  it('finds a field that has lost both its guard and its directive', () => {
    const changed = mapSchema(guarded('type Query { a: Int @canCan(action: "call") }'), {
      [MapperKind.OBJECT_FIELD]: ({ type }) => ({ type, resolve: noop }),
    });
    expect(problemsOf(() => verifyCanCan(changed))).toEqual(stale('Query.a'));
  });

  it('finds a mistaken directive that was added later', () => {
    expect(() => verifyCanCan(extended(schema, 'extend type Tag @canCan'))).toThrow(
      new Error(
        'verifyCanCan found 1 problem:\n- Tag: Add an action, or action: null to make it public.',
      ),
    );
  });

  it('holds a later field to strict', () => {
    const strict = guarded('type Query { a: Int @canCan(action: "call") }', {}, { strict: true });
    expect(
      problemsOf(() => verifyCanCan(extended(strict, 'extend type Query { b: Int }'))),
    ).toEqual([
      'Query.b: It is neither guarded nor public. Add a directive with an action, or with action: null.',
    ]);
  });
});

describe('verifyCanCan, on a union', () => {
  const schema = guarded(`type A @canCan(action: "read") { id: ID }
    type B @canCan(action: "read") { id: ID }
    type C { id: ID }
    union Item = A | B | C
    type Query { item: Item, other: Item @canCan(action: null) }`);
  const stale = (changed) =>
    problemsOf(() => verifyCanCan(changed)).map((each) => each.split(':')[0]);

  it('passes the schema as it is', () => {
    expect(() => verifyCanCan(schema)).not.toThrow();
  });

  it.each(['B', 'C'])('finds a check that %s has gained', (name) => {
    expect(
      stale(extended(schema, `${canCanTypeDefs} extend type ${name} @canCan(action: "see")`)),
    ).toContain('Query.item');
  });

  it('finds a check that a member has lost', () => {
    const changed = mapSchema(schema, {
      [MapperKind.OBJECT_TYPE]: (type) =>
        type.name === 'B' ? new GraphQLObjectType({ ...type.toConfig(), astNode: null }) : type,
    });
    expect(stale(changed)).toContain('Query.item');
  });

  it("finds another field's guard in a field's place", () => {
    const { resolve } = schema.getQueryType().getFields().other;
    expect(stale(withMiddleware(schema, () => resolve))).toEqual(['Query.item']);
  });
});
