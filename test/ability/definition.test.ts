import { defineAbility } from 'graphql-cancan/ability';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { expectTypeError, matches, reader, unhandledDuring } from './support.js';

const PLAIN = 'must be a plain object, but is';
const VALUE = 'must be a string, number, bigint, boolean, date or null, but is';
const OPERATOR =
  'is unknown here. On a property, use $eq, $ne, $in, $nin, $lt, $lte, $gt, $gte, $has, $startsWith.';

test.each([
  [[], 'actions must be a string, but is undefined.'],
  [['', 'Post'], 'actions may not be empty.'],
  [[[], 'Post'], 'actions may not be empty.'],
  [[['read', undefined], 'Post'], 'actions[1] must be a string, but is undefined.'],
  [['read', class Post {}], 'subjects must be a string, but is a function.'],
  [['read', []], 'subjects may not be empty.'],
  [['read', ['Post', '']], 'subjects[1] may not be empty.'],
  [['read', 'Post', []], 'attributes may not be empty.'],
  [['read', 'Post', ''], 'attributes may not be empty.'],
  [['read', 'Post', [{ id: 1 }]], 'attributes[0] must be a string, but is an object.'],
  [['read', 'Post', undefined], `conditions ${PLAIN} undefined.`],
  [['read', 'Post', undefined, { id: 1 }], `conditions ${PLAIN} undefined.`],
  [['read', 'Post', 'title', undefined], `conditions ${PLAIN} undefined.`],
  [['read', 'Post', 'title', 'body'], `conditions ${PLAIN} a string.`],
  [['read', 'Post', { id: 1 }, 'title'], 'conditions must be the last argument.'],
  [['read', 'Post', 'title', () => true, { id: 1 }], 'conditions must be the last argument.'],
])('the arguments %j are refused', (args, message) => {
  for (const effect of ['can', 'cannot']) {
    const define = (builder) => {
      builder.can('read', 'Comment');
      builder[effect](...args);
    };
    expectTypeError(() => defineAbility(define), `Invalid rule 2: ${message}`);
  }
});

test.each([
  [null, ` ${PLAIN} null.`],
  [false, ` ${PLAIN} a boolean.`],
  [Promise.resolve({}), ` ${PLAIN} a promise.`],
  [new Map([['a', 1]]), ` ${PLAIN} an object.`],
  [Object.create({ a: 1 }), ` ${PLAIN} an object.`],
  [Object.create(Object.assign(Object.create(null), { a: 1 })), ` ${PLAIN} an object.`],
  [{ a: undefined }, `.a ${VALUE} undefined.`],
  [{ a: [1, undefined] }, `.a[1] ${VALUE} undefined.`],
  [{ a: new Array(1) }, `.a[0] ${VALUE} undefined.`],
  [{ a: { $ne: undefined } }, `.a.$ne ${VALUE} undefined.`],
  [{ a: { $nin: undefined } }, '.a.$nin must be a list, but is undefined.'],
  [{ $or: [{}, { a: { b: undefined } }] }, `.$or[1].a.b ${VALUE} undefined.`],
  [{ $or: [undefined] }, `.$or[0] ${PLAIN} undefined.`],
  [{ $not: undefined }, `.$not ${PLAIN} undefined.`],
  [{ a: { $not: null } }, `.a.$not ${PLAIN} null.`],
  [{ $and: { a: 1 } }, '.$and must be a list, but is an object.'],
  [{ a: { $in: 'abc' } }, '.a.$in must be a list, but is a string.'],
  [{ a: { $ne: [1] } }, `.a.$ne ${VALUE} a list.`],
  [{ a: { $eq: {} } }, `.a.$eq ${VALUE} an object.`],
  [{ a: NaN }, `.a ${VALUE} NaN.`],
  [{ a: new Date(NaN) }, `.a ${VALUE} an invalid date.`],
  [{ a: /a/ }, `.a ${VALUE} an object.`],
  [{ a: () => 1 }, `.a ${VALUE} a function.`],
  [{ a: Promise.resolve(1) }, `.a ${VALUE} a promise.`],
  [{ a: { $regex: 'a' } }, `.a.$regex ${OPERATOR}`],
  [{ $nor: [] }, `.$nor ${OPERATOR}`],
  [{ $gt: 1 }, `.$gt ${OPERATOR}`],
  [{ a: { $gt: 1, b: 1 } }, `.a.b ${OPERATOR}`],
  [{ a: { $or: [{ b: 1 }, { $gt: 1 }] } }, `.a.$or[0].b ${OPERATOR}`],
  [JSON.parse('{ "a": { "__proto__": {} } }'), '.a may not have the key __proto__.'],
  [{ a: { [Symbol('gt')]: 1 } }, '.a may not have the key Symbol(gt).'],
])('the conditions %o are refused', (conditions, message) => {
  expectTypeError(() => reader(conditions), `Invalid rule 1: conditions${message}`);
});

test('a key that is not enumerable still counts', () => {
  const conditions = Object.defineProperty({}, 'id', { value: 1 });
  expect([1, 2].map((id) => matches(conditions, { id }))).toEqual([true, false]);
});

test('conditions from another realm are plain objects', () => {
  const conditions = runInNewContext('({ id: { $in: [1] } })');
  expect([1, 2].map((id) => matches(conditions, { id }))).toEqual([true, false]);
});

describe('nesting', () => {
  const nest = (wrap, times, inner) => (times === 0 ? inner : wrap(nest(wrap, times - 1, inner)));
  const TOO_DEEP = 'is nested deeper than 32 levels.';

  test.each([
    ['.a', (a) => ({ a })],
    ['.$not', ($not) => ({ $not })],
    ['.$or[0]', (part) => ({ $or: [part] })],
  ])('of %s stops at 32 levels', (step, wrap) => {
    expect(reader(nest(wrap, 31, { b: 1 })).canSome('read', 'Post')).toBe(true);
    expectTypeError(
      () => reader(nest(wrap, 32, { b: 1 })),
      `Invalid rule 1: conditions${step.repeat(32)} ${TOO_DEEP}`,
    );
  });

  test('at the limit still tells a comparison from a relation', () => {
    const deep = (inner) => ({ a: nest((part) => ({ $or: [part] }), 30, inner) });
    expect(matches(deep({ $gt: 1 }), { a: 2 })).toBe(true);
    expect(matches(deep({ b: 1 }), { a: { b: 1 } })).toBe(true);
  });

  test('refuses a cycle, even one that branches', () => {
    const cycle = {};
    cycle.$or = [cycle, cycle];
    expectTypeError(
      () => reader({ a: cycle }),
      `Invalid rule 1: conditions.a${'.$or[0]'.repeat(31)} ${TOO_DEEP}`,
    );
  });
});

test('an async callback is refused, and its late rules do not end the process', async () => {
  const define = async ({ can, cannot }) => {
    can('read', 'Post');
    await null;
    cannot('read', 'Post');
  };
  const message = 'The definition must be synchronous, but is a promise.';
  expect(
    await unhandledDuring(() => expectTypeError(() => defineAbility(define), message)),
  ).toEqual([]);
});

test('a reason must be a string', () => {
  expectTypeError(
    () => defineAbility(({ can }) => can('read', 'Post').because(1)),
    'Invalid rule 1: reason must be a string, but is a number.',
  );
});

test.each([
  [null, `options ${PLAIN} null.`],
  [{ inherit: {} }, 'options has the unknown key "inherit". Use inherits, missingAttributes.'],
  [{ missingAttributes: null }, 'missingAttributes must be "throw" or "null".'],
])('the options %j are refused', (options, message) => {
  expectTypeError(() => defineAbility(() => {}, options), message);
});
