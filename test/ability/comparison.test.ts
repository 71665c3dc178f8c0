import { runInNewContext } from 'node:vm';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { cannotCheck, expectTypeError, Key, matches } from './support.js';

const NOON = '2030-01-02T12:00:00Z';
const noon = new Date(NOON);

const bothWays = (pairs) =>
  pairs.flatMap(([left, right]) => [
    [left, right],
    [right, left],
  ]);

/** Asks alone and in a list, because a list takes other paths. */
function isEqual(actual, expected) {
  const answer = matches({ a: expected }, { a: actual });
  expect(matches({ a: [null, expected, expected] }, { a: actual })).toBe(answer);
  return answer;
}

const operatorsFor = (actual, expected) =>
  ['$lt', '$lte', '$gte', '$gt'].filter((key) =>
    matches({ a: { [key]: expected } }, { a: actual }),
  );

describe('equality', () => {
  test.each(
    bothWays([
      [7, 7n],
      [7, '7'],
      [7n, '7'],
      [7, '+007.000'],
      [100, '100'],
      [-7.5, '-7.50'],
      [10.05, '10.050'],
      [0, '-0.0'],
      [-0, 0n],
      [-0.5, '-00.5'],
      [1e-7, '0.0000001'],
      [-1.25e-10, '-0.000000000125'],
      [1e21, '1000000000000000000000'],
      [9007199254740993n, '9007199254740993'],
      [true, 1],
      [false, 0],
      [true, 1n],
      [false, 0n],
      [noon, new Date(NOON)],
      [noon, NOON],
      [noon, '2030-01-02T14:30+02:30'],
      [noon, '2030-01-02T07:00:00.000000-05:00'],
      [noon, runInNewContext(`new Date('${NOON}')`)],
      [new Key('a'), new Key('a')],
      [new Key('a'), 'a'],
      [{ equals: (other) => other === 1 }, 1],
    ]),
  )('%o equals %o', (actual, expected) => {
    expect(isEqual(actual, expected)).toBe(true);
  });

  test.each(
    bothWays([
      [7, 8],
      [7, '8'],
      [7, '-7'],
      [7, '70'],
      [7n, '7.01'],
      [7n, 7.5],
      [Infinity, 7n],
      [9007199254740992n, '9007199254740993'],
      [9007199254740991, 9007199254740992n],
      [0.1, '0.10000000000000000001'],
      ['7', '7.0'],
      ['a', 'A'],
      [NOON, '2030-01-02T12:00:00.000Z'],
      [true, false],
      [true, 0],
      [false, 1n],
      [noon, new Date(0)],
      [noon, '2030-01-02T12:00:00+01:00'],
      [noon, '2030-01-02T12:00:00.000001Z'],
      [new Key('a'), new Key('b')],
      [new Key('a'), 'b'],
      [null, 0],
      [null, ''],
      [null, false],
      [null, noon],
      [null, new Key('a')],
    ]).filter(([actual]) => actual !== null),
  )('%o does not equal %o', (actual, expected) => {
    expect(isEqual(actual, expected)).toBe(false);
  });

  test.each([0, '', false, noon, new Key('a')])('null does not equal %o', (expected) => {
    expect(matches({ a: expected }, { a: null })).toBe(false);
  });

  test.each([
    ...['', 'abc', ' 7', '7 ', '7.', '.7', '7e0', '0x7', '7.0x', '--7', 'Infinity'].map((text) => [
      text,
      7,
      'a string',
      'a number',
    ]),
    ...[
      '2030-01-02',
      '2030-01-02T12:00:00',
      '2030-13-02T12:00Z',
      ` ${NOON}`,
      `${NOON} `,
      '2030-01-02 12:00Z',
    ].map((text) => [text, noon, 'a string', 'a date']),
    [7n, 'abc', 'a bigint', 'a string'],
    [2, true, 'a number', 'a boolean'],
    [true, 2, 'a boolean', 'a number'],
    ['1', true, 'a string', 'a boolean'],
    [true, 'true', 'a boolean', 'a string'],
    [noon.getTime(), noon, 'a number', 'a date'],
    [noon, noon.getTime(), 'a date', 'a number'],
    [NaN, 7, 'NaN', 'a number'],
    [new Date(NaN), noon, 'an invalid date', 'a date'],
    [[7], 7, 'a list', 'a number'],
    [[NOON], noon, 'a list', 'a date'],
    [['a'], 'a', 'a list', 'a string'],
    [{ equals: 'no' }, 'a', 'an object', 'a string'],
    [{ equals: async () => false }, 'a', 'an object', 'a string'],
    ['a', { equals: () => 1 }, 'a string', 'an object'],
  ])('%o and %o cannot be compared', (actual, expected, actualKind, expectedKind) => {
    const message = cannotCheck('a', actualKind, expectedKind);
    for (const a of [expected, [null, expected], { $ne: expected }, { $nin: [expected] }]) {
      expectTypeError(() => matches({ a }, { a: actual }), message);
    }
  });

  test('a mixed list matches on any equal value, and throws only if there is none and one is in doubt', () => {
    expect(matches({ a: [1, '2', 3n] }, { a: 2 })).toBe(true);
    expect(matches({ a: [1, '2', 3n] }, { a: 4 })).toBe(false);
    expect(matches({ a: [1, '2'] }, { a: '2.0' })).toBe(false);
    expect(matches({ a: [1, 'abc'] }, { a: '1' })).toBe(true);
    expect(matches({ a: ['abc', '2'] }, { a: 2 })).toBe(true);
    expectTypeError(
      () => matches({ a: ['abc', '2'] }, { a: 3 }),
      cannotCheck('a', 'a number', 'a string'),
    );
    expectTypeError(
      () => matches({ a: ['abc', 2] }, { a: 'x' }),
      cannotCheck('a', 'a string', 'a number'),
    );
  });
});

describe('order', () => {
  afterEach(() => vi.unstubAllEnvs());

  test.each([
    [-1, 1],
    ['9', '10'],
    ['-10', '-9'],
    ['-0.5', '-0.25'],
    ['0.25', 0.5],
    ['1.999', 2n],
    [1e-7, '0.000001'],
    ['9007199254740992', 9007199254740993n],
    ['0.1', '0.10000000000000000001'],
    [10n ** 400n, Infinity],
    [-Infinity, '-1'],
    [-Infinity, Infinity],
    [new Date(0), noon],
    [noon, '2030-01-02T12:00:00-01:00'],
    ['2030-01-02T13:00:00+02:00', NOON],
    [noon, '2030-01-02T12:00:00.000001Z'],
    ['2030-01-02T12:00:00.0009Z', '2030-01-02T12:00:00.001Z'],
    ['2030-01-02', '2030-01-03'],
    ['2030-01-02', '2030-01-02T00:00:00.5'],
  ])('%o is less than %o', (less, more) => {
    expect(operatorsFor(less, more)).toEqual(['$lt', '$lte']);
    expect(operatorsFor(more, less)).toEqual(['$gte', '$gt']);
  });

  test.each(
    bothWays([
      [Infinity, Infinity],
      [0, '0.0'],
      ['7', '7.0'],
      [7n, 7],
      [noon, NOON],
      ['2030-01-02T12:00:00.5Z', '2030-01-02T12:00:00.500000Z'],
      ['2030-01-02', '2030-01-02T00:00'],
    ]),
  )('%o is level with %o in any time zone', (actual, expected) => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    expect(operatorsFor(actual, expected)).toEqual(['$lte', '$gte']);
  });

  test.each([
    ['a', 'b', 'a string', 'a string'],
    ['7', 'b', 'a string', 'a string'],
    ['a', 7, 'a string', 'a number'],
    [7, 'b', 'a number', 'a string'],
    ['2030-01-02', NOON, 'a string', 'a string'],
    [noon, '2030-01-02T12:00', 'a date', 'a string'],
    [noon, 7, 'a date', 'a number'],
    [true, 0, 'a boolean', 'a number'],
    [NaN, 7, 'NaN', 'a number'],
    [new Date(NaN), noon, 'an invalid date', 'a date'],
    [new Key('a'), new Key('a'), 'an object', 'an object'],
  ])('%o and %o have no order', (actual, expected, actualKind, expectedKind) => {
    for (const key of ['$lt', '$lte', '$gt', '$gte']) {
      expectTypeError(
        () => matches({ a: { [key]: expected } }, { a: actual }),
        cannotCheck('a', actualKind, expectedKind),
      );
    }
  });
});
