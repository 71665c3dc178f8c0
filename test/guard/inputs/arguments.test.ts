// The directive on arguments.
import { GraphQLScalarType, valueFromASTUntyped } from 'graphql';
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

describe('an argument is checked only when it is used', () => {
  const scalar = (name, parseValue) =>
    new GraphQLScalarType({
      name,
      parseValue,
      parseLiteral: (node) => parseValue(valueFromASTUntyped(node)),
    });
  const count = vi.fn(() => 1);
  const GUARD = '@canCan(action: "filter")';
  const schema = guarded(
    `scalar Day scalar Json input Range { from: Int, to: Int }
     type Query {
       count(
         free: Int
         drafts: Boolean ${GUARD}
         constructor: Int ${GUARD}
         limit: Int = 10 ${GUARD}
         owner: ID = null ${GUARD}
         tags: [String] = ["a", "b"] ${GUARD}
         range: Range = { from: 1, to: 2 } ${GUARD}
         since: Day = "2020-01-01" ${GUARD}
         json: Json = [] ${GUARD}
       ): Int
     }`,
    {
      Query: { count },
      Day: scalar('Day', (text) => new Date(text)),
      Json: scalar('Json', (value) => value),
    },
  );

  async function expectUse(argument, source, variableValues) {
    const ask = (ability) => run(schema, ability, source, { variableValues });
    count.mockClear();
    expect(await ask(nothing)).toEqual(
      argument
        ? { data: { count: null }, errors: [forbidden(`filter Query.count.${argument}`, 'count')] }
        : { data: { count: 1 } },
    );
    expect(count).toHaveBeenCalledTimes(argument ? 0 : 1);
    expect(await ask(everything)).toEqual({ data: { count: 1 } });
  }

  it.each([
    'free: 1',
    'limit: 10',
    'owner: null',
    'tags: ["a", "b"]',
    'range: { to: 2, from: 1 }',
    'since: "2020-01-01T00:00:00Z"',
    'json: []',
  ])('not used: %s', (args) => expectUse(undefined, `{ count(${args}) }`));

  it.each([
    'drafts: true',
    'drafts: false',
    'drafts: null',
    'constructor: 0',
    'limit: 11',
    'limit: null',
    'owner: ""',
    'tags: ["a"]',
    'tags: ["a", "c"]',
    'tags: ["a", "b", "c"]',
    'tags: []',
    'tags: null',
    'range: {}',
    'range: { from: 1 }',
    'range: { from: 1, to: 3 }',
    'range: null',
    'since: "2021-01-01"',
    'since: null',
    'json: {}',
    'json: ""',
  ])('used: %s', (args) => expectUse(args.split(':')[0], `{ count(${args}) }`));

  it.each([
    ['query ($it: Boolean) { count(drafts: $it) }', {}, undefined],
    ['query ($it: Boolean) { count(drafts: $it) }', { it: null }, 'drafts'],
    ['query ($it: Boolean) { count(drafts: $it) }', { it: false }, 'drafts'],
    ['query ($it: Boolean = true) { count(drafts: $it) }', {}, 'drafts'],
    ['query ($it: Range) { count(range: $it) }', { it: { from: 1, to: 2 } }, undefined],
    ['query ($it: Int = 11) { count(limit: $it) }', {}, 'limit'],
  ])('by variable: %s with %j', (source, variables, argument) =>
    expectUse(argument, source, variables),
  );
});

describe('what an argument is checked against', () => {
  const post = { authorId: 1, body: 'text' };
  const ask = (types, ability) =>
    run(guarded(`${types} type Query { post: Post }`), ability, '{ post { body(raw: true) } }', {
      rootValue: { post },
    });
  const withArgument = (directive) => `type Post { body(raw: Boolean ${directive}): String }`;
  const allowed = { data: { post: { body: 'text' } } };
  const denied = (what) => ({
    data: { post: { body: null } },
    errors: [forbidden(what, 'post', 'body')],
  });

  it('is the parent, with its own name for the attribute', async () => {
    const types = withArgument('@canCan(action: "debug")');
    expect(await ask(types, only('debug', 'Post', 'raw', { authorId: 1 }))).toEqual(allowed);
    expect(await ask(types, only('debug', 'Post', 'raw', { authorId: 2 }))).toEqual(
      denied('debug Post.raw'),
    );
    expect(await ask(types, only('debug', 'Post', 'body'))).toEqual(denied('debug Post.raw'));
  });

  it.each([
    ['subject: "Site"', ['Site', 'raw'], 'Site.raw'],
    ['attribute: "source"', ['Post', 'source'], 'Post.source'],
    ['attribute: null', ['Post'], 'Post'],
  ])('follows %s', async (args, rule, what) => {
    const types = withArgument(`@canCan(action: "debug", ${args})`);
    expect(await ask(types, only('debug', ...rule))).toEqual(allowed);
    expect(await ask(types, allBut('debug', ...rule))).toEqual(denied(`debug ${what}`));
  });

  it('is the arguments on a root field', async () => {
    const schema = guarded('type Query { count(limit: Int @canCan(action: "use")): Int }', {
      Query: { count: () => 1 },
    });
    const ability = only('use', 'Query.count', 'limit', { limit: { $lte: 10 } });
    expect(await run(schema, ability, '{ few: count(limit: 10) many: count(limit: 11) }')).toEqual({
      data: { few: 1, many: null },
      errors: [forbidden('use Query.count.limit', 'many')],
    });
  });

  it("comes after the type's and the field's checks, which must pass too", async () => {
    const types = `type Post @canCan(action: "read") {
      body(raw: Boolean @canCan(action: "debug")): String @canCan(action: "open")
    }`;
    const quiet = { data: { post: { body: null } } };
    expect(await ask(types, everything)).toEqual(allowed);
    expect(await ask(types, allBut('read', 'Post', 'body'))).toEqual(quiet);
    expect(await ask(types, allBut('open', 'Post'))).toEqual(quiet);
    expect(await ask(types, only('read', 'Post'))).toEqual(quiet);
    expect(await ask(types, allBut('debug', 'Post'))).toEqual(denied('debug Post.raw'));
  });

  it("is inherited from the interface's argument of the same name, unless it is public", async () => {
    const types = (directive) => `
      interface Text { body(wrap: Int @canCan(action: "wrap"), raw: Boolean @canCan(action: "debug")): String }
      type Note implements Text { body(wrap: Int, raw: Boolean): String }
      type Post implements Text { body(raw: Boolean ${directive}, wrap: Int, extra: Int): String }`;
    expect(await ask(types(''), only('debug', 'Post'))).toEqual(allowed);
    expect(await ask(types(''), nothing)).toEqual(denied('debug Post.raw'));
    expect(await ask(types('@canCan(action: "peek")'), only('debug', 'Post'))).toEqual(
      denied('peek Post.raw'),
    );
    expect(await ask(types('@canCan(action: "peek")'), only('peek', 'Post'))).toEqual(
      denied('debug Post.raw'),
    );
    expect(await ask(types('@canCan(action: null)'), nothing)).toEqual(allowed);
  });

  it('is still checked on a public field', async () => {
    const types =
      'type Post { body(raw: Boolean @canCan(action: "debug")): String @canCan(action: null) }';
    expect(await ask(types, nothing)).toEqual(denied('debug Post.raw'));
  });
});
