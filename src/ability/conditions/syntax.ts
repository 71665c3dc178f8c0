import { isPlainObject, isList, type Fields } from '../../support/values.js';
import { hasEquals } from './equatable.js';

export const MAX_DEPTH = 32;

export const OPERATORS = [
  '$eq',
  '$ne',
  '$in',
  '$nin',
  '$lt',
  '$lte',
  '$gt',
  '$gte',
  '$has',
  '$startsWith',
];

/** An object of conditions or operators, as opposed to a value to compare with. */
export function isNested(value: unknown): value is Fields {
  return isPlainObject(value) && !hasEquals(value);
}

/** Tells `{ $not: { $gt: 1 } }`, which compares a property, from a relation's `{ $not: { a: 1 } }`. */
export function isComparison(conditions: unknown, depth = 0): boolean {
  // Either answer is refused at this depth. "Yes" ends the search, even in a cycle that branches.
  if (depth > 2 * MAX_DEPTH) return true;
  if (isList(conditions)) return conditions.some((part) => isComparison(part, depth + 1));
  return (
    isPlainObject(conditions) &&
    Object.keys(conditions).some(
      (key) =>
        key[0] === '$' && (OPERATORS.includes(key) || isComparison(conditions[key], depth + 1)),
    )
  );
}
