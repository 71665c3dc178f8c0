import { createAbility, defineAbility } from 'graphql-cancan/ability';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cannotCheck, expectTypeError, Key, reader } from './support.js';

const roundTrip = (ability) => createAbility(JSON.parse(JSON.stringify(ability)));
const RULE = { effect: 'can', actions: ['read'], subjects: ['Post'] };

// Users have stored this format. Never edit the file: a new version gets a new one.
describe('the version 1 fixture', () => {
  const json = JSON.parse(readFileSync(new URL('ability-v1.json', import.meta.url), 'utf8'));
  const post = {
    ownerId: '9007199254740993',
    team: { id: 2 },
    score: 0,
    createdAt: new Date('2020-01-01T00:00Z'),
  };

  test.each([
    ['destroy', 'Page', {}, undefined, true],
    ['show', 'Poll', {}, 'title', true],
    ['show', 'Poll', {}, 'secret', false],
    ['create', 'Post', {}, undefined, false],
    ['read', 'Post', { ownerId: '9007199254740992' }, undefined, false],
    ['read', 'Post', { ownerId: undefined, team: {} }, undefined, true],
    ['read', 'Post', { score: 13 }, undefined, false],
    ['read', 'Post', { score: -Infinity }, undefined, false],
    ['update', 'Page', { createdAt: '2019-12-31T23:59:59.999Z' }, undefined, false],
  ])('answers %s %s with %o and attribute %s', (action, subject, change, attribute, allowed) => {
    expect(createAbility(json).can(action, subject, { ...post, ...change }, attribute)).toBe(
      allowed,
    );
  });

  test('keeps reasons, roles and data', () => {
    const ability = createAbility(json);
    expect(ability.explain('update', 'Post', {}).reason).toBe('Old posts are archived.');
    expect(ability.explain('read', 'Post', post, 'secret').rule).toMatchObject({
      role: 'member',
      data: { ticket: [-12n, null, false] },
    });
  });

  test('is written back as it was read', () => {
    expect(createAbility(json).toJSON()).toStrictEqual(json);
  });
});

describe('the version 2 fixture', () => {
  const json = JSON.parse(readFileSync(new URL('ability-v2.json', import.meta.url), 'utf8'));
  const post = { readers: [7], path: 'public/a' };

  test.each([
    [{}, true],
    [{ readers: ['9007199254740993'] }, true],
    [{ readers: [8] }, false],
    [{ path: 'private/a' }, false],
  ])('answers for a post with %o, and for its comments', (change, allowed) => {
    const ability = createAbility(json);
    expect(ability.can('read', 'Post', { ...post, ...change })).toBe(allowed);
    expect(ability.can('read', 'Comment', { post: { ...post, ...change } })).toBe(allowed);
  });

  test('is written back as it was read', () => {
    expect(createAbility(json).toJSON()).toStrictEqual(json);
  });
});

test.each([
  [{ a: { $has: 1 } }, 2],
  [{ $or: [{ a: { $ne: null, $startsWith: 'a' } }] }, 2],
  [{ a: { $not: { $can: ['read', 'User'] } } }, 2],
  [{ a: '{"$has":1}', 'b,"$can': '$startsWith' }, 1],
])('%j needs version %i', (conditions, version) => {
  expect(reader(conditions).toJSON().version).toBe(version);
});

test('toJSON tags what JSON lacks, and leaves strings that look like it alone', () => {
  const values = [new Date(0), 12n, Infinity, '1970-01-01T00:00:00.000Z', '12'];
  expect(reader({ a: values }).toJSON()).toStrictEqual({
    version: 1,
    rules: [
      {
        ...RULE,
        conditions: {
          a: [{ $date: values[3] }, { $bigint: '12' }, { $number: 'Infinity' }, values[3], '12'],
        },
      },
    ],
    aliases: {},
    inherits: {},
    missingAttributes: 'throw',
  });
  expect(roundTrip(reader({ a: values })).explain('read', 'Post').rule.conditions.a).toEqual(
    values,
  );
});

test('only version and rules are required, and the defaults are strict', () => {
  const ability = createAbility({ version: 1, rules: [{ ...RULE, conditions: { a: null } }] });
  expectTypeError(() => ability.can('read', 'Post', {}), cannotCheck('a', 'undefined'));
});

test('the deepest conditions survive the trip', () => {
  let conditions = { a: [new Date(0)] };
  for (let level = 1; level < 32; level++) conditions = { $or: [conditions] };
  expect(roundTrip(reader(conditions)).can('read', 'Post', { a: new Date(0) })).toBe(true);
});

test.each([() => true, { id: [new Key('a')] }])('%o cannot be serialised', (limit) => {
  const ability = defineAbility(({ can, cannot }) => {
    can('read', 'Post');
    cannot('read', 'Post', limit);
  });
  expectTypeError(
    () => JSON.stringify(ability),
    'Cannot serialise rule 2 (cannot read Post): it has a predicate or equals().',
  );
});

describe('createAbility refuses', () => {
  test.each([
    ['{}', 'The ability JSON must be a plain object, but is a string.'],
    [{ rules: [] }, 'The ability JSON must be version 1 or 2.'],
    [{ version: 3, rules: [] }, 'The ability JSON must be version 1 or 2.'],
    [{ version: 1 }, 'rules must be a list, but is undefined.'],
    [{ version: 1, rules: [null] }, 'rules[0] must be a plain object, but is null.'],
    [{ version: 1, rules: [{}] }, 'rules[0].effect must be "can" or "cannot".'],
    [
      { version: 1, rules: [{ effect: 'can', actions: ['read'] }] },
      'rules[0].subjects must be a string, but is undefined.',
    ],
    [{ version: 1, rules: [], aliases: [] }, 'aliases must be a plain object, but is a list.'],
    [{ version: 1, rules: [], aliases: { a: ['a'] } }, 'aliases.a forms a cycle.'],
    [
      { version: 1, rules: [], alias: {} },
      'The ability JSON has the unknown key "alias". Use version, rules, aliases, inherits, missingAttributes.',
    ],
  ])('the ability %j', (json, message) => {
    expectTypeError(() => createAbility(json), message);
  });

  const withRule = (change) => createAbility({ version: 1, rules: [RULE, { ...RULE, ...change }] });

  test.each([
    [{ effect: 'allow' }, '.effect must be "can" or "cannot".'],
    [{ actions: [] }, '.actions may not be empty.'],
    [{ attributes: null }, '.attributes must be a string, but is null.'],
    [{ conditions: null }, '.conditions must be a plain object, but is null.'],
    [{ conditions: undefined }, '.conditions must be a plain object, but is undefined.'],
    [{ conditions: 'title' }, '.conditions must be a plain object, but is a string.'],
    [{ conditions: () => true }, '.conditions must be a plain object, but is a function.'],
    [
      { conditions: JSON.parse('{ "__proto__": { "a": 1 } }') },
      '.conditions may not have the key __proto__.',
    ],
    [{ reason: 1 }, '.reason must be a string, but is a number.'],
    [{ role: [] }, '.role must be a string, but is a list.'],
    [
      { condition: { a: 1 } },
      ' has the unknown key "condition". Use effect, actions, subjects, attributes, conditions, reason, role, data.',
    ],
  ])('a rule with %o', (change, message) => {
    expectTypeError(() => withRule(change), `rules[1]${message}`);
  });

  test.each([
    { $date: '2030-01-02' },
    { $date: 'soon' },
    { $date: null },
    { $bigint: 1 },
    { $bigint: '' },
    { $bigint: '1.5' },
    { $bigint: 'x1' },
    { $bigint: '1', $gt: 1 },
    { $number: '1' },
    { $number: 'NaN' },
  ])('the tagged value %j', (value) => {
    expectTypeError(
      () => withRule({ conditions: { a: [value] } }),
      `rules[1].conditions.a[0] is not a valid ${Object.keys(value)[0]}.`,
    );
  });

  test.each(['conditions', 'data'])('%s nested deep enough to overflow the stack', (key) => {
    const deep = JSON.parse(`${'{"a":'.repeat(50_000)}1${'}'.repeat(50_000)}`);
    expectTypeError(
      () => withRule({ [key]: deep }),
      `rules[1].${key}${'.a'.repeat(67)} is nested deeper than 32 levels.`,
    );
  });
});
