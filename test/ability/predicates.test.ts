import { defineAbility } from 'graphql-cancan/ability';
import { expect, test, vi } from 'vitest';
import { expectTypeError, matches, reader, thrownBy, unhandledDuring } from './support.js';

const ASYNC =
  'The predicate of rule 1 (can read Post) returned a promise. Use canAsync or authorizeAsync.';

test('a predicate gets the record and the question as asked, without the attribute', () => {
  const predicate = vi.fn(() => true);
  const post = {};
  const ability = defineAbility(({ can }) => can('manage', 'all', predicate));
  expect(ability.can('show', 'Post', post, 'title')).toBe(true);
  expect(predicate.mock.calls).toStrictEqual([[post, { action: 'show', subject: 'Post' }]]);
  expect(predicate.mock.calls[0][0]).toBe(post);
  expect(Object.isFrozen(predicate.mock.calls[0][1])).toBe(true);
});

test.each([true, 1, 'no', {}, false, 0, '', null, undefined])(
  '%j counts by truthiness, once settled',
  async (answer) => {
    expect(matches(() => answer, {})).toBe(Boolean(answer));
    expect(await reader(async () => answer).canAsync('read', 'Post', {})).toBe(Boolean(answer));
  },
);

test.each([
  ['a promise', async () => true],
  ['a thenable', () => ({ then: (resolve) => resolve(true) })],
  ['a callable thenable', () => Object.assign(() => {}, { then: (resolve) => resolve(true) })],
])('%s makes the synchronous methods throw', async (_, predicate) => {
  for (const method of ['can', 'cannot', 'authorize', 'explain']) {
    expectTypeError(() => reader(predicate)[method]('read', 'Post', {}), ASYNC);
  }
  expectTypeError(() => reader(predicate).permittedAttributes('read', 'Post', {}, ['a']), ASYNC);
  expect(await reader(predicate).canAsync('read', 'Post', {})).toBe(true);
});

test('a refused promise that rejects does not end the process', async () => {
  const ability = reader(() => Promise.reject(new Error('Down.')));
  const check = () => expectTypeError(() => ability.can('read', 'Post', {}), ASYNC);
  expect(await unhandledDuring(check)).toEqual([]);
});

test.each([
  [['c'], true, ['c']],
  [['b', 'a'], false, ['c', 'b']],
  [['a'], true, ['c', 'b', 'a']],
  [[], false, ['c', 'b', 'a']],
])('async rules run in turn until one matches: %j', async (matching, allowed, expected) => {
  const called = [];
  const rule = (name) => async () => called.push(name) && matching.includes(name);
  const ability = defineAbility(({ can, cannot }) => {
    can('read', 'Post', rule('a'));
    cannot('read', 'Post', rule('b'));
    can('read', 'Post', rule('c'));
  });
  expect(await ability.canAsync('read', 'Post', {})).toBe(allowed);
  expect(called).toEqual(expected);
});

test('an error in a cannot surfaces as itself, and is never taken for "no match"', async () => {
  const error = new Error('Down.');
  const unless = (predicate) =>
    defineAbility(({ can, cannot }) => {
      can('read', 'Post');
      cannot('read', 'Post', predicate);
    });
  const throwing = unless(() => {
    throw error;
  });
  expect(thrownBy(() => throwing.can('read', 'Post', {}))).toBe(error);
  await expect(unless(() => Promise.reject(error)).canAsync('read', 'Post', {})).rejects.toBe(
    error,
  );
});
