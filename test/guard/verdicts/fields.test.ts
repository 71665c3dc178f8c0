// The directive on fields, root fields and root types.
import { describe, expect, it, vi } from 'vitest';
import {
  allBut,
  everything,
  forbidden,
  guarded,
  nothing,
  only,
  run,
} from '../../support/graphql.js';

const post = Object.freeze({ id: '1', authorId: 1, revenue: 5 });

describe('on a field', () => {
  const ask = (types, ability, resolvers = {}) =>
    run(
      guarded(`${types} type Query { post: Post }`, resolvers),
      ability,
      '{ post { id revenue } }',
      {
        rootValue: { post },
      },
    );
  const allowed = { data: { post: { id: '1', revenue: 5 } } };
  const denied = { data: { post: { id: '1', revenue: null } } };
  const withField = (directives) => `type Post { id: ID, revenue: Int ${directives} }`;

  it('checks the parent, before the resolver', async () => {
    const types = withField('@canCan(action: "audit")');
    const revenue = vi.fn(() => 5);
    expect(await ask(types, only('audit', 'Post', { authorId: 2 }), { Post: { revenue } })).toEqual(
      denied,
    );
    expect(revenue).not.toHaveBeenCalled();
    expect(await ask(types, only('audit', 'Post', { authorId: 1 }), { Post: { revenue } })).toEqual(
      allowed,
    );
    expect(revenue.mock.calls).toEqual([
      [post, {}, { ability: expect.anything() }, expect.objectContaining({ fieldName: 'revenue' })],
    ]);
  });

  it('is an error where the field is non-null', async () => {
    expect(
      await ask('type Post { id: ID, revenue: Int! @canCan(action: "audit") }', nothing),
    ).toEqual({
      data: { post: null },
      errors: [forbidden('audit Post.revenue', 'post', 'revenue')],
    });
  });

  it.each([
    ['', 'revenue', 'money'],
    ['attribute: "money"', 'money', 'revenue'],
  ])('with (%s) asks of the attribute %s', async (args, attribute, other) => {
    const types = withField(`@canCan(action: "audit" ${args})`);
    expect(await ask(types, only('audit', 'Post', attribute))).toEqual(allowed);
    expect(await ask(types, only('audit', 'Post', other))).toEqual(denied);
  });

  it('asks of no attribute for attribute: null', async () => {
    const types = withField('@canCan(action: "audit", attribute: null)');
    expect(await ask(types, allBut('audit', 'Post', 'revenue'))).toEqual(allowed);
    expect(await ask(types, allBut('audit', 'Post'))).toEqual(denied);
  });

  it('with a subject, asks of that subject with no record and no attribute', async () => {
    const types = withField('@canCan(action: "view", subject: "Finance")');
    expect(await ask(types, only('view', 'Finance'))).toEqual(allowed);
    expect(await ask(types, allBut('view', 'Finance', 'revenue'))).toEqual(allowed);
    expect(await ask(types, allBut('view', 'Finance'))).toEqual(denied);
  });

  it('with a subject, asks of the attribute that it names', async () => {
    const types = withField('@canCan(action: "view", subject: "Finance", attribute: "totals")');
    expect(await ask(types, only('view', 'Finance', 'totals'))).toEqual(allowed);
    expect(await ask(types, allBut('view', 'Finance', 'totals'))).toEqual(denied);
  });

  it.each([
    ['its own', 'type Post @canCan(action: "read", subject: "Article")'],
    [
      "its interface's",
      'interface Node @canCan(action: "read", subject: "Article") { id: ID } type Post implements Node',
    ],
  ])("takes the parent type's subject: %s", async (_, head) => {
    const types = `${head} { id: ID, revenue: Int @canCan(action: "audit") }`;
    expect(await ask(types, only(['read', 'audit'], 'Article'))).toEqual(allowed);
    expect(await ask(types, allBut('audit', 'Article'))).toEqual(denied);
  });

  it("prefers the type's own subject to an interface's", async () => {
    const types = `interface Node @canCan(action: "read", subject: "Content") { id: ID }
      type Post implements Node @canCan(action: "read") { id: ID, revenue: Int @canCan(action: "audit") }`;
    expect(await ask(types, allBut('audit', 'Content'))).toEqual(allowed);
    expect(await ask(types, allBut('audit', 'Post'))).toEqual(denied);
  });

  it.each([
    ['repeated', withField('@canCan(action: "audit") @canCan(action: "count")')],
    [
      'inherited',
      `interface Earning { revenue: Int @canCan(action: "count") } interface Node { id: ID }
       type Post implements Node & Earning { id: ID, revenue: Int @canCan(action: "audit") }`,
    ],
    [
      'in an extension',
      'type Post { id: ID } extend type Post { revenue: Int @canCan(action: "audit") @canCan(action: "count") }',
    ],
  ])('needs every check to pass: %s', async (_, types) => {
    expect(await ask(types, only(['audit', 'count'], 'Post'))).toEqual(allowed);
    expect(await ask(types, only('audit', 'Post'))).toEqual(denied);
    expect(await ask(types, only('count', 'Post'))).toEqual(denied);
    expect(
      await ask(
        types,
        only('manage', 'Post', async (_post, { action }) => action === 'audit'),
      ),
    ).toEqual(denied);
    expect(
      await ask(
        types,
        only('manage', 'Post', async (_post, { action }) => action === 'count'),
      ),
    ).toEqual(denied);
  });

  it('does not take a check on the subject for the same check on the parent', async () => {
    const types = withField(
      '@canCan(action: "audit", attribute: null) @canCan(action: "audit", subject: "Post")',
    );
    const { data, errors } = await ask(types, only('audit', 'Post', { authorId: 1 }));
    expect({ data }).toEqual(denied);
    expect(errors).toMatchObject([{ extensions: { code: 'FORBIDDEN' } }]);
  });

  it("drops an interface field's check for action: null, and never inherits that mark", async () => {
    const interfaces = `interface A { revenue: Int @canCan(action: "audit") }
      interface B { revenue: Int @canCan(action: null) } type Other implements A { revenue: Int }`;
    const post = (directive) =>
      `${interfaces} type Post implements A & B { id: ID, revenue: Int ${directive} }`;
    expect(await ask(post('@canCan(action: null)'), nothing)).toEqual(allowed);
    expect(await ask(post(''), nothing)).toEqual(denied);
  });

  it('never drops the check on the objects that it returns', async () => {
    const schema = guarded(
      'type Post @canCan(action: "read") { id: ID } type Query { post: Post @canCan(action: null) }',
      { Query: { post: () => post } },
    );
    expect(await run(schema, everything, '{ post { id } }')).toEqual({
      data: { post: { id: '1' } },
    });
    expect(await run(schema, nothing, '{ post { id } }')).toEqual({ data: { post: null } });
  });
});

describe('on a root field', () => {
  const promote = vi.fn(() => true);
  const schema = guarded(
    `input Term { years: Int, unit: String } input Offer { terms: [Term], main: Term, note: String }
     type Query {
       stats(team: Int): Int @canCan(action: "call")
       report: Int @canCan(action: "view", subject: "Report")
     }
     type Mutation {
       promote(role: String, level: Int = 1, tags: [String], offer: Offer, constructor: ID): Boolean @canCan(action: "call")
     }`,
    { Query: { stats: () => 7, report: () => 8 }, Mutation: { promote } },
  );

  it('takes its coordinate for the subject and its arguments for the record', async () => {
    const ability = only('call', 'Query.stats', { team: 1 });
    expect(
      await run(schema, ability, '{ own: stats(team: 1) other: stats(team: 2) none: stats }'),
    ).toEqual({
      data: { own: 7, other: null, none: null },
    });
  });

  it('asks of no attribute', async () => {
    expect(await run(schema, allBut('call', 'Query.stats', 'stats'), '{ stats }')).toEqual({
      data: { stats: 7 },
    });
  });

  it('takes a subject', async () => {
    expect(await run(schema, only('view', 'Report'), '{ report }')).toEqual({
      data: { report: 8 },
    });
    expect(await run(schema, allBut('view', 'Report'), '{ report }')).toEqual({
      data: { report: null },
    });
  });

  it('refuses a mutation with an error, and does not run it', async () => {
    const ability = allBut('call', 'Mutation.promote', { role: 'admin' });
    promote.mockClear();
    expect(
      await run(
        schema,
        ability,
        'mutation { a: promote(role: "admin") b: promote(role: "editor") }',
      ),
    ).toEqual({
      data: { a: null, b: true },
      errors: [forbidden('call Mutation.promote', 'a')],
    });
    expect(promote.mock.calls.map(([, args]) => args)).toEqual([{ role: 'editor', level: 1 }]);
  });

  it('shows the rules absent arguments as null, at any depth', async () => {
    const rule = vi.fn(() => true);
    const source = 'mutation { promote(tags: ["a"], offer: { terms: [{ years: 0 }, null] }) }';
    expect(await run(schema, only('call', 'Mutation.promote', rule), source)).toEqual({
      data: { promote: true },
    });
    expect(Object.entries(rule.mock.calls[0][0])).toEqual([
      ['role', null],
      ['level', 1],
      ['tags', ['a']],
      ['offer', { terms: [{ years: 0, unit: null }, null], main: null, note: null }],
      ['constructor', null],
    ]);
  });
});

describe('on a root type', () => {
  const rootValue = { a: 1, b: 2, open: 3, self: () => rootValue };

  it('is as if written on each field, extensions included', async () => {
    const schema = guarded(`
      type Query @canCan(action: "call") { a: Int, open: Int @canCan(action: null) }
      extend type Query { b: Int @canCan(action: "audit") }`);
    const ask = (ability) => run(schema, ability, '{ a b open }', { rootValue });
    expect(await ask(everything)).toEqual({ data: { a: 1, b: 2, open: 3 } });
    expect(await ask(nothing)).toEqual({ data: { a: null, b: null, open: 3 } });
    expect(await ask(allBut('call', 'Query.b'))).toEqual({ data: { a: 1, b: null, open: 3 } });
    expect(await ask(allBut('audit', 'Query.b'))).toEqual({ data: { a: 1, b: null, open: 3 } });
  });

  it('goes by the role of the type, not its name', async () => {
    const schema = guarded(`schema { query: Reads, mutation: Writes } type Reads { a: Int }
      type Writes { a: Int } extend type Writes @canCan(action: "write", subject: "Site")`);
    const ask = (ability) => run(schema, ability, 'mutation { a }', { rootValue });
    expect(await ask(only('write', 'Site'))).toEqual({ data: { a: 1 } });
    expect(await ask(nothing)).toEqual({
      data: { a: null },
      errors: [forbidden('write Site', 'a')],
    });
  });

  it('is inherited from an interface', async () => {
    const schema = guarded(
      'interface Api @canCan(action: "call") { a: Int } type Query implements Api { a: Int }',
    );
    expect(await run(schema, only('call', 'Query.a'), '{ a }', { rootValue })).toEqual({
      data: { a: 1 },
    });
    expect(await run(schema, nothing, '{ a }', { rootValue })).toEqual({ data: { a: null } });
  });

  it('guards its fields, not the object, where another field returns the root', async () => {
    const schema = guarded('type Query @canCan(action: "call") { a: Int, b: Int, self: Query }');
    expect(
      await run(schema, only('call', ['Query.self', 'Query.a']), '{ self { a b } }', { rootValue }),
    ).toEqual({
      data: { self: { a: 1, b: null } },
    });
  });

  it('exempts no field for action: null', async () => {
    const schema = guarded(
      'type Query @canCan(action: null) { a: Int @canCan(action: "call"), b: Int }',
    );
    expect(await run(schema, nothing, '{ a b }', { rootValue })).toEqual({
      data: { a: null, b: 2 },
    });
  });

  it('leaves introspection alone', async () => {
    const schema = guarded(
      'type Query @canCan(action: "call") { a: Int }',
      {},
      { defaultAction: 'read' },
    );
    expect(await run(schema, nothing, '{ __typename __schema { queryType { name } } }')).toEqual({
      data: { __typename: 'Query', __schema: { queryType: { name: 'Query' } } },
    });
  });
});
