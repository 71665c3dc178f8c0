import { defineAbility } from 'graphql-cancan/ability';
import { expect, test } from 'vitest';
import { reader } from './support.js';

const equals = (property, value = 1) => ({ kind: 'equals', property, value });
const not = (condition) => ({ kind: 'not', condition });
const rule = (number, effect, condition) => ({
  kind: 'rule',
  name: `rule ${number} (${effect} read Post)`,
  condition,
});

const treeOf = (...rules) =>
  defineAbility((builder) => {
    for (const [effect, ...limits] of rules) builder[effect]('read', 'Post', ...limits);
  }).accessibleBy('read', 'Post');

test.each([
  ['never', []],
  ['never', [['cannot', { a: 1 }]]],
  ['never', [['can', { a: 1 }], ['cannot']]],
  ['never', [['can', { $or: [] }]]],
  ['never', [['can', { a: 1, $not: {} }]]],
  ['always', [['can']]],
  ['always', [['cannot', { a: 1 }], ['can'], ['can', { a: 1 }]]],
  ['always', [['can'], ['cannot', { $or: [] }]]],
])('is %s for %j', (kind, rules) => {
  expect(treeOf(...rules)).toEqual({ kind });
});

test('a later rule applies over all earlier ones, and a run of one effect shares a node', () => {
  const tree = treeOf(
    ['can', { a: 1 }],
    ['can', { b: 1 }],
    ['can', { c: 1 }],
    ['cannot', { d: 1 }],
    ['cannot', { e: 1 }],
  );
  expect(tree).toEqual({
    kind: 'and',
    conditions: [
      {
        kind: 'or',
        conditions: [
          rule(1, 'can', equals('a')),
          rule(2, 'can', equals('b')),
          rule(3, 'can', equals('c')),
        ],
      },
      not(rule(4, 'cannot', equals('d'))),
      not(rule(5, 'cannot', equals('e'))),
    ],
  });
});

test.each([
  [{ a: null }, equals('a', null)],
  [{ a: [1, null] }, { kind: 'in', property: 'a', values: [1, null] }],
  [{ a: { $nin: [] } }, not({ kind: 'in', property: 'a', values: [] })],
  [{ a: { $lte: 1 } }, { kind: 'lte', property: 'a', value: 1 }],
  [{ a: { $not: { $ne: 1 } } }, equals('a')],
  [{ a: { b: 1 } }, { kind: 'relation', property: 'a', condition: equals('b') }],
])('%j has its own node', (conditions, node) => {
  expect(treeOf(['can', conditions])).toEqual(rule(1, 'can', node));
});

test('a predicate stays in the tree as a test', () => {
  const { condition } = treeOf(['can', (post, { action }) => post.action === action]);
  expect(condition.kind).toBe('predicate');
  expect(condition.test({ action: 'read' })).toBe(true);
  expect(condition.test({ action: 'vote' })).toBe(false);
});

test('an attribute may be asked', () => {
  expect(reader('title').accessibleBy('read', 'Post', 'title')).toEqual({ kind: 'always' });
  expect(reader('title').accessibleBy('read', 'Post', 'body')).toEqual({ kind: 'never' });
});
