import { describe, expect, test } from 'vitest';
import { cannotCheck, expectTypeError, matches, reader, unhandledDuring } from './support.js';

const VALUES = [null, 1, 2, 3];

test.each([
  [1, [1]],
  [null, [null]],
  [
    [1, 2],
    [1, 2],
  ],
  [[3], [3]],
  [
    [null, 2],
    [null, 2],
  ],
  [[], []],
  [{ $eq: 2 }, [2]],
  [{ $eq: null }, [null]],
  [{ $ne: 1 }, [null, 2, 3]],
  [{ $ne: null }, [1, 2, 3]],
  [{ $in: [1, null] }, [null, 1]],
  [{ $nin: [1, 2] }, [null, 3]],
  [{ $nin: [1, null] }, [2, 3]],
  [{ $nin: [] }, [null, 1, 2, 3]],
  [{ $lt: 2 }, [1]],
  [{ $lte: 2 }, [1, 2]],
  [{ $gt: 2 }, [3]],
  [{ $gte: 2 }, [2, 3]],
  [{ $gte: -1 }, [1, 2, 3]],
  [{ $gte: null }, []],
  [{ $lte: null }, []],
  [{ $gt: 1, $lt: 3 }, [2]],
  [{ $not: { $gt: 1 } }, [null, 1]],
  [{ $or: [{ $lt: 2 }, { $eq: null }] }, [null, 1]],
  [{ $and: [{}, { $gt: 1 }, { $ne: 3 }] }, [2]],
  [{ $or: [], $gt: 1 }, []],
])('{ a: %j } matches %j', (condition, expected) => {
  expect(VALUES.filter((a) => matches({ a: condition }, { a }))).toEqual(expected);
});

test.each([
  [{}, ['00', '01', '10', '11']],
  [{ a: 1, b: 0 }, ['10']],
  [{ $and: [{ a: 1 }, { b: 0 }] }, ['10']],
  [{ $or: [{ a: 1 }, { b: 0 }] }, ['00', '10', '11']],
  [{ $not: { a: 1, b: 0 } }, ['00', '01', '11']],
  [{ a: 0, $or: [{ b: 1 }, { a: 1 }] }, ['01']],
  [{ $and: [] }, ['00', '01', '10', '11']],
  [{ $or: [] }, []],
])('%j matches the pairs %j', (conditions, expected) => {
  const pairs = ['00', '01', '10', '11'];
  expect(pairs.filter(([a, b]) => matches(conditions, { a: +a, b: +b }))).toEqual(expected);
});

test('getters, class instances and objects with no prototype work', () => {
  class Post {
    #state;
    constructor(state) {
      this.#state = state;
    }
    get isLive() {
      return this.#state === 'live';
    }
  }
  const bare = (fields) => Object.assign(Object.create(null), fields);
  expect(matches({ isLive: true }, new Post('live'))).toBe(true);
  expect(matches({ isLive: true }, new Post('draft'))).toBe(false);
  expect(matches(bare({ post: bare({ isLive: true }) }), bare({ post: new Post('live') }))).toBe(
    true,
  );
});

describe('relations', () => {
  const on = (conditions, related) => matches({ author: conditions }, { author: related });

  test('to one', () => {
    expect(on({ team: { id: 1 } }, { team: { id: 1 } })).toBe(true);
    expect(on({ team: { id: 1 } }, { team: { id: 2 } })).toBe(false);
    expect(on({ $not: { id: 1 } }, { id: 2 })).toBe(true);
    expect(on({ $or: [{ id: { $gt: 1 } }] }, { id: 1 })).toBe(false);
    expect(on({ next: 1 }, { next: 1 })).toBe(true);
  });

  test('a null relation matches no condition on it, not even a negative one', () => {
    expect(on({ id: { $ne: 1 } }, null)).toBe(false);
    expect(on({ $not: { id: 1 } }, null)).toBe(false);
    expect(on({}, null)).toBe(false);
    expect(on({}, {})).toBe(true);
    expect(on(null, null)).toBe(true);
    expect(on(null, {})).toBe(false);
  });

  test('to many means that one element meets all the conditions', () => {
    expect(on({ a: 1, b: 1 }, [null, { a: 0, b: 0 }, { a: 1, b: 1 }])).toBe(true);
    expect(
      on({ a: 1, b: 1 }, [
        { a: 1, b: 0 },
        { a: 0, b: 1 },
      ]),
    ).toBe(false);
    expect(on({ a: { $ne: 1 } }, [])).toBe(false);
    expect(on({ a: 1 }, new Set([{ a: 0 }, { a: 1 }]))).toBe(true);
  });

  test.each([
    ['a number', 7],
    ['a string', 'key'],
    ['a date', new Date(0)],
    ['a number', [7]],
    ['a list', [[{ id: 1 }]]],
    ['a promise', [Promise.resolve({ id: 1 })]],
    ['undefined', [undefined]],
    ['an object', [{ id: 1 }].values()],
  ])('%s is not a related record, even where missing properties are null', (kind, related) => {
    expectTypeError(
      () => matches({ author: { id: 1 } }, { author: related }, { missingAttributes: 'null' }),
      cannotCheck('author', kind, 'an object'),
    );
  });
});

describe('a property that the record lacks', () => {
  const asNull = { missingAttributes: 'null' };

  test.each([1, null, [], { $ne: 1 }, { $gt: 1 }, { id: 1 }])('throws for %j', (a) => {
    expectTypeError(() => matches({ a }, {}), cannotCheck('a', 'undefined'));
    expectTypeError(() => matches({ a }, { a: undefined }), cannotCheck('a', 'undefined'));
  });

  test('is named by its whole path', () => {
    expectTypeError(
      () => matches({ a: { $not: { b: { c: 1 } } } }, { a: [{ b: {} }] }),
      cannotCheck('a.b.c', 'undefined'),
    );
  });

  test("is null under missingAttributes: 'null'", () => {
    expect(matches({ a: null }, {}, asNull)).toBe(true);
    expect(matches({ a: null }, { a: 1 }, asNull)).toBe(false);
    expect(matches({ a: 1 }, {}, asNull)).toBe(false);
    expect(matches({ a: { b: null } }, { a: {} }, asNull)).toBe(true);
    expect(matches({ a: { b: null } }, {}, asNull)).toBe(false);
  });

  test('still throws there if the key is a dotted path, which is never followed', () => {
    expectTypeError(
      () => matches({ 'a.b': 1 }, { a: { b: 1 } }, asNull),
      cannotCheck('a.b', 'undefined'),
    );
    expect(matches({ 'a.b': 1 }, { 'a.b': 1 }, asNull)).toBe(true);
  });

  test.each([
    ['a promise', Promise.resolve(null)],
    ['a function', () => null],
  ])('is not supplied by %s', (kind, a) => {
    expectTypeError(() => matches({ a: { $ne: null } }, { a }, asNull), cannotCheck('a', kind));
  });

  test('a lazy relation that rejects does not end the process', async () => {
    const check = () => reader({ a: null }).can('read', 'Post', { a: Promise.reject(new Error()) });
    expect(await unhandledDuring(() => expect(check).toThrow(TypeError))).toEqual([]);
  });
});
