import { applyCanCan } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import { problemsOf } from '../support/graphql.js';
import { POST, problemsIn, unvalidated } from './support.js';

const SDL = `${POST} type Query { post: Post }`;
const noop = () => undefined;
const source = { query: noop, load: noop, relationKeys: noop, matchRelation: noop };

// For each option: what it must be, a good value, and bad ones.
const FUNCTION = ['a function', noop, [{}, 'x', null]];
const FLAG = ['true or false', false, ['false', 0, null]];
const LIMIT = ['a whole number above 0', 1, [0, -1, 1.5, '10', NaN, Infinity, null]];
const OPTIONS = {
  ability: FUNCTION,
  onUnauthorized: FUNCTION,
  onDecision: FUNCTION,
  fieldResolver: FUNCTION,
  typeResolver: FUNCTION,
  strict: FLAG,
  debug: FLAG,
  maxPageSize: LIMIT,
  maxLoadKeys: LIMIT,
  defaultAction: ['a non-empty string, with no space around it', 'read', ['', true, null]],
  directiveName: ['a non-empty string, with no space around it', 'canCan', ['', 7, null]],
  loaders: [
    'an object with a function for each subject',
    { Post: noop },
    [noop, [noop], new Map(), { Post: noop, User: {} }, null],
  ],
  sources: [
    'an object with a source for each subject',
    { Post: source },
    [{ Post: noop }, { Post: null }, { Post: source, User: {} }, { Post: { query: noop } }, null],
  ],
};

describe.each(Object.entries(OPTIONS))('the option %s', (name, [expected, good, bad]) => {
  it('takes a good value, or undefined', () => {
    expect(problemsIn(SDL, { [name]: good })).toEqual([]);
    expect(problemsIn(SDL, { [name]: undefined })).toEqual([]);
  });

  it.each(bad.map((value) => [value]))('refuses %o', (value) => {
    expect(problemsIn(SDL, { [name]: value })).toEqual([
      `options.${name}: It must be ${expected}.`,
    ]);
  });
});

it('refuses a defaultAction with space around it, as it does an action', () => {
  expect(problemsIn(SDL, { defaultAction: 'read ' })).toEqual([
    expect.stringMatching(/^options\.defaultAction: It must be a non-empty string/),
  ]);
});

describe('an unknown option', () => {
  it.each([
    ['onUnauthorised', 'onUnauthorized'],
    ['STRICT', 'strict'],
    ['loader', 'loaders'],
    ['oaders', 'loaders'],
    ['xloaders', 'loaders'],
    ['xxloaders', 'loaders'],
    ['debugg', 'debug'],
    ['stritc', 'strict'],
    ['defaultAct', undefined],
    ['xxxonUnauthorized', undefined],
    ['Unauthorized', 'onUnauthorized'],
    ['nauthorized', undefined],
    ['debgu', undefined],
    ['constructor', undefined],
    ['', undefined],
  ])('%j is refused, with the hint %s', (name, nearest) => {
    expect(problemsIn(SDL, { [name]: undefined })).toEqual([
      `options.${name}: There is no such option.${nearest ? ` Did you mean "${nearest}"?` : ''}`,
    ]);
  });
});

it('suggests the nearest of several near names', () => {
  const sdl = 'type Query { it(id: ID @canCan(action: "read", loads: "Invoice")): ID }';
  const loaders = { Invoiced2: noop, Invoices: noop, Unvoiced: noop };
  expect(problemsIn(sdl, { loaders })).toEqual([
    'Query.it(id:): Nothing loads "Invoice". Add it to the loaders or the sources option. Did you mean "Invoices"?',
  ]);
});

describe('applyCanCan', () => {
  it.each([
    [null, 'null'],
    ['strict', 'a string'],
    [[], 'a list'],
    [Promise.resolve({}), 'a promise'],
  ])('refuses %o as its options', (options, kind) => {
    expect(problemsIn(SDL, options)).toEqual([`options: Pass a plain object, not ${kind}.`]);
  });

  it.each([
    [SDL, 'a string'],
    [undefined, 'undefined'],
    [Promise.resolve(unvalidated(SDL)), 'a promise'],
    [{ typeDefs: SDL }, 'an object'],
  ])('refuses what is not a schema', (schema, kind) => {
    expect(() => applyCanCan(schema)).toThrow(
      new TypeError(`applyCanCan takes a GraphQLSchema, not ${kind}.`),
    );
  });

  it.each([
    ['type Query { id: ID }', {}, 'canCan'],
    ['type Query { id: ID @canCan(action: null) }', {}, 'canCan'],
    ['type Query { id: ID }', { defaultAction: 'read' }, 'canCan'],
    ['type Query { id: ID }', { directiveName: 'auth' }, 'auth'],
  ])('refuses a schema with nothing to guard: %s, %o', (sdl, options, name) => {
    expect(problemsIn(sdl, options)).toEqual([
      `schema: There is nothing to guard. Add @${name} directives or defaultAction, and check that no earlier step drops directives.`,
    ]);
  });

  it('counts a load as something to guard', () => {
    const sdl = 'type Tag { id: ID } type Query { it(id: ID @canCan(loads: "Tag")): Tag }';
    expect(problemsOf(() => applyCanCan(unvalidated(sdl), { loaders: { Tag: noop } }))).toEqual([]);
  });

  it('reports one mistake by itself', () => {
    expect(() => applyCanCan(unvalidated('type Query { id: ID @canCan }'))).toThrow(
      new Error(
        'applyCanCan found 1 problem:\n- Query.id: Add an action, or action: null to make it public.',
      ),
    );
  });

  it('reports all mistakes at once', () => {
    const sdl = `${POST} type Query { post(id: ID! @canCan(loads: "Post")): Post @canCan(scope: false), now: Int }`;
    expect(() => applyCanCan(unvalidated(sdl), { strict: true, debug: 1 })).toThrow(
      new Error(`applyCanCan found 4 problems:
- options.debug: It must be true or false.
- Query.post: "scope" is for a list or a connection of objects. Remove it.
- Query.post(id:): Nothing loads "Post". Add it to the loaders or the sources option.
- Query.now: It is neither guarded nor public. Add a directive with an action, or with action: null.`),
    );
  });
});
