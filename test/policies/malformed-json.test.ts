import fc from 'fast-check';
import { createAbility } from 'graphql-cancan/ability';
import { permissionTree } from 'graphql-cancan/policies';
import { roleStore } from 'graphql-cancan/role-store';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { engines } from '../support/databases.js';
import { LIBRARY } from './trees/library.js';

const RULE = {
  effect: 'cannot',
  actions: ['read', 'update'],
  subjects: ['Post'],
  attributes: ['title'],
  conditions: {
    $or: [{ id: { $in: [1, 2] } }, { author: { teamId: 5 } }],
    $not: { at: { $lt: { $date: '2030-01-01T00:00:00.000Z' } } },
  },
  reason: 'Closed.',
};
const ABILITY = {
  version: 1,
  rules: [
    { effect: 'can', actions: ['manage'], subjects: ['all'] },
    { ...RULE, role: 'member' },
  ],
  aliases: { modify: ['update'] },
  inherits: { Draft: ['Post'] },
  missingAttributes: 'throw',
};
const STORED = {
  ...RULE,
  conditions: { ...RULE.conditions, authorId: { $user: 'id' } },
  filters: { onDay: { day: 5 } },
};

let database, store;
beforeAll(async () => {
  database = await engines.find(({ name }) => name === 'SQLite').open();
  const filters = { onDay: { parameters: { day: 'number' }, when: () => true } };
  store = roleStore(database.db, { filters });
  await store.migrate();
  await store.defineRole('member');
  await store.grant('member', STORED);
});
afterAll(() => database.close());

async function loadStored(text) {
  await database.db
    .updateTable('cancan_rules')
    .set({ rule: `v1:${text}` })
    .execute();
  return store.load({ id: 1 }, { temporaryRoles: 'member' });
}

const kindOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'list' : typeof value);
const SCALARS = ['string', 'number', 'boolean', 'null'];
const NAME_LISTS = ['actions', 'subjects', 'attributes', 'modify', 'Draft'];

/** The kinds of JSON that could be valid at a place. Any other is malformed. */
function validKinds(path, value, isTree) {
  const [key, parent] = [path.at(-1), path.at(-2)];
  if (isTree) return key === 'id' ? ['string', 'number'] : [kindOf(value)];
  if (NAME_LISTS.includes(key)) return ['string', 'list'];
  if (parent === '$in') return SCALARS;
  if (key === '$lt') return [...SCALARS, 'object'];
  const isProperty = ['id', 'author', 'teamId', 'at', 'authorId'].includes(key);
  return isProperty ? [...SCALARS, 'list', 'object'] : [kindOf(value)];
}

function places(value, path = []) {
  const inside = typeof value === 'object' ? Object.entries(value) : [];
  return [
    { path, value },
    ...inside.flatMap(([key, each]) => places(each, [...path, Array.isArray(value) ? +key : key])),
  ];
}

/** The document as text, with other text at one place. Only text can hold `__proto__` and any depth. */
function splice(document, path, text) {
  const root = { document: structuredClone(document) };
  const steps = ['document', ...path];
  steps.slice(0, -1).reduce((value, key) => value[key], root)[steps.at(-1)] = '<here>';
  return JSON.stringify(root.document).replace('"<here>"', () => text);
}

/** Damage that no reading could make valid: `{ path, text }`, and a key that the error may name instead. */
function anyDamage(document, isTree) {
  const all = places(document);
  const objects = all.filter(({ value }) => kindOf(value) === 'object');
  const withEntry = ({ path, value }, key, text) => ({
    path,
    text: `${JSON.stringify(value).slice(0, -1)},${JSON.stringify(key)}:${text}}`,
  });
  const json = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom(null, [], {}, '', 0, false));

  const wrongType = fc
    .tuple(fc.constantFrom(...all), json)
    .filter(([{ path, value }, other]) => !validKinds(path, value, isTree).includes(kindOf(other)))
    .map(([{ path }, other]) => ({ path, text: JSON.stringify(other) }));
  const unknownKey = fc
    .tuple(
      fc.constantFrom(...objects.filter(({ path }) => !['aliases', 'inherits'].includes(path[0]))),
      fc.constantFrom('$regex', '$where', '$Or', '$'),
      json,
    )
    .map(([place, key, other]) => withEntry(place, key, JSON.stringify(other)));
  const prototype = fc
    .tuple(fc.constantFrom(...objects), fc.constantFrom('{"polluted":true}', '["read"]', 'null'))
    .map(([place, text]) => withEntry(place, '__proto__', text));
  const [open, close] = isTree ? ['[{"type":"a","id":1,"subjects":', '}]'] : ['{"$not":', '}'];
  const tooDeep = fc
    .tuple(
      fc.constantFrom(
        ...all.filter(({ path }) => path.at(-1) === (isTree ? 'subjects' : 'conditions')),
      ),
      fc.constantFrom(33, 34, 70, 500, 20_000),
    )
    .map(([{ path }, depth]) => ({
      path,
      text: open.repeat(depth) + (isTree ? '[]' : '{}') + close.repeat(depth),
    }));
  const version = fc
    .constantFrom('0', document === ABILITY ? '3' : '2', '1.5', '-1', '"1"')
    .map((text) => ({ path: ['version'], text }));
  return fc.oneof(
    { arbitrary: wrongType, weight: 6 },
    { arbitrary: unknownKey, weight: 2 },
    { arbitrary: prototype, weight: 2 },
    tooDeep,
    ...(document.version ? [version] : []),
  );
}

/** A path as errors write it. A mistake inside a tagged value is reported on that value. */
function written(path) {
  const steps = path.at(-1) === '$date' ? path.slice(0, -1) : path;
  return steps
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
    .join('')
    .slice(1);
}

describe.each([
  ['an ability', ABILITY, (text) => createAbility(JSON.parse(text)), /ability JSON/],
  ['a tree', LIBRARY, (text) => permissionTree(JSON.parse(text)), /^tree/],
  ['a rule to save', STORED, (text) => store.grant('member', [JSON.parse(text)]), /^rules\[0\]/],
  ['a stored rule', STORED, loadStored, /^role "member", rules\[/],
])('%s', (_, document, read, rootName) => {
  it('is read when whole', async () => {
    await expect((async () => read(JSON.stringify(document)))().then(() => 'read')).resolves.toBe(
      'read',
    );
  });

  it('yields nothing when malformed, and the error names the place', async () => {
    const property = fc.asyncProperty(
      anyDamage(document, document === LIBRARY),
      async ({ path, text }) => {
        const error = await (async () => read(splice(document, path, text)))().then(
          () => expect.unreachable('It was accepted.'),
          (thrown) => thrown,
        );
        expect(error).toBeInstanceOf(TypeError);
        if (path.length === 0) expect(error.message).toMatch(rootName);
        else expect(error.message).toContain(written(path));
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 2000 });
    expect({}.polluted).toBeUndefined();
  });
});
