import fc from 'fast-check';
import { kyselySource } from 'graphql-cancan/kysely';
import { permissionTree } from 'graphql-cancan/policies';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { engines } from '../../support/databases.js';
import { anyTree, PATHS_BY_DEPTH, TYPES } from './library.js';

const SUBJECTS = Object.fromEntries(
  TYPES.map((type, depth) => [type, TYPES.slice(0, depth + 1).map((each) => [each, `${each}_id`])]),
);
const recordAt = (steps) => Object.fromEntries(steps.map(([type, id]) => [`${type}_id`, id]));

describe.each(engines)('on $name', (engine) => {
  let database;
  beforeAll(async () => {
    database = await engine.open();
    for (const [depth, type] of TYPES.entries()) {
      await ['place', ...SUBJECTS[type].map(([, column]) => column)]
        .reduce(
          (table, name) => table.addColumn(name, 'integer'),
          database.db.schema.createTable(type),
        )
        .execute();
      const rows = PATHS_BY_DEPTH[depth].map((steps, place) => ({ place, ...recordAt(steps) }));
      await database.db.insertInto(type).values(rows).execute();
    }
    // It has no bookcase, so no path, and must never be selected.
    await database.db.insertInto('shelf').values({ place: 99, shelf_id: 1 }).execute();
  });
  afterAll(() => database.close());

  it('permits, can and the SQL scope agree', async () => {
    const { db } = database;
    const sources = TYPES.map((table) => kyselySource(db, { table }));
    const partial = [0, 0, 0];
    const actions = fc.constantFrom('read', 'show', 'update');
    const property = fc.asyncProperty(anyTree, actions, async (json, action) => {
      const tree = permissionTree(json);
      const ability = tree.toAbility(SUBJECTS);
      for (const [depth, type] of TYPES.entries()) {
        const paths = PATHS_BY_DEPTH[depth];
        const placesWhere = (test) => paths.flatMap((steps, place) => (test(steps) ? place : []));
        const permitted = placesWhere((steps) => tree.permits(steps, action));
        expect(placesWhere((steps) => ability.can(action, type, recordAt(steps)))).toEqual(
          permitted,
        );
        const scope = await sources[depth].accessibleBy(ability, action, type);
        const rows = await db
          .selectFrom(type)
          .select('place')
          .where(scope)
          .orderBy('place')
          .execute();
        expect(rows.map(({ place }) => place)).toEqual(permitted);
        if (permitted.length > 0 && permitted.length < paths.length) partial[depth]++;
      }
    });
    await fc.assert(property, { seed: 6, numRuns: 500 });
    // The trees must be ones that tell records apart, at every depth.
    expect(Math.min(...partial)).toBeGreaterThan(30);
  });
});

it('keeps a long list of ids in one rule', () => {
  const subjects = Array.from({ length: 5000 }, (_, id) => ({ type: 'bookcase', id }));
  const tree = permissionTree({ mode: 'allow', scope: ['read'], resources: ['*'], subjects });
  const { rules } = tree.toAbility(SUBJECTS).toJSON();
  expect(rules.map(({ conditions }) => conditions.bookcase_id.length)).toEqual([5000]);
});

it('takes a new record for one that is not listed, and denies one with no ancestor', () => {
  const ability = permissionTree({ mode: 'deny', scope: ['create'] }).toAbility(SUBJECTS);
  expect(ability.can('create', 'shelf', { bookcase_id: 1, shelf_id: null })).toBe(true);
  expect(ability.can('create', 'shelf', { bookcase_id: null, shelf_id: 1 })).toBe(false);
  expect(ability.canAll('create', 'bookcase')).toBe(true);
});

it.each([
  [{ Shelf: [] }, /Shelf needs at least its own step/],
  [{ Shelf: ['shelf', 'id'] }, /Shelf\[0\] must be a \[type, property\] pair/],
  [
    {
      Shelf: [
        ['bookcase', 'id'],
        ['shelf', 'id'],
      ],
    },
    /one property for two steps/,
  ],
])('refuses the subjects %j', (subjects, message) => {
  expect(() => permissionTree({ mode: 'deny' }).toAbility(subjects)).toThrow(message);
});
