import { stripVTControlCharacters } from 'node:util';
import { createMongoAbility } from '@casl/ability';
import { expect as jestExpect } from 'expect';
import { defineAbility } from 'graphql-cancan';
import { canCanMatchers } from 'graphql-cancan/testing';
import { describe, expect, test } from 'vitest';

const ability = defineAbility(({ can, cannot }) => {
  can('read', 'Post');
  cannot('read', 'Post', 'revenue');
  can(['update', 'destroy'], 'Post', { authorId: 1 });
  cannot('destroy', 'Post', { locked: true }).because('The post is locked.');
});
const mine = { authorId: 1, locked: true };
const theirs = { authorId: 2, locked: false };

function failure(assertion) {
  try {
    assertion();
  } catch (error) {
    return stripVTControlCharacters(error.message);
  }
  return 'passed';
}

describe.each([
  ['Vitest', expect],
  ['Jest', jestExpect],
])('%s', (_, check) => {
  check.extend(canCanMatchers);

  test('passes where the ability agrees', () => {
    const assertions = [
      () => check(ability).toBeAbleTo('update', 'Post', mine),
      () => check(ability).not.toBeAbleTo('update', 'Post', theirs),
      () => check(ability).toBeAbleTo('update', 'Post'),
      () => check(ability).not.toBeAbleTo('publish', 'Post'),
      () => check(ability).toBeAbleTo('read', 'Post', mine, 'title'),
      () => check(ability).not.toBeAbleTo('read', 'Post', mine, 'revenue'),
      () => check(ability).toAlwaysBeAbleTo('read', 'Post'),
      () => check(ability).not.toAlwaysBeAbleTo('read', 'Post', 'revenue'),
      () => check(ability).not.toAlwaysBeAbleTo('update', 'Post'),
    ];
    expect(assertions.map(failure)).toEqual(assertions.map(() => 'passed'));
  });

  test('a failure shows the deciding rule and its reason', () => {
    expect(failure(() => check(ability).toBeAbleTo('destroy', 'Post', mine))).toBe(
      'Expected to be able to destroy this Post.\n' +
        'Denied by rule 4 (cannot destroy Post). The post is locked.',
    );
    expect(failure(() => check(ability).not.toBeAbleTo('update', 'Post'))).toBe(
      'Expected not to be able to update some Post.\nAllowed by rule 3 (can update/destroy Post).',
    );
    expect(failure(() => check(ability).toBeAbleTo('read', 'Post', mine, 'revenue'))).toBe(
      'Expected to be able to read "revenue" of this Post.\nDenied by rule 2 (cannot read Post).',
    );
  });

  test('a failure shows the rules that did not match', () => {
    expect(failure(() => check(ability).toBeAbleTo('destroy', 'Post', theirs))).toBe(
      `Expected to be able to destroy this Post.\n${ability.explain('destroy', 'Post', theirs).message}`,
    );
    expect(failure(() => check(ability).toAlwaysBeAbleTo('update', 'Post'))).toBe(
      'Expected to be able to update every Post.\nDenied: no rule matches.\n' +
        '  Skipped rule 3 (can update/destroy Post): it covers only some records.',
    );
  });

  test('takes a CASL ability, or an object with can', () => {
    const casl = createMongoAbility([
      { action: 'read', subject: 'Post' },
      {
        action: 'read',
        subject: 'Post',
        conditions: { locked: true },
        inverted: true,
        reason: 'No.',
      },
    ]);
    const custom = { can: (action, subject, record) => record?.authorId === 2 };
    expect(failure(() => check(casl).toBeAbleTo('read', 'Post', theirs))).toBe('passed');
    expect(failure(() => check(casl).toBeAbleTo('read', 'Post', mine))).toContain(
      'Denied by the ability. No.',
    );
    expect(failure(() => check(custom).toBeAbleTo('read', 'Post', theirs))).toBe('passed');
    expect(failure(() => check(custom).toBeAbleTo('read', 'Post', mine))).toContain('Denied');
  });

  const slow = defineAbility(({ can }) => can('read', 'Post', () => Promise.reject(new Error())));
  test.each([
    ['no ability', undefined, ['read', 'Post'], 'Expected an ability, but got undefined'],
    ['an ability not awaited', Promise.resolve(ability), ['read', 'Post'], 'got a promise'],
    ['a missing record', ability, ['read', 'Post', undefined], 'must be a record'],
    ['an attribute as the record', ability, ['read', 'Post', 'title'], 'must be a record'],
    ['a record as the subject', ability, ['read', mine], 'The subject must be a string'],
    ['a missing column', ability, ['update', 'Post', {}], 'authorId'],
    ['an async predicate', slow, ['read', 'Post', mine], 'canAsync'],
  ])('%s fails, with or without .not', (_, received, args, message) => {
    expect(failure(() => check(received).toBeAbleTo(...args))).toContain(message);
    expect(failure(() => check(received).not.toBeAbleTo(...args))).toContain(message);
  });
});
