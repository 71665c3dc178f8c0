import { defineAbility } from 'graphql-cancan/ability';
import { describe, expect, test } from 'vitest';
import { expectTypeError } from './support.js';

const ACTIONS = [
  'read',
  'index',
  'show',
  'create',
  'new',
  'update',
  'edit',
  'destroy',
  'modify',
  'own',
];

const permitted = (define) => {
  const ability = defineAbility(define);
  return ACTIONS.filter((action) => ability.can(action, 'Post', {}));
};

describe('aliases', () => {
  test.each([
    ['read', ['read', 'index', 'show']],
    ['create', ['create', 'new']],
    ['update', ['update', 'edit']],
    ['show', ['show']],
  ])('by default %s covers %j', (action, covered) => {
    expect(permitted(({ can }) => can(action, 'Post'))).toEqual(covered);
  });

  test.each([
    ['own', ['update', 'edit', 'destroy', 'modify', 'own']],
    ['modify', ['update', 'edit', 'destroy', 'modify']],
    [
      ['update', 'destroy'],
      ['update', 'edit', 'destroy'],
    ],
  ])('they nest and work one way: %j covers %j', (action, covered) => {
    const define = ({ can, alias }) => {
      alias('modify', ['update', 'destroy']);
      alias('own', 'modify');
      can(action, 'Post');
    };
    expect(permitted(define)).toEqual(covered);
  });

  test('they apply to a cannot, even one written before them', () => {
    const define = ({ can, cannot, alias }) => {
      can(['update', 'destroy', 'new'], 'Post');
      cannot('modify', 'Post');
      alias('modify', ['update', 'destroy']);
    };
    expect(permitted(define)).toEqual(['new']);
  });

  test('a second alias of one name adds to the first, in that ability only', () => {
    const define = ({ can, alias }) => {
      alias('read', 'own');
      alias('read', 'new');
      can('read', 'Post');
    };
    expect(permitted(define)).toEqual(['read', 'index', 'show', 'new', 'own']);
    expect(permitted(({ can }) => can('read', 'Post'))).toEqual(['read', 'index', 'show']);
  });

  test.each([
    [[['a', 'a']], 'alias "a" forms a cycle.'],
    [
      [
        ['a', 'b'],
        ['b', 'c'],
        ['c', ['d', 'a']],
      ],
      'alias "c" forms a cycle.',
    ],
    [[['show', 'read']], 'alias "show" forms a cycle.'],
    [[['a', ['b', 'manage']]], 'alias "a" may not use "manage".'],
    [[['manage', 'a']], 'alias "manage" may not use "manage".'],
    [[['__proto__', 'a']], 'alias "__proto__" may not use "__proto__".'],
    [[['a', []]], 'alias "a" may not be empty.'],
    [[['', 'a']], 'alias "" may not be empty.'],
    [[['a']], 'alias "a" must be a string, but is undefined.'],
  ])('%j is refused', (aliases, message) => {
    const define = ({ alias }) => aliases.forEach((args) => alias(...args));
    expectTypeError(() => defineAbility(define), message);
  });
});

describe('inheritance', () => {
  const ability = defineAbility(
    ({ can, cannot }) => {
      can('ban', 'Admin');
      can(['read', 'greet'], 'User');
      cannot('greet', 'Admin');
      can('pay', 'Payee');
      cannot('ban', 'User', { founder: true });
    },
    { inherits: { Owner: ['Admin', 'Payee'], Admin: 'User' } },
  );

  test('a subject has the rules of all its ancestors, and not the reverse', () => {
    expect(ability.can('read', 'Admin', {})).toBe(true);
    expect(ability.can('read', 'Owner', {})).toBe(true);
    expect(ability.can('pay', 'Owner', {})).toBe(true);
    expect(ability.can('pay', 'Admin', {})).toBe(false);
    expect(ability.can('ban', 'User', { founder: false })).toBe(false);
  });

  test('order decides between its own rules and inherited ones', () => {
    expect(ability.can('greet', 'User', {})).toBe(true);
    expect(ability.can('greet', 'Admin', {})).toBe(false);
    expect(ability.can('ban', 'Admin', { founder: false })).toBe(true);
    expect(ability.can('ban', 'Admin', { founder: true })).toBe(false);
  });

  test.each([
    [{ A: 'B', B: 'C', C: 'A' }, 'inherits.C forms a cycle.'],
    [{ A: 'all' }, 'inherits.A may not use "all".'],
    [{ A: undefined }, 'inherits.A must be a string, but is undefined.'],
    [new Map(), 'inherits must be a plain object, but is an object.'],
  ])('%j is refused', (inherits, message) => {
    expectTypeError(() => defineAbility(() => {}, { inherits }), message);
  });
});
