import { defineAbility, visibleSchema } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import { allBut, everything, guarded, nothing, only, run } from '../../support/graphql.js';
import { sameResponse, typesSeen, viewFor } from './support.js';

describe('types and fields', () => {
  const schema = guarded(
    `
    "A post."
    type Post @canCan(action: "read") {
      "Its title."
      title: String @deprecated(reason: "Old.")
      revenue: Money @canCan(action: "audit")
      canEdit: Boolean! @canCanHint(action: "update")
    }
    scalar Money
    type Log @canCan(action: "read") { line: String origin: Origin }
    type Origin { host: String }
    type Admin { tools: Tools }
    type Tools { logs: [Log!]! }
    type Query { posts: [Post!]! admin: Admin }
    type Mutation { purge: Boolean @canCan(action: "call") }
    type Subscription { logged: Log }`,
    {
      Query: {
        posts: () => [
          { title: 'A', revenue: 5, mine: true },
          { title: 'B', mine: false },
        ],
      },
    },
  );
  const reader = only('read', 'Post');

  it('hides what is never permitted, what only that led to, and what leads only to it', () => {
    expect(typesSeen(schema, reader)).toEqual([
      '"""A post.""" type Post { """Its title.""" title: String @deprecated(reason: "Old.") canEdit: Boolean! }',
      'type Query { posts: [Post!]! }',
    ]);
  });

  it('keeps what a condition or a predicate may permit', () => {
    for (const test of [{ mine: true }, () => false]) {
      const view = viewFor(schema, only(['read', 'audit'], 'Post', test));
      expect(Object.keys(view.getType('Post').getFields())).toEqual([
        'title',
        'revenue',
        'canEdit',
      ]);
    }
  });

  it('obeys attribute rules, on hints too', () => {
    const view = viewFor(schema, only('read', 'Post', ['title']));
    expect(Object.keys(view.getType('Post').getFields())).toEqual(['title']);
  });

  it('gives the guarded schema itself where nothing is hidden', () => {
    expect(visibleSchema(schema, everything)).toBe(schema);
    expect(visibleSchema(schema, allBut('update', 'Post'))).toBe(schema);
  });

  it('gives an empty Query a placeholder, which reads nothing', async () => {
    expect(typesSeen(schema, nothing)).toEqual(['type Query { _empty: Boolean }']);
    const rootValue = { _empty: true };
    expect(await run(viewFor(schema, nothing), nothing, '{ _empty }', { rootValue })).toEqual({
      data: { _empty: null },
    });
  });

  it('does not name the placeholder like a hidden field', () => {
    const other = guarded('type Query { _empty: Int @canCan(action: "call") }');
    expect(typesSeen(other, nothing)).toEqual(['type Query { _empty_: Boolean }']);
  });

  it('suggests nothing hidden', async () => {
    const message = async (ability) =>
      (await run(viewFor(schema, ability), ability, '{ posts { revenu } }')).errors[0].message;
    expect(await message(everything)).toContain('Did you mean "revenue"?');
    expect(await message(reader)).toBe('Cannot query field "revenu" on type "Post".');
  });

  it("is guarded by the request's ability, not by the one that it was made for", async () => {
    const view = viewFor(schema, only('manage', 'Post'));
    const source = '{ posts { title revenue canEdit } }';
    expect(await run(view, only('read', 'Post', { mine: true }), source)).toEqual({
      data: { posts: [{ title: 'A', revenue: null, canEdit: false }] },
    });
    expect(await run(view, nothing, source)).toEqual({ data: { posts: [] } });
    expect((await run(view, undefined, source)).data).toBeNull();
  });
});

describe('mutations', () => {
  const schema = guarded(
    `
    type Ticket @canCan(action: "read") { note: String }
    type Memo @canCan(action: "read") { text: String }
    union Filed = Ticket | Memo
    interface Item { id: ID }
    type Box implements Item @canCan(action: "read") { id: ID }
    type Payload { ok: Boolean memo: Memo }
    type Tickets { reopen(id: ID): Ticket  purge: Int @canCan(action: "purge") }
    type Query { ping: Int }
    type Mutation { open: Ticket file: Filed pack: Item send: Payload tickets: Tickets }`,
    {
      Mutation: {
        open: (_, __, { written }) => (written.push('open'), {}),
        file: () => ({ __typename: 'Memo' }),
        pack: () => ({ __typename: 'Box' }),
      },
    },
  );

  it('stay, with a placeholder for a result that cannot be read', () => {
    expect(typesSeen(schema, nothing)).toEqual([
      'interface Item { _empty: Boolean }',
      'type Filed { _empty: Boolean }',
      'type Mutation { open: Ticket file: Filed pack: Item send: Payload tickets: Tickets }',
      'type Payload { ok: Boolean }',
      'type Query { ping: Int }',
      'type Ticket { _empty: Boolean }',
      'type Tickets { reopen(id: ID): Ticket }',
    ]);
  });

  it('run as they do in the whole schema', async () => {
    const contextValue = { ability: nothing, written: [] };
    const source = 'mutation { open { __typename } file { __typename } pack { __typename } }';
    expect(await sameResponse(schema, nothing, source, { contextValue })).toEqual({
      data: { open: null, file: null, pack: null },
    });
    expect(contextValue.written).toEqual(['open', 'open']);
  });
});

describe('unions and interfaces', () => {
  const rows = [
    { kind: 'Post', id: 1, title: 'A' },
    { kind: 'Secret', id: 2, title: 'B' },
    { kind: 'User', id: 3, title: 'C' },
  ];
  const isTypeOf = (kind) => ({ __isTypeOf: (row) => row.kind === kind });
  const schema = guarded(
    `
    interface Node { id: ID }
    interface Titled implements Node { id: ID title: String }
    type Post implements Titled & Node @canCan(action: "read") { id: ID title: String }
    type Secret implements Titled & Node @canCan(action: "read") { id: ID title: String }
    type User implements Node @canCan(action: "read") { id: ID name: String }
    union Found @canCan(action: "find") = Post | Secret | User
    type Query { nodes: [Node!]! search: [Found!]! first: Node! }`,
    {
      Query: { nodes: () => rows, search: () => rows, first: () => rows[1] },
      Post: isTypeOf('Post'),
      Secret: isTypeOf('Secret'),
      User: isTypeOf('User'),
    },
  );
  const ability = defineAbility(({ can }) => {
    can('read', ['Post', 'User']);
    can('find', 'Post');
  });

  it('lose the members that cannot get through them', async () => {
    expect(typesSeen(schema, ability)).toEqual([
      'interface Node { id: ID }',
      'interface Titled implements Node { id: ID title: String }',
      'type Post implements Titled & Node { id: ID title: String }',
      'type Query { nodes: [Node!]! search: [Found!]! first: Node! }',
      'type User implements Node { id: ID name: String }',
      'union Found = Post',
    ]);
    expect(await sameResponse(schema, ability, '{ nodes { id } search { __typename } }')).toEqual({
      data: { nodes: [{ id: '1' }, { id: '3' }], search: [{ __typename: 'Post' }] },
    });
  });

  it('go with their last member', () => {
    expect(typesSeen(schema, only('read', 'User'))).toEqual([
      'interface Node { id: ID }',
      'type Query { nodes: [Node!]! first: Node! }',
      'type User implements Node { id: ID name: String }',
    ]);
  });

  it('keep a field that one member permits, and its guard on the others', async () => {
    const partly = allBut('read', 'User', ['id', 'name']);
    expect(typesSeen(schema, partly)).toContain('type User implements Node { id: ID }');
    expect(await sameResponse(schema, partly, '{ nodes { id } }')).toEqual({
      data: { nodes: [{ id: '1' }, { id: '2' }, { id: null }] },
    });
  });

  it('have a placeholder where members have nothing in common to show', () => {
    expect(typesSeen(schema, only('read', 'User', ['name']))).toEqual([
      'interface Node { _empty: Boolean }',
      'type Query { nodes: [Node!]! first: Node! }',
      'type User implements Node { name: String _empty: Boolean }',
    ]);
  });

  it('do not name a hidden member that is refused', async () => {
    const errorIn = async (served) => (await run(served, ability, '{ first { id } }')).errors;
    const refusal = (message) => [{ message, path: ['first'], extensions: { code: 'FORBIDDEN' } }];
    expect(await errorIn(schema)).toEqual(refusal('Not authorized to read Secret.'));
    expect(await errorIn(viewFor(schema, ability))).toEqual(refusal('Not authorized.'));
  });

  it('do not name one that another ability lets through', async () => {
    expect(await run(viewFor(schema, ability), everything, '{ first { __typename } }')).toEqual({
      data: null,
      errors: [
        {
          message: 'This Node is of a type that the schema does not list for it.',
          path: ['first'],
        },
      ],
    });
  });

  it('drop a field that an implementer narrows to a hidden type', () => {
    const narrowing = guarded(`
      interface Owner { id: ID }
      type Team implements Owner { id: ID }
      type Agency implements Owner @canCan(action: "read") { id: ID }
      interface Asset { id: ID owner: Owner }
      type Car implements Asset { id: ID owner: Team }
      type Van implements Asset { id: ID owner: Agency }
      type Query { assets: [Asset] note: Int @canCan(action: "call") }`);
    expect(typesSeen(narrowing, nothing)).toEqual([
      'interface Asset { id: ID }',
      'interface Owner { id: ID }',
      'type Car implements Asset { id: ID owner: Team }',
      'type Query { assets: [Asset] }',
      'type Team implements Owner { id: ID }',
      'type Van implements Asset { id: ID }',
    ]);
    expect(typesSeen(narrowing, only('read', 'Agency'))).toContain(
      'interface Asset { id: ID owner: Owner }',
    );
  });

  it('keep an argument that one implementer permits', () => {
    const sized = guarded(`
      interface Pictured { url(size: Int, raw: Boolean @canCan(action: "export")): String }
      type Post implements Pictured { url(size: Int, raw: Boolean, key: ID @canCan(action: "sign")): String }
      type User implements Pictured { url(size: Int, raw: Boolean): String }
      type Query { all: [Pictured] }`);
    const urls = (ability) =>
      typesSeen(sized, ability).flatMap((type) => /url\(.*\)/.exec(type) ?? []);
    expect(urls(nothing)).toEqual(Array(3).fill('url(size: Int)'));
    expect(urls(only('export', 'Post'))).toEqual(Array(3).fill('url(size: Int, raw: Boolean)'));
  });
});

describe('connections', () => {
  const connectionOf = (counts, scope = '') =>
    guarded(
      `
      type Log @canCan(action: "read") { line: String }
      type LogEdge { cursor: String node: Log }
      type PageInfo { hasNextPage: Boolean }
      type Logs { edges: [LogEdge] nodes: [Log] pageInfo: PageInfo ${counts} }
      type Query { ping: Int logs: Logs ${scope} }`,
      { Query: { logs: () => ({ edges: [{ cursor: 'a', node: {} }], totalCount: 1 }) } },
    );

  it('go with their nodes', () => {
    expect(typesSeen(connectionOf(''), nothing)).toEqual(['type Query { ping: Int }']);
  });

  it('stay, without edges, for a field of their own that gets through', async () => {
    const schema = connectionOf('totalCount: Int');
    expect(typesSeen(schema, nothing)).toContain(
      'type Logs { pageInfo: PageInfo totalCount: Int }',
    );
    expect(await sameResponse(schema, nothing, '{ logs { totalCount } }')).toEqual({
      data: { logs: { totalCount: 1 } },
    });
  });

  it('keep edges that keep their positions', async () => {
    const schema = connectionOf('', '@canCan(scope: false)');
    expect(typesSeen(schema, nothing)).toContain('type LogEdge { cursor: String }');
    expect(await sameResponse(schema, nothing, '{ logs { edges { cursor } } }')).toEqual({
      data: { logs: { edges: [{ cursor: 'a' }] } },
    });
  });
});

describe('a handler that turns a denial into data', () => {
  const schema = guarded(
    `
    type Ticket @canCan(action: "read") { note: String }
    type Refused @canCan(action: null) { message: String }
    union Opened = Ticket | Refused
    type Query { ping: Int }
    type Mutation { open: Opened! }`,
    { Mutation: { open: () => ({ __typename: 'Ticket' }) } },
    { onUnauthorized: ({ error }) => ({ __typename: 'Refused', message: error.message }) },
  );

  it('is given an error that names nothing hidden', async () => {
    const source = 'mutation { open { ... on Refused { message } } }';
    expect(await run(viewFor(schema, nothing), nothing, source)).toEqual({
      data: { open: { message: 'Not authorized.' } },
    });
    expect(await run(schema, nothing, source)).toEqual({
      data: { open: { message: 'Not authorized to read Ticket.' } },
    });
  });
});

it("gives resolvers the whole schema's info", async () => {
  const schema = guarded(
    `type Log @canCan(action: "read") { line: String }
     type Query { about: String logs: [Log] }`,
    {
      Query: {
        about: (_, __, ___, { schema, parentType }) =>
          `${!!schema.getType('Log')} ${Object.keys(parentType.getFields()).length}`,
      },
    },
  );
  expect(await sameResponse(schema, nothing, '{ about }')).toEqual({ data: { about: 'true 2' } });
});
