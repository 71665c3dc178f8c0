import { permissionTree } from 'graphql-cancan/policies';
import { describe, expect, it } from 'vitest';
import { LIBRARY, path } from './library.js';

const tree = permissionTree(LIBRARY);

it.each([
  ['', true, 'the root'],
  ['bookcase 2', true, 'a listed type and id'],
  ['bookcase 9', true, 'the wildcard id'],
  ['cellar 1', false, 'a listed id whose type is not in resources'],
  ['bookcase 9/shelf 12', true, 'the wildcard in resources'],
  ['bookcase 9/shelf 11', false, 'an id that is not listed'],
  ['bookcase 2/shelf 12', false, 'an exact id, which beats the wildcard'],
  ['bookcase 1/shelf 12', true, 'what a deny list leaves out'],
  ['bookcase 1/shelf 13', false, 'an id in a deny list'],
  ['bookcase 1/shelf 013', false, 'another spelling of that number'],
  ['bookcase 1/safe 1', false, 'a type in a deny list'],
  ['bookcase 1/drawer 1', false, 'the wildcard id in a deny list'],
  ['bookcase 1/shelf 13/book 1', false, 'beneath a denied step'],
  ['bookcase 1/shelf 12/book 1/page 1', true, 'past the end of a deny list'],
  ['bookcase 1/shelf 12/safe 1', true, 'a type that is denied only one level up'],
  ['bookcase 9/shelf 12/book 1', false, 'past the end of an allow list'],
  ['constructor 1', false, 'a member of every object'],
])('answers %j with %s: %s', (text, expected) => {
  expect(tree.permits(path(text))).toBe(expected);
});

it.each([
  ['bookcase 2', ['read', 'show']],
  ['bookcase 1/shelf 12/book 1', ['read', 'show', 'update', 'manage']],
  ['bookcase 9/shelf 12', ['update']],
  ['bookcase 1/shelf 13', []],
])('takes the scope of %j from the nearest node that has one', (text, expected) => {
  const asked = ['read', 'show', 'update', 'manage'];
  expect(asked.filter((action) => tree.permits(path(text), action))).toEqual(expected);
});

it('inherits through an empty scope, and permits no action where there is none', () => {
  const json = { mode: 'allow', resources: ['*'], subjects: [{ type: 'a', id: 1, scope: [] }] };
  expect(permissionTree({ ...json, scope: ['read'] }).permits([['a', 1]], 'read')).toBe(true);
  expect(permissionTree(json).permits([['a', 1]], 'read')).toBe(false);
});

it('denies everything beneath the wildcard in the resources of a deny list', () => {
  expect(permissionTree({ mode: 'blacklist', resources: ['*'] }).permits([['a', 1]])).toBe(false);
  expect(permissionTree({ mode: 'blacklist' }).permits([['a', 1]])).toBe(true);
});

it('tells two strings apart, as conditions do', () => {
  const text = permissionTree({
    mode: 'allow',
    resources: ['a'],
    subjects: [{ type: 'a', id: '7' }],
  });
  expect(['7', 7, '07'].map((id) => text.permits([['a', id]]))).toEqual([true, true, false]);
});

it.each([
  ['', 'bookcase', [], { allowed: [1, 2], denied: [], othersAllowed: true }],
  ['', 'bookcase', ['update'], { allowed: [1], denied: [2], othersAllowed: false }],
  ['bookcase 1', 'shelf', [], { allowed: [], denied: [13], othersAllowed: true }],
  ['bookcase 1', 'safe', [], { allowed: [], denied: [], othersAllowed: false }],
  ['cellar 1', 'shelf', [], { allowed: [], denied: [], othersAllowed: false }],
])('lists the ids in %j of %s %j', (text, type, action, expected) => {
  expect(tree.ids(path(text), type, ...action)).toEqual(expected);
});

it.each([
  [[[['shelf', undefined]]], /path\[0\]\[1\] must be a string or a safe integer/],
  [[[['shelf', 2 ** 53]]], /safe integer/],
  [[['shelf', 1]], /path\[0\] must be a \[type, id\] pair/],
  [[[['*', 1]]], /may not be "\*"/],
  [[undefined], /path must be a list/],
  [[Array(33).fill(['shelf', 1])], /deeper than 32/],
  [[[['shelf', 1]], undefined], /action must be a string/],
])('refuses the question %j', (args, message) => {
  expect(() => permissionTree({ mode: 'deny' }).permits(...args)).toThrow(message);
});

describe('JSON', () => {
  it('comes back as it was', () => {
    expect(JSON.parse(JSON.stringify(tree))).toEqual(LIBRARY);
  });

  it('gains a version and the plain spelling of its mode', () => {
    expect(permissionTree({ mode: 'whitelist' }).toJSON()).toEqual({ version: 1, mode: 'allow' });
  });

  it('shares nothing with the tree', () => {
    const json = { mode: 'deny', resources: ['safe'] };
    const own = permissionTree(json);
    json.resources.pop();
    own.toJSON().resources.pop();
    expect(own.permits([['safe', 1]])).toBe(false);
  });

  it.each([
    [{}, /tree\.mode must be "allow" or "deny"/],
    [{ mode: 'deny', version: 2 }, /tree\.version must be 1/],
    [{ mode: 'deny', subjects: [{ type: '*', id: 1 }] }, /subjects\[0\]\.type may not be "\*"/],
    [{ mode: 'deny', subjects: [{ type: 'a' }] }, /subjects\[0\]\.id must be/],
    [
      { mode: 'deny', subjects: [7, '7'].map((id) => ({ type: 'a', id })) },
      /subjects\[1\] repeats/,
    ],
  ])('refuses %j', (json, message) => {
    expect(() => permissionTree(json)).toThrow(message);
  });
});
