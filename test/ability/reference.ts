// Random rules and records, and slow, plain judges of them that share no code with the library.
import { inspect } from 'node:util';
import { Decimal } from 'decimal.js';
import fc from 'fast-check';
import { defineAbility } from 'graphql-cancan/ability';

const BIG = 2n ** 60n;
const small = fc.integer({ min: 0, max: 2 });
const spelt = (numbers, ...spellings) =>
  fc.tuple(numbers, fc.constantFrom(...spellings)).map(([number, spell]) => spell(number));

const COLUMNS = {
  rank: spelt(small, Number, BigInt),
  big: small.map((n) => BIG + BigInt(n)),
  at: small.map((n) => new Date(n * 1000)),
};
// Records spell the same values in the other ways that drivers do.
const STORED = {
  rank: spelt(
    small,
    Number,
    BigInt,
    String,
    (n) => `${n}.00`,
    (n) => new Decimal(n),
  ),
  big: spelt(COLUMNS.big, BigInt, String),
  at: spelt(
    COLUMNS.at,
    (date) => date,
    (date) => date.toISOString(),
  ),
};

const nullable = (value) => fc.option(value, { freq: 4 });
const few = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 2 });
const keyed = (keys, value) =>
  fc.tuple(fc.constantFrom(...keys), value).map(([key, each]) => ({ [key]: each }));

const comparison = (value) =>
  fc.oneof(
    value,
    few(value),
    keyed(['$eq', '$ne', '$lt', '$lte', '$gt', '$gte'], value),
    keyed(['$in', '$nin'], few(value)),
  );

const path = fc.constantFrom('', 'a', 'a/', 'a/b', 'A/');

function conditions(depth, relations = ['author', 'tags']) {
  const leaves = [
    ...Object.entries(COLUMNS).map(([key, value]) => keyed([key], comparison(nullable(value)))),
    keyed(['readers'], keyed(['$has'], fc.oneof(nullable(COLUMNS.rank), few(COLUMNS.rank)))),
    keyed(['path'], keyed(['$startsWith'], path)),
  ];
  if (relations.length === 0) leaves.push(fc.constant({ $can: ['show', 'User'] }));
  if (depth === 0) return fc.oneof(...leaves);
  const inner = conditions(depth - 1, relations);
  const parts = [...leaves, keyed(['$and', '$or'], few(inner)), keyed(['$not'], inner)];
  if (relations.length > 0) parts.push(keyed(relations, conditions(depth - 1, [])));
  return few(fc.oneof(...parts), 1).map((each) => Object.assign({}, ...each));
}

const columns = {
  ...Object.fromEntries(Object.entries(STORED).map(([key, value]) => [key, nullable(value)])),
  readers: nullable(few(nullable(STORED.rank))),
  path: nullable(path),
};
export const record = fc.record({
  ...columns,
  author: nullable(fc.record(columns)),
  tags: few(fc.record(columns)),
});

const rulesOn = (subjects, limit, maxLength) =>
  fc.array(
    fc.record({
      effect: fc.constantFrom('can', 'can', 'cannot'),
      actions: few(fc.constantFrom('read', 'show', 'update', 'manage'), 1),
      subjects: few(fc.constantFrom(...subjects), 1),
      attributes: fc.option(few(fc.constantFrom('title', 'body'), 1), { nil: undefined, freq: 2 }),
      conditions: fc.option(limit, { nil: undefined, freq: 4 }),
    }),
    { minLength: 1, maxLength },
  );

const hasRelation = ({ conditions }) => /author|tags/.test(inspect(conditions, { depth: null }));

// `$can` asks about a `User`, which has no relations of its own.
export const rules = fc
  .tuple(rulesOn(['Post', 'Page', 'all'], conditions(2), 6), rulesOn(['User'], conditions(0), 3))
  .map((lists) =>
    lists.flat().map((rule) => (hasRelation(rule) ? { ...rule, subjects: ['Post'] } : rule)),
  );

export const question = fc.tuple(
  fc.constantFrom('read', 'show', 'update'),
  fc.constantFrom('Post', 'Page'),
  fc.constantFrom(undefined, 'title', 'other'),
);

export const define = (list) =>
  defineAbility(
    (builder) => {
      for (const { effect, actions, subjects, attributes, conditions } of list) {
        builder[effect](actions, subjects, ...[attributes, conditions].filter(Boolean));
      }
    },
    { inherits: { Page: 'Post' } },
  );

function compare(operator, property, actual, expected) {
  if (actual === null || expected === null) return operator === 'eq' && actual === expected;
  const [a, b] = [actual, expected].map((value) =>
    BigInt(property === 'at' ? new Date(value).getTime() : String(value).replace('.00', '')),
  );
  return { eq: a === b, lt: a < b, lte: a <= b, gt: a > b, gte: a >= b }[operator];
}

const related = (value) => [value].flat().filter(Boolean);

const holds = (list, values) =>
  (list ?? []).some((each) => values.some((value) => compare('eq', 'readers', each, value)));
const begins = (text, start) => text?.slice(0, start.length) === start;

function meets(conditions, row, list) {
  return Object.entries(conditions).every(([key, wanted]) => {
    if (key === '$and') return wanted.every((part) => meets(part, row, list));
    if (key === '$or') return wanted.some((part) => meets(part, row, list));
    if (key === '$not') return !meets(wanted, row, list);
    if (key === '$can') return permits(list, wanted, row);
    if (key === 'readers') return holds(row.readers, [wanted.$has].flat());
    if (key === 'path') return begins(row.path, wanted.$startsWith);
    if (!(key in COLUMNS)) return related(row[key]).some((each) => meets(wanted, each, list));
    const among = (values) => [values].flat().some((value) => compare('eq', key, row[key], value));
    const [[operator, value]] =
      wanted?.constructor === Object ? Object.entries(wanted) : [['$in', wanted]];
    if (operator === '$in') return among(value);
    if (operator === '$ne' || operator === '$nin') return !among(value);
    return compare(operator.slice(1), key, row[key], value);
  });
}

/** Judges the rules as they were written. */
export function permits(list, [action, subject, attribute], row) {
  const actions = [action, 'manage', action === 'show' && 'read'];
  const subjects = [subject, 'all', subject === 'Page' && 'Post'];
  const last = list.findLast(
    (rule) =>
      rule.actions.some((each) => actions.includes(each)) &&
      rule.subjects.some((each) => subjects.includes(each)) &&
      (!rule.attributes ||
        (attribute ? rule.attributes.includes(attribute) : rule.effect === 'can')) &&
      meets(rule.conditions ?? {}, row, list),
  );
  return last?.effect === 'can';
}

/** Judges a tree from `accessibleBy`. */
export function selects(node, row) {
  const { kind, property } = node;
  if (kind === 'always' || kind === 'never') return kind === 'always';
  if (kind === 'and') return node.conditions.every((part) => selects(part, row));
  if (kind === 'or') return node.conditions.some((part) => selects(part, row));
  if (kind === 'not') return !selects(node.condition, row);
  if (kind === 'rule') return selects(node.condition, row);
  if (kind === 'relation')
    return related(row[property]).some((each) => selects(node.condition, each));
  if (kind === 'has') return holds(row[property], node.values);
  if (kind === 'startsWith') return begins(row[property], node.value);
  if (kind === 'in')
    return node.values.some((value) => compare('eq', property, row[property], value));
  return compare(kind === 'equals' ? 'eq' : kind, property, row[property], node.value);
}
