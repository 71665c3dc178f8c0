import { createMongoAbility } from '@casl/ability';
import { ObjectId } from 'bson';
import { Decimal } from 'decimal.js';
import { defineAbility } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import { audit, compare } from '../cli/support.js';

const SDL = 'type Query { order: Order } type Order @canCan(action: "read") { note: String }';
const NOON = new Date('2024-01-01T12:00:00Z');
const [ONE, TWO] = ['a', 'b'].map((digit) => digit.repeat(24));

const can = (...rest) => ['can', 'read', 'Order', ...rest];
const cannot = (...rest) => ['cannot', 'read', 'Order', ...rest];
const role = (rules) =>
  Array.isArray(rules)
    ? defineAbility((builder) => {
        for (const [effect, ...args] of rules) builder[effect](...args);
      })
    : rules;

async function change(before, after) {
  const { changes } = await compare([SDL, { clerk: role(before) }], [SDL, { clerk: role(after) }]);
  return changes.find(({ name }) => name === 'Order');
}

describe('a refactoring is the same', () => {
  it.each([
    ['reordered', [can({ a: 1 }), can({ b: 2 })], [can({ b: 2 }), can({ a: 1 })]],
    ['joined in a list', [can({ a: 1 }), can({ a: 2 })], [can({ a: [2, 1] })]],
    ['turned into a cannot', [can({ a: { $ne: 1 } })], [can(), cannot({ a: 1 })]],
    [
      'a range with its null',
      [can(), cannot({ a: { $lt: 5 } })],
      [can({ a: { $gte: 5 } }), can({ a: null })],
    ],
    ['a bound as text', [can({ a: { $lt: 5 } })], [can({ a: { $lt: '5.0' } })]],
    ['a bound as an ISO string', [can({ a: { $lt: NOON } })], [can({ a: { $lt: NOON.toJSON() } })]],
    ['a flag as a bit', [can(), cannot({ a: true })], [can(), cannot({ a: 1 })]],
    ['a decimal object', [can({ a: new Decimal('1.50') })], [can({ a: 1.5 })]],
    [
      'ids',
      [can({ a: new ObjectId(ONE) }), can({ a: new ObjectId(TWO) })],
      [can({ a: [TWO, ONE].map((id) => new ObjectId(id)) })],
    ],
    [
      'a needless prefix',
      [can({ a: { $startsWith: 'x' } }), can({ a: { $startsWith: 'xy' } })],
      [can({ a: { $startsWith: 'x' } })],
    ],
    [
      'held values',
      [can({ a: { $has: 1 } }), can({ a: { $has: 2 } })],
      [can({ a: { $has: [1, 2] } })],
    ],
    ['a relation', [can({ a: { id: 1 } }), can({ a: { id: 2 } })], [can({ a: { id: [1, 2] } })]],
    [
      'a $can',
      [can({ shop: { open: true } })],
      [['can', 'read', 'Shop', { open: true }], can({ shop: { $can: ['read', 'Shop'] } })],
    ],
    ['a predicate that decides nothing', [can(), can(() => true)], [can()]],
  ])('%s', async (_, before, after) => {
    expect([await change(before, after), await change(after, before)]).toEqual([
      undefined,
      undefined,
    ]);
  });

  it('200 rules that take turns to permit and deny, respelt', async () => {
    const rules = (spell) =>
      Array.from({ length: 200 }, (_, at) =>
        (at % 2 ? cannot : can)(
          spell({ [`a${at % 17}`]: at % 7 }, { [`b${at % 13}`]: { $lt: at } }),
        ),
      );
    const plain = rules((left, right) => ({ ...left, ...right }));
    const respelt = rules((left, right) => ({ $not: { $or: [{ $not: right }, { $not: left }] } }));
    expect(await change(plain, respelt)).toBeUndefined();
  });
});

describe('a widening shows its record', () => {
  it.each([
    ['{ total: 500 }', [can({ total: { $lt: 500 } })], [can({ total: { $lte: 500 } })]],
    ['{ total: 5.5 }', [can({ total: { $gte: 6 } })], [can({ total: { $gt: 5 } })]],
    ['{ total: null }', [can({ total: { $gte: 5 } })], [can(), cannot({ total: { $lt: 5 } })]],
    ["{ shop: 'globex' }", [can({ shop: 'acme' })], [can({ shop: ['acme', 'globex'] })]],
    ['{ id: 9007199254740993n }', [can({ id: 2n ** 53n })], [can({ id: 2n ** 53n + 1n })]],
    ['{ id: 1152921504606846976n }', [], [can({ id: 2 ** 60 })]],
    [`{ id: '${TWO}' }`, [can({ id: new ObjectId(ONE) })], [can({ id: new ObjectId(TWO) })]],
    [`{ id: '${ONE.toUpperCase()}' }`, [can({ id: ONE })], [can({ id: new ObjectId(ONE) })]],
    [`{ id: '${'a'.repeat(16)}00000000' }`, [can({ id: new ObjectId(ONE) })], [can()]],
    [
      '{ at: 2024-01-01T12:00:00.000Z }',
      [can({ at: { $lt: NOON } })],
      [can({ at: { $lte: NOON } })],
    ],
    [
      "{ path: 'aother' }",
      [can({ path: { $startsWith: 'a/' } })],
      [can({ path: { $startsWith: 'a' } })],
    ],
    ['{ readers: [ 2 ] }', [can({ readers: { $has: 1 } })], [can({ readers: { $has: [1, 2] } })]],
    [
      '{ team: [ { id: 1, lead: false }, { id: 2, lead: true } ] }',
      [can({ team: { id: 1, lead: true } })],
      [can({ $and: [{ team: { id: 1 } }, { team: { lead: true } }] })],
    ],
    [
      '{ a: 2 }',
      [can({ a: 1 }), cannot(() => false)],
      [can({ a: 1 }), cannot(() => false), can({ a: 2 })],
    ],
  ])('%s', async (record, before, after) => {
    expect((await change(before, after)).message).toBe(
      `clerk can now read Order, such as ${record}.`,
    );
  });
});

describe('code is an unknown', () => {
  const above = (limit) => (order) => order.total > limit;
  const odd = (secret) => ({ equals: (other) => other === secret });

  it.each([
    ['the same source', [can(above(1))], [can(above(2))], 'unproven'],
    [
      'the same source, twice over',
      [can(above(1)), cannot(above(2))],
      [can(above(3)), cannot(above(4))],
      'unproven',
    ],
    [
      'the same source, beside a narrowing',
      [can(above(1)), can({ a: 1 })],
      [can(above(1))],
      'unproven',
    ],
    ['an equals()', [can({ a: odd(1) })], [can({ a: odd(2) })], 'unproven'],
    ['a custom ability', { can: above(1) }, { can: above(2) }, 'unproven'],
    ['a custom ability with another source', { can: () => false }, { can: () => true }, 'wider'],
    ['another source', [can(above(1))], [can((order) => order.total < 1)], 'wider'],
    ['a new can', [], [can(above(1))], 'wider'],
    ['a cannot that is gone', [can(), cannot(above(1))], [can()], 'wider'],
    ['a new cannot', [can()], [can(), cannot(above(1))], 'narrower'],
    ['a can that is gone', [can({ a: 1 }), can(above(1))], [can({ a: 1 })], 'narrower'],
  ])('%s', async (_, before, after, verdict) => {
    const found = await change(before, after);
    expect([found.verdict, found.example]).toEqual([verdict, undefined]);
  });

  it('is told apart where a cannot for a pattern takes it in', async () => {
    const at = (test) => [SDL, { clerk: role([can(), cannot('no*'), can('no*', test)]) }];
    const verdictOf = async (...tests) =>
      (await compare(...tests.map(at))).changes.find(({ name }) => name === 'Order.note').verdict;
    expect(await verdictOf(above(1), above(2))).toBe('unproven');
    expect(await verdictOf(above(1), () => true)).toBe('wider');
  });

  it('is never run', async () => {
    const refuse = () => expect.unreachable();
    expect((await change([], [can(refuse)])).message).toBe(
      'clerk may now read Order in more cases. It counts as wider, since it turns on what code answers.',
    );
  });
});

it('counts as wider what is past the budget, and says so', async () => {
  // No record puts 13 things in 12 places, one each, but a search must try every way.
  const things = Array.from({ length: 13 }, (_, at) => `thing${at}`);
  const places = Array.from({ length: 12 }, (_, at) => at);
  const rules = [
    can(Object.fromEntries(things.map((thing) => [thing, places]))),
    ...things.flatMap((one, at) =>
      things
        .slice(at + 1)
        .map((other) => cannot({ $or: places.map((place) => ({ [one]: place, [other]: place })) })),
    ),
  ];
  expect((await change([], rules)).message).toBe(
    'clerk may now read Order in more cases. It counts as wider, since it could not be decided in 10,000,000 steps.',
  );
});

it('does not call it the same when a rule that could only throw is mended', async () => {
  expect((await change([can({ a: 'yes' })], [can({ a: true })])).verdict).toBe('wider');
  expect((await change([can(), cannot({ a: { $lt: 'm' } })], [can()])).verdict).toBe('wider');
});

describe('CASL', () => {
  const casl = (...rules) =>
    createMongoAbility(
      rules.map(([effect, action, subject, conditions]) => ({
        inverted: effect === 'cannot',
        action,
        subject,
        conditions,
      })),
    );

  it.each([
    [[can({ a: 1 }), can({ a: 2 })], [can({ a: { $in: [2, 1] } })], undefined],
    [[can({ a: { $lt: 5 } })], [can({ a: { $lt: 3 } })], 'narrower'],
    [[can({ a: 1 })], [can({ a: 2 })], 'wider'],
    [[can({ a: 1 })], [can({ a: '1' })], 'wider'],
    [[can({ tags: 'x' }), cannot({ tags: 'y' })], [can({ tags: 'x' })], 'wider'],
    // The wider ones gain only a list, such as [1, 9] or [].
    [[can({ a: { $gt: 5 } }), cannot({ a: { $lt: 3 } })], [can({ a: { $gt: 5 } })], 'wider'],
    [[can({ a: { $gt: 5 } }), cannot({ a: 1 })], [can({ a: { $gt: 5 } })], 'wider'],
    [[can({ a: { $gte: 5 } })], [can({ a: { $gte: 5 } }), can({ a: { $gt: 7 } })], undefined],
    [[can({ a: { $lt: 5 } }), can({ a: { $gte: 5 } })], [can()], 'wider'],
    [[can({ 'a.b': 1 })], [can({ 'a.b': 1 })], 'unproven'],
    [[can({ 'a.b': 1 })], [can({ 'a.b': 2 })], 'wider'],
  ])('%j to %j is %s', async (before, after, verdict) => {
    expect((await change(casl(...before), casl(...after)))?.verdict).toBe(verdict);
  });

  it('is the same as our rules that replace it', async () => {
    expect(await change(casl(can({ a: 1 })), [can({ a: 1 })])).toBeUndefined();
  });
});

describe('the warning shadowed', () => {
  const shadowed = async (rules) =>
    (await audit(SDL, { clerk: role(rules) })).warnings
      .filter(({ code }) => code === 'shadowed')
      .map(({ message }) => message);

  it('names the rule and the role', async () => {
    expect(await shadowed([cannot({ locked: true }), ['can', 'manage', 'all']])).toEqual([
      'The rule "cannot read Order" (if locked is true) decides nothing for clerk, because later rules always do.',
    ]);
  });

  it.each([
    [1, [can({ a: [1, 2] }), cannot({ a: 1 }), can({ a: 2 })]],
    [0, [can({ a: [1, 2, 3] }), cannot({ a: 1 }), can({ a: 2 })]],
    [0, [can(), cannot({ a: { $lt: 5 } }), cannot({ a: { $gte: 5 } })]],
    [1, [can(() => true), cannot()]],
    [0, [can({ a: 1 }), can(() => true)]],
    [0, [['can', 'manage', 'Order'], cannot()]],
    [0, [['can', ['read', 'update'], 'Order'], cannot()]],
    [1, [cannot('note'), can()]],
    [0, [can(), cannot('note')]],
    [0, [can('note'), cannot('note')]],
    [0, [can({ a: [] }), can({ b: 1 })]],
  ])('is given %i times for %j', async (count, rules) => {
    expect(await shadowed(rules)).toHaveLength(count);
  });
});
