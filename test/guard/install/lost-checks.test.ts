import { makeExecutableSchema, mergeSchemas } from '@graphql-tools/schema';
import { MapperKind, mapSchema } from '@graphql-tools/utils';
import { applyCanCan, canCanTypeDefs } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import {
  allBut,
  everything,
  forbidden,
  guarded,
  problemsOf,
  run,
  unguarded,
} from '../../support/graphql.js';

const OTHER = 'type Query { other: Int @canCan(action: "call") }';
const revenue = (directive = '') => `type Query { revenue(all: Boolean ${directive}): Int }`;
const [audit, see, bare] = [
  revenue('@canCan(action: "audit")'),
  revenue('@canCan(action: "see")'),
  revenue(),
];
const start = (...files) =>
  applyCanCan(makeExecutableSchema({ typeDefs: [canCanTypeDefs, OTHER, ...files] }));
const lost = (coordinate) => [
  `${coordinate}: Another definition has replaced one with @canCan, whose check would be lost. Define it once, or repeat the directive in each.`,
];

describe('an argument that is defined twice', () => {
  it.each([
    ['a bare one', [audit, bare]],
    ['one with another directive', [audit, see]],
    ['a public one', [audit, revenue('@canCan(action: null)')]],
    ['one in an extension', [audit, `extend ${bare}`]],
    ['one in the same file', [`${audit} extend ${bare}`]],
    ['the last of three', [bare, `${audit} type Tag { name: String }`, `extend ${bare}`]],
  ])('stops start-up if its directive gives way to %s', (_, files) => {
    expect(problemsOf(() => start(...files))).toEqual(lost('Query.revenue(all:)'));
  });

  it('stops start-up on an interface, and with loads', () => {
    const node = (directive) => `interface Node { owner(id: ID ${directive}): ID }`;
    const files = [node('@canCan(action: "read", loads: "User")'), node('')];
    expect(problemsOf(() => start(...files))).toEqual(lost('Node.owner(id:)'));
  });

  it.each([
    ['comes last', [bare, audit]],
    ['is repeated', [audit, `\n${audit}`]],
  ])('is checked if its directive %s', async (_, files) => {
    const ask = (ability) =>
      run(start(...files), ability, '{ revenue(all: true) }', { rootValue: { revenue: 5 } });
    expect(await ask(everything)).toEqual({ data: { revenue: 5 } });
    expect(await ask(allBut('audit', 'Query.revenue'))).toEqual({
      data: { revenue: null },
      errors: [forbidden('audit Query.revenue.all', 'revenue')],
    });
  });

  it('stops a second applyCanCan, which knows what the first enforced', () => {
    const merged = mergeSchemas({ schemas: [guarded(`${OTHER} extend ${audit}`)], typeDefs: bare });
    expect(problemsOf(() => applyCanCan(merged))).toEqual(lost('Query.revenue(all:)'));
  });
});

it.each([
  ['type Tag @ { name: String }'],
  ['type Tag { name: String @ }'],
  ['input Filter { all: Boolean @ } type Query { count(filter: Filter): Int }'],
  ['enum Scope { ALL @ } type Query { count(scope: Scope): Int }'],
])('a merge that keeps the directive starts, in either order: %s', (sdl) => {
  const files = [sdl.replace('@', '@canCan(action: "audit")'), sdl.replace('@', '')];
  expect(problemsOf(() => start(...files))).toEqual([]);
  expect(problemsOf(() => start(...files.toReversed()))).toEqual([]);
});

it('a transform may take a directive away on purpose', () => {
  const schema = mapSchema(unguarded(`${OTHER} extend ${audit}`), {
    [MapperKind.ARGUMENT]: (arg) => ({ ...arg, astNode: { ...arg.astNode, directives: [] } }),
  });
  expect(problemsOf(() => applyCanCan(schema))).toEqual([]);
});
