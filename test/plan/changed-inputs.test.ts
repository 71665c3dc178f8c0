// verifyCanCan compares what the inputs ask now with what they asked when they were guarded.
import { lexicographicSortSchema } from 'graphql';
import { verifyCanCan } from 'graphql-cancan';
import { expect, it } from 'vitest';
import { guarded, problemsOf } from '../support/graphql.js';

const USE = '@canCan(action: "use")';
const SDL = `
  enum Order { OLD ${USE}, NEW ${USE}, TOP }
  input Inner { z: Int ${USE}, a: Int ${USE}, plain: Int }
  input Outer { order: Order, inner: Inner }
  type Query { find(where: Outer): Int, other(z: Int ${USE}): Int }`;
const MORE = { directives: { canCan: { action: 'more' } } };

function problemsAfter(change) {
  const schema = lexicographicSortSchema(guarded(SDL, { Order: { OLD: [1, 2] } }));
  change(schema);
  return problemsOf(() => verifyCanCan(schema)).map((line) => line.split(':')[0]);
}

it('takes no notice of the order of fields and values', () => {
  expect(problemsAfter(() => {})).toEqual([]);
});

it.each([
  ['a nested field', 'Inner', (schema) => schema.getType('Inner').getFields().plain],
  ['a guarded field', 'Inner', (schema) => schema.getType('Inner').getFields().a],
  ['an input type', 'Inner', (schema) => schema.getType('Inner')],
  ['an enum value', 'Order', (schema) => schema.getType('Order').getValue('TOP')],
])('finds a check that was added to %s', (_, type, element) => {
  expect(problemsAfter((schema) => (element(schema).extensions = MORE))).toEqual([
    'Query.find',
    type,
  ]);
});

it('finds that a guarded enum value stands for another list, if only in its order', () => {
  const reverse = (schema) => (schema.getType('Order').getValue('OLD').value = [2, 1]);
  expect(problemsAfter(reverse)).toEqual(['Query.find', 'Order']);
});
