import { defineAbility } from 'graphql-cancan/ability';
import { TEXTS, TIMES, TOKENS, VIEWS } from './blog.js';

const INTEGERS = [-1, 0, 1, 2, 3, 7, 2n, '1', '02', '7.0', 1.5, -0.5, 2 ** 31, Infinity, -Infinity];
const text = { values: [...TEXTS, 'B', 'b  ', '\ud83d'] };
const integer = { values: INTEGERS, isOrdered: true };
const flag = { values: [true, false, 0, 1, 1n] };

/** For each table, its columns with values that `can` compares them with, and its relations. */
export const BLOG = {
  posts: {
    columns: {
      id: integer,
      authorId: integer,
      title: text,
      score: integer,
      rating: {
        values: [0, 0.1, '0.1', '0.10000000000000000001', -0.5, 7n, 1e300, Infinity, -Infinity],
        isOrdered: true,
      },
      price: { values: [0, 0.1, 7, 7n, 7.5, '7.5', '7.50', -7.5, 7.501, 1e30], isOrdered: true },
      views: {
        values: [...VIEWS, 7, '7', '07', '9007199254740993', 2 ** 53, 2n ** 70n, 6.5, Infinity],
        isOrdered: true,
      },
      published: flag,
      publishedAt: {
        values: [
          ...TIMES.map((time) => new Date(time)),
          ...TIMES,
          '2024-03-01T01:00:00+01:00',
          '2024-03-01T00:00:00.000700Z',
        ],
        isOrdered: true,
      },
      token: { values: [...TOKENS, TOKENS[0].toUpperCase(), 'abc'] },
      status: { values: ['draft', 'live', 'LIVE', 'live ', 'gone', '1'] },
    },
    relations: { author: 'people', tags: 'tags', labels: 'labels', postLabels: 'postLabels' },
  },
  people: {
    columns: { id: integer, name: text, teamId: integer, active: flag },
    relations: { manager: 'people', posts: 'posts' },
  },
  tags: { columns: { name: text, weight: integer }, relations: {} },
  labels: { columns: { id: integer, name: text }, relations: {} },
  postLabels: { columns: { labelId: integer }, relations: { label: 'labels' } },
};

/** From no rules to five, each a `can` or a `cannot`. */
export function randomRules(random, model) {
  return random.some(0, 5, (_, index) => ({
    effect: random.chance(index === 0 ? 0.9 : 0.5) ? 'can' : 'cannot',
    conditions: random.chance(index === 0 ? 0.35 : 0.03)
      ? {}
      : conditions(random, model, 'posts', 3),
  }));
}

export function abilityFrom(rules) {
  return defineAbility((builder) => {
    for (const rule of rules) builder[rule.effect]('read', 'Post', rule.conditions);
  });
}

function conditions(random, model, table, depth) {
  const entries = random.some(1, random.chance(0.7) ? 1 : 2, () =>
    entry(random, model, table, depth),
  );
  return Object.fromEntries(entries);
}

function entry(random, model, table, depth) {
  const { pick, chance, some } = random;
  const { columns, relations } = model[table];
  const nested = (inner = table) => conditions(random, model, inner, depth - 1);
  if (depth > 0 && chance(0.1)) return ['$not', nested()];
  if (depth > 0 && chance(0.12)) return [pick(['$and', '$or']), some(0, 3, () => nested())];
  if (depth > 0 && Object.keys(relations).length > 0 && chance(0.4)) {
    const [name, related] = pick(Object.entries(relations));
    return [name, chance(0.2) ? pick([null, { $ne: null }, {}, [], [null]]) : nested(related)];
  }
  const [name, column] = pick(Object.entries(columns));
  return [name, comparison(random, column)];
}

function comparison({ pick, chance, some }, { values, isOrdered }) {
  const value = () => (chance(0.15) ? null : pick(values));
  const list = () => some(0, chance(0.05) ? 60 : 3, value);
  const operator = () => {
    const name = pick([
      '$eq',
      '$ne',
      '$in',
      '$nin',
      ...(isOrdered ? ['$lt', '$lte', '$gt', '$gte'] : []),
    ]);
    return { [name]: name.endsWith('in') ? list() : value() };
  };
  return pick([
    value,
    list,
    operator,
    operator,
    () => ({ $not: operator() }),
    () => ({ ...operator(), ...operator() }),
  ])();
}
