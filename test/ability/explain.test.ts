import { createAbility, defineAbility } from 'graphql-cancan/ability';
import { expect, test } from 'vitest';
import { reader } from './support.js';

const isBanned = (post) => post.banned;
const ability = defineAbility(({ can, cannot }) => {
  can(['read', 'vote'], ['Post', 'Poll'], { published: true }).because('It is public.');
  can('read', 'Comment');
  cannot('read', 'Post', { state: 'hidden', author: { id: 1 } });
  cannot('read', 'Post', isBanned);
  cannot('read', 'Post', 'revenue').because('Staff only.');
});
const post = { published: true, state: 'open', banned: false };
const onPost = { effect: 'cannot', actions: ['read'], subjects: ['Post'] };

test('gives the answer, the rule, its reason and why each rule above it did not match', () => {
  expect(ability.explain('read', 'Post', post)).toStrictEqual({
    allowed: true,
    rule: {
      effect: 'can',
      actions: ['read', 'vote'],
      subjects: ['Post', 'Poll'],
      conditions: { published: true },
      reason: 'It is public.',
    },
    reason: 'It is public.',
    skipped: [
      {
        rule: { ...onPost, attributes: ['revenue'], reason: 'Staff only.' },
        why: 'it covers other attributes',
      },
      { rule: { ...onPost, predicate: isBanned }, why: 'the record fails its predicate' },
      {
        rule: { ...onPost, conditions: { state: 'hidden', author: { id: 1 } } },
        why: 'the record fails its conditions (author, state)',
      },
    ],
    message: [
      'Allowed by rule 1 (can read/vote Post/Poll). It is public.',
      '  Skipped rule 5 (cannot read Post): it covers other attributes.',
      '  Skipped rule 4 (cannot read Post): the record fails its predicate.',
      '  Skipped rule 3 (cannot read Post): the record fails its conditions (author, state).',
    ].join('\n'),
  });
});

test('leaves out the rules below the deciding one', () => {
  expect(ability.explain('read', 'Post', post, 'revenue')).toMatchObject({
    allowed: false,
    reason: 'Staff only.',
    skipped: [],
    message: 'Denied by rule 5 (cannot read Post). Staff only.',
  });
});

test('says when no rule matches', () => {
  expect(reader({ id: 1 }).explain('read', 'Post', { id: 2 })).toMatchObject({
    allowed: false,
    rule: undefined,
    reason: undefined,
    message:
      'Denied: no rule matches.\n  Skipped rule 1 (can read Post): the record fails its conditions (id).',
  });
});

test('with no record, explains canSome', () => {
  const { allowed, skipped } = ability.explain('read', 'Post');
  expect(allowed).toBe(true);
  expect(skipped.map(({ why }) => why)).toEqual([
    'it covers other attributes',
    'it covers only some records',
    'it covers only some records',
  ]);
});

test.each([null, undefined])('says that a record which is %s is missing', (none) => {
  expect(reader().explain('read', 'Post', none)).toStrictEqual({
    allowed: false,
    rule: undefined,
    reason: undefined,
    skipped: [],
    message: 'Denied: the record is missing.',
  });
});

test("names a rule's role", () => {
  const stored = createAbility({ version: 1, rules: [{ ...onPost, role: 'banned' }] });
  expect(stored.explain('read', 'Post', {}).message).toBe(
    'Denied by rule 1 (cannot read Post in role banned).',
  );
});
