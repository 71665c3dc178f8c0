// The ids, numbers and times that real libraries put on records.
import { Binary, DBRef, Decimal128, Double, Int32, Long, ObjectId, UUID } from 'bson';
import dayjs from 'dayjs';
import { Decimal } from 'decimal.js';
import { DateTime } from 'luxon';
import { describe, expect, test, vi } from 'vitest';
import { guarded, run } from '../support/graphql.js';
import { defineAbility } from 'graphql-cancan';
import { expectTypeError, Key, matches, reader } from './support.js';

const hex = (number) => number.toString(16).padStart(24, 'a');
const id = (number) => new ObjectId(hex(number));
const [ONE, TWO] = ['0e6f4c3a-9d1b-4f57-8a21-5b7c9e0d1f23', '1e6f4c3a-9d1b-4f57-8a21-5b7c9e0d1f23'];
const NOON = '2030-01-02T12:00:00Z';
const asNull = { missingAttributes: 'null' };

const spellings = (value) => [
  [value, true],
  [[null, value, value], true],
  [{ $ne: value }, false],
  [{ $nin: [value] }, false],
  [{ $not: { $eq: value } }, false],
];

class Money {
  constructor(cents) {
    this.cents = cents;
  }

  equals(other) {
    return other instanceof Money && other.cents === this.cents;
  }
}
class Tip extends Money {}

describe('equality', () => {
  test.each([
    [id(1), id(1), id(2)],
    [id(1), hex(1).toUpperCase(), hex(2)],
    [hex(1), id(1), id(2)],
    [new UUID(ONE), new UUID(ONE), new UUID(TWO)],
    [new UUID(ONE), ONE.replaceAll('-', ''), TWO],
    [ONE, new UUID(ONE), new UUID(TWO)],
    [Buffer.from([1, 23]), new Uint8Array([1, 23]), Buffer.from([12, 3])],
    [Buffer.from('a'), Object.assign(Buffer.from('a'), { $path: 'a' }), Buffer.from('ab')],
    [5, Long.fromInt(5), Long.fromInt(6)],
    [Long.fromInt(5), '5', 5.5],
    [9007199254740993n, Long.fromString('9007199254740993'), Long.fromString('9007199254740992')],
    [1500, new Decimal128('1.50E+3'), new Decimal128('1.5')],
    [0.5, new Double(0.5), new Int32(1)],
    ['1.5', new Decimal('1.50'), new Decimal('1.500000000000000000000001')],
    [new Decimal('-1.25e-10'), '-0.000000000125', 0],
    [new Decimal('1e21'), 10n ** 21n, new Decimal('1e22')],
    [new Date(NOON), DateTime.fromISO(NOON), DateTime.fromMillis(0)],
    [DateTime.fromISO(NOON), DateTime.fromISO(NOON).setZone('UTC+9'), new Date(0)],
    [NOON, dayjs(NOON), dayjs(0)],
    [new Money(5), new Money(5), new Tip(6)],
    [new Key('a'), 'a', 'b'],
  ])('%o matches %o and not %o', (wanted, same, other) => {
    for (const [a, isPositive] of spellings(wanted)) {
      expect(matches({ a }, { a: same })).toBe(isPositive);
      expect(matches({ a }, { a: other })).toBe(!isPositive);
    }
  });

  const throws = { equals: () => null.id };
  test.each([
    [id(1), [id(1), id(2)]],
    [id(1), new Set([id(1)])],
    [id(1), { _id: id(1), name: 'x' }],
    [id(1), new DBRef('users', id(1))],
    [id(1), 7],
    [id(1), 'alice'],
    [id(1), new UUID(ONE)],
    [id(1), id(1).id],
    [7, id(7)],
    [true, id(1)],
    [new Date(0), id(1)],
    [new UUID(ONE), [ONE]],
    [Buffer.from('a'), 'a'],
    [Buffer.from('a'), new Binary(Buffer.from('a'))],
    [Long.fromInt(0), { id: 0 }],
    [Long.fromInt(5), [5]],
    ['five', new Decimal(5)],
    [5, new Decimal(NaN)],
    [5, new Decimal('1e900000000')],
    ['2030-01-02', DateTime.fromISO(NOON)],
    [new Date(NOON), DateTime.invalid('no such day')],
    [5, new Money(5)],
    ['5', new Money(5)],
    [new Money(5), { cents: 5 }],
    [new Money(5), [new Money(5)]],
    [new Money(5), id(5)],
    [new Key('a'), ['a']],
    [throws, 'a'],
    ['a', throws],
  ])('%o and %o cannot be compared', (wanted, actual) => {
    for (const [a] of spellings(wanted)) {
      expect(() => matches({ a }, { a: actual })).toThrow(
        /^Cannot check "a" for rule 1 \(can read Post\): .* cannot be compared with/,
      );
    }
  });

  test('a list or a populated record in the place of an id fails the request, and says what to write', async () => {
    const posts = [
      { title: 'open', blocked: [id(2)] },
      { title: 'closed', blocked: [id(1), id(2)] },
    ];
    const schema = guarded(
      'type Post @canCan(action: "read") { title: String } type Query { posts: [Post!] }',
      { Query: { posts: () => posts } },
    );
    const unless = (blocked) =>
      defineAbility(({ can, cannot }) => {
        can('read', 'Post');
        cannot('read', 'Post', { blocked });
      });
    expect(await run(schema, unless({ $has: id(1) }), '{ posts { title } }')).toEqual({
      data: { posts: [{ title: 'open' }] },
    });
    expect(await run(schema, unless(id(1)), '{ posts { title } }')).toEqual({
      data: { posts: null },
      errors: [
        {
          message:
            'Cannot check "blocked" for rule 2 (cannot read Post): it is a list on the record, ' +
            "which cannot be compared with an object. Use $has for a list, and a record's id.",
          path: ['posts', 0],
        },
      ],
    });
  });

  test.each([
    ['ObjectIds', id, id, ObjectId, 'toHexString'],
    ['ObjectIds, against text', id, hex, ObjectId, 'toHexString'],
    ['text, against ObjectIds', hex, id, ObjectId, 'toHexString'],
    ['Longs', Long.fromInt, Long.fromInt, Long, 'toString'],
  ])('a list of %s costs its length', (_, wanted, stored, { prototype }, read) => {
    const numbers = Array.from({ length: 1000 }, (_, index) => index);
    const ability = reader({ a: numbers.map((number) => wanted(number * 2)) });
    const spies = [vi.spyOn(prototype, 'equals'), vi.spyOn(prototype, read)];
    const permitted = numbers.filter((n) => ability.can('read', 'Post', { a: stored(n) }));
    const calls = spies.flatMap((spy) => spy.mock.calls).length;
    vi.restoreAllMocks();
    expect(permitted).toEqual(numbers.filter((number) => number % 2 === 0));
    expect(calls).toBeLessThan(10 * numbers.length);
  });
});

describe('order', () => {
  test.each([
    [5, new Decimal('5.00'), new Decimal('5.000000000000000000001')],
    ['0.0000001', new Decimal('1e-7'), new Decimal('1.1e-7')],
    [10n ** 30n, new Decimal('1e30'), new Decimal128('1.00000001E+30')],
    [new Decimal(-5), -6, '-4.9'],
    [5, Long.fromInt(5), Long.fromInt(10)],
    [new Date(NOON), DateTime.fromISO(NOON), dayjs(NOON).add(1, 'ms')],
  ])('at most %o matches %o and not %o', ($lte, within, beyond) => {
    expect(matches({ a: { $lte } }, { a: within })).toBe(true);
    expect(matches({ a: { $lte } }, { a: beyond })).toBe(false);
    expect(matches({ a: { $gt: $lte } }, { a: beyond })).toBe(true);
  });

  test.each([new Decimal(NaN), new ObjectId('0'.repeat(24)), new Money(1), dayjs(0)])(
    '%o has none against a number',
    (a) => expect(() => matches({ a: { $lt: 5 } }, { a })).toThrow(/cannot be compared/),
  );
});

describe('a number that a driver may have rounded', () => {
  const rounded = { a: Number(9007199254740993n) };

  test.each([
    9007199254740993n,
    9007199254740992n,
    '9007199254740993',
    2 ** 53,
    [1, 9007199254740993n],
    { $gt: 9007199254740992n },
    { $ne: 9007199254740993n },
  ])('cannot be told from %o', (a) => {
    expectTypeError(
      () => matches({ a }, rounded),
      'Cannot check "a" for rule 1 (can read Post): it is a number on the record. It may have been rounded: read it as a bigint.',
    );
  });

  test('can be told from what is further away', () => {
    expect(matches({ a: [1, 9007199254741000n] }, rounded)).toBe(false);
    expect(matches({ a: { $gt: Number.MAX_SAFE_INTEGER } }, rounded)).toBe(true);
    expect(matches({ a: 9007199254740993n }, { a: 9007199254740993n })).toBe(true);
  });
});

describe("under missingAttributes: 'null'", () => {
  const banned = { author: { banned: true } };

  test.each([
    id(1),
    [id(1)],
    hex(1),
    7,
    new UUID(ONE),
    Long.fromInt(1),
    new Decimal128('1'),
    new DBRef('users', id(1)),
    Buffer.alloc(0),
    new Key('a'),
    dayjs(0),
  ])('the reference %o is not a record that lacks everything', (author) => {
    expect(() => matches(banned, { author }, asNull)).toThrow(/^Cannot check "author/);
  });

  test.each([id(1), new Map([['banned', true]])])('nor is %o, as the record itself', (record) => {
    expect(() => matches({ banned: true }, record, asNull)).toThrow(/^Cannot check "banned"/);
  });

  test('a real record may lack a property', () => {
    class User {}
    expect(matches(banned, { author: { _id: id(1) } }, asNull)).toBe(false);
    expect(matches(banned, { author: new User() }, asNull)).toBe(false);
    expect(matches({ banned: null }, new Key('a'), asNull)).toBe(true);
    expect(matches({ none: null }, {}, asNull)).toBe(true);
  });

  const tag = { name: 's' };
  test.each([
    ...['some', 'every', 'none', 'is', 'isNot', 'not', 'NOT'].map((word) => [
      { [word]: tag },
      [tag],
    ]),
    ...['in', 'notIn', 'equals', 'has', 'hasSome'].map((word) => [{ [word]: 's' }, tag]),
    [{ $not: { some: tag } }, [tag]],
    [{ none: tag }, []],
    [{ every: tag }, []],
    [{ isEmpty: true }, []],
    [{ is: null }, null],
    [{ isNot: tag }, null],
    [{ equals: null }, undefined],
    [{ isSet: false }, undefined],
    [{ array_contains: tag }, [tag]],
    ...['equals', 'not', 'gte', 'string_contains', 'array_starts_with'].map((word) => [
      { path: ['name'], [word]: 's' },
      tag,
    ]),
    [
      { path: '$.name', equals: 's' },
      { ...tag, path: 'a' },
    ],
  ])("Prisma's %j is an error on %j", (tags, value) => {
    expect(() => matches({ tags }, { tags: value }, asNull)).toThrow(
      /for rule 1 \(can read Post\).* Use conditions, not Prisma's operators\.$/,
    );
  });

  test("so is Prisma's NOT, but not a property with such a name", () => {
    expect(() => matches({ NOT: { a: 1 } }, { a: 1 }, asNull)).toThrow(/Prisma's operators/);
    expect(matches({ traffic: { in: 5 } }, { traffic: { in: 5 } }, asNull)).toBe(true);
    expect(matches({ traffic: { in: 5 } }, { traffic: null }, asNull)).toBe(false);
    expect(matches({ repeat: { every: 'week' } }, { repeat: { every: 'week' } })).toBe(true);
    expect(matches({ repeat: { every: 'week' } }, { repeat: null })).toBe(false);
    expect(matches({ pin: { isSet: true } }, { pin: null })).toBe(false);
    expect(matches({ file: { path: ['a'], size: 1 } }, { file: {} }, asNull)).toBe(false);
    const check = { path: 'a', equals: 'b' };
    expect(matches({ check }, { check })).toBe(true);
  });
});
