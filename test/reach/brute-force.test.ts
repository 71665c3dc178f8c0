import fc from 'fast-check';
import { defineAbility } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import { decode } from '../../src/ability/json.js';
import { audit, compare } from '../cli/support.js';

const SDL = 'type Query { post: Post } type Post @canCan(action: "read") { title: String }';
const day = (number) => new Date(Date.UTC(2024, 0, number));
const iso = (number) => day(number).toISOString();
const ORDERS = ['$lt', '$lte', '$gt', '$gte'];

const pick = (...values) => fc.constantFrom(...values);
const some = (values) => fc.subarray(values);
const using = (operators, value) =>
  fc.tuple(pick(...operators), value).map(([operator, each]) => ({ [operator]: each }));
const equality = (values) =>
  fc.oneof(
    using(['$eq', '$ne'], pick(...values, null)),
    using(['$in', '$nin'], some([...values, null])),
  );
const ordered = (values) =>
  fc.oneof(equality(values), using(ORDERS, pick(...values)), using(ORDERS, pick(...values)));
const conditions = (tests) =>
  fc.letrec((tie) => ({
    test: fc.oneof(
      ...Object.entries(tests).map(([name, test]) => test.map((each) => ({ [name]: each }))),
    ),
    any: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: tie('test'), weight: 3 },
      using(['$and', '$or'], fc.array(tie('any'), { minLength: 2, maxLength: 3 })),
      using(['$not'], tie('any')),
    ),
  })).any;
const records = (values) =>
  Object.entries(values).reduce(
    (all, [name, each]) =>
      all.flatMap((record) => each.map((value) => ({ ...record, [name]: value }))),
    [{}],
  );
const subsets = (items) =>
  items.reduce((all, item) => [...all, ...all.map((each) => [...each, item])], [[]]);

const members = records({ id: [1, 2, 3], admin: [true, false] });

// In each world, what rules may say, and enough records to tell any two sets of them apart.
const WORLDS = {
  'numbers, decimal strings and booleans': [
    { total: ordered([-1, 2, 2n, '2', '2.0', 2.5]), open: equality([true, false]) },
    records({
      total: [null, -2, -1, '-1', 0, 2, 2n, '2', '2.0', '02', 2.2, '2.50', 2.5, 3, Infinity],
      open: [null, true, false, 0, 1],
    }),
  ],
  'dates and ISO strings': [
    {
      at: ordered([day(2), iso(2), '2024-01-02T00:00:00Z', day(4)]),
      on: ordered(['2024-01-02', '2024-01-04']),
    },
    records({
      at: [
        null,
        ...[1, 2, 3, 4, 5].map(day),
        iso(2),
        iso(4),
        '2024-01-02T00:00:00Z',
        '2024-01-02T01:00:00+01:00',
      ],
      on: [
        null,
        ...[1, 2, 3, 4, 5].map((each) => `2024-01-0${each}`),
        '2024-01-02T00:00',
        '2024-01-04T00:00',
      ],
    }),
  ],
  'texts and lists': [
    {
      path: fc.oneof(
        equality(['a', 'a/', 'aother', 'b']),
        using(['$startsWith'], pick('', 'a', 'a/', 'ao')),
      ),
      readers: fc.oneof(using(['$has'], some([1, 2, null])), using(['$eq', '$ne'], pick(null))),
    },
    records({
      path: [null, 'a', 'a/', 'a/b', 'ab', 'ao', 'aother', 'b', 'c'],
      readers: [null, ...subsets([1, 2, 3, null])],
    }),
  ],
  relations: [
    {
      members: fc.oneof(
        {
          arbitrary: conditions({
            id: equality([1, 2]).filter((test) => !JSON.stringify(test).includes('null')),
            admin: pick(true, { $ne: true }),
          }),
          weight: 5,
        },
        pick(null, { $ne: null }),
      ),
    },
    records({ members: [null, ...members, ...subsets(members)] }),
  ],
};

const abilityOf = (rules) =>
  defineAbility(({ can, cannot }) => {
    for (const { allows, attribute, where } of rules)
      (allows ? can : cannot)('read', 'Post', ...[attribute, where].filter(Boolean));
  });

const rulesIn = (tests) =>
  fc.array(
    fc.record({
      allows: pick(true, true, false),
      attribute: pick(undefined, undefined, undefined, 'title'),
      where: fc.oneof({ arbitrary: conditions(tests), weight: 7 }, pick(undefined)),
    }),
    { minLength: 1, maxLength: 5, size: 'max' },
  );

/** Unrelated abilities nearly always differ, so most pairs are one small edit apart. */
const pairsIn = (tests) =>
  fc
    .tuple(rulesIn(tests), rulesIn(tests), fc.nat(4), fc.nat(4))
    .map(([rules, others, edit, at]) => [
      rules,
      [
        others,
        rules.toReversed(),
        rules.toSpliced(at % rules.length, 1),
        rules.toSpliced(at, 0, others[0]),
        rules.toSpliced(at % rules.length, 1, others[0]),
      ][edit],
    ]);

const PERMITS = {
  Post: (ability, record) => ability.can('read', 'Post', record),
  'Post.title': (ability, record) =>
    ability.can('read', 'Post', record) && ability.can('read', 'Post', record, 'title'),
};

const RUNS = 90;

describe.each(Object.keys(WORLDS))('over %s', (world) => {
  const [tests, all] = WORLDS[world];

  it('a comparison agrees with trying every record, and can() confirms each one shown', async () => {
    const pairs = fc.sample(pairsIn(tests), { seed: 16, numRuns: RUNS });
    const [before, after] = [0, 1].map((side) => pairs.map((pair) => abilityOf(pair[side])));
    const { changes } = await compare([SDL, { ...before }], [SDL, { ...after }]);

    const seen = new Set();
    for (const [index, pair] of pairs.entries()) {
      for (const [row, permits] of Object.entries(PERMITS)) {
        const answers = (record) =>
          [before, after].map((side) => permits(side[index], record)).join(' to ');
        const moves = new Set(all.map(answers));
        const verdict = moves.has('false to true')
          ? 'wider'
          : moves.has('true to false')
            ? 'narrower'
            : 'same';
        const change = changes.find(({ name, role }) => name === row && role === String(index));
        const context = `${row}: ${change?.message}, ${fc.stringify(pair)}`;
        expect(change?.verdict ?? 'same', context).toBe(verdict);
        seen.add(verdict);
        if (!change) continue;
        const record = decode(change.example.records[0]?.record ?? {}, 'record');
        expect(answers(record), context).toBe(
          verdict === 'wider' ? 'false to true' : 'true to false',
        );
      }
    }
    expect([...seen].sort()).toEqual(['narrower', 'same', 'wider']);
  });

  it('a rule is called shadowed just where it matches some record, and decides none', async () => {
    const samples = fc
      .sample(rulesIn(tests), { seed: 17, numRuns: RUNS / 3 })
      .map((rules) => rules.map((rule) => ({ ...rule, attribute: undefined })));
    for (const rules of samples) {
      const alone = rules.map((rule) => abilityOf([{ ...rule, allows: true }]));
      const matching = all.map((record) => alone.map((each) => each.can('read', 'Post', record)));
      const isShadowed = rules.some(
        (_, index) =>
          matching.some((each) => each[index]) &&
          matching.every((each) => each.lastIndexOf(true) !== index),
      );
      const { warnings } = await audit(SDL, { role: abilityOf(rules) });
      expect(
        warnings.some(({ code }) => code === 'shadowed'),
        fc.stringify(rules),
      ).toBe(isShadowed);
    }
  });
});

it('misses no widening where rules disagree on the type of a property', async () => {
  const named = [1, '1', '10', 'a', true, day(2), iso(2)];
  const value = fc.oneof(
    equality(named),
    using(ORDERS, pick(1, '10', day(2), 'a')),
    using(['$startsWith'], pick('1', '2024')),
    using(['$has'], pick(1)),
    pick({ id: 1 }),
  );
  const values = [
    ...named,
    null,
    0,
    2,
    11,
    '01',
    '1.0',
    '11',
    '2024',
    'b',
    false,
    day(1),
    iso(3),
    [],
    [1],
    { id: 1 },
    { id: 2 },
  ];
  const all = records({ value: values, kind: ['a', 'b'] });
  const pairs = fc.sample(pairsIn({ value, kind: pick('a', 'b') }), { seed: 18, numRuns: RUNS });
  const [before, after] = [0, 1].map((side) => pairs.map((pair) => abilityOf(pair[side])));
  const { changes } = await compare([SDL, { ...before }], [SDL, { ...after }]);

  for (const [index, pair] of pairs.entries()) {
    const isGained = (record) => {
      try {
        return PERMITS.Post(after[index], record) && !PERMITS.Post(before[index], record);
      } catch {
        return false;
      }
    };
    const change = changes.find(({ name, role }) => name === 'Post' && role === String(index));
    if (all.some(isGained)) expect(change?.verdict, fc.stringify(pair)).toBe('wider');
    if (change?.verdict === 'wider' && change.example)
      expect(
        isGained(decode(change.example.records[0]?.record ?? {}, 'record')),
        fc.stringify(pair),
      ).toBe(true);
  }
});
