import { isIterable, type Fields } from '../../support/values.js';
import { propertiesOf, type Condition, type PropertyCondition } from './condition.js';
import { hasEquals } from './equatable.js';
import { isDocument, rankOf } from './forms.js';

export const NOT_PRISMA = " Use conditions, not Prisma's operators.";

/** In Prisma these can match null or an empty list, as a condition on a relation never does. */
const MATCHES_NONE = /^(every|none|is|isNot|isSet|isEmpty|equals)$/;
const OTHER_OPERATORS =
  /^(some|not|in|notIn|has|hasSome|hasEvery|[lg]te?|(string|array)_(contains|\w+_with))$/;

/** With text or a number none of them does, so `{ repeat: { every: 'week' } }` is a plain condition. */
export function mayMatchNone(part: PropertyCondition): boolean {
  const value = 'value' in part && part.value;
  if (part.property === 'isSet' && value) return false;
  return MATCHES_NONE.test(part.property) && !/string|number/.test(typeof value);
}

/** No record has such a property, so reading it as null would switch a `cannot` off. */
export function isPrismaOperator(property: string, isRelated: boolean): boolean {
  return (
    /^(AND|OR|NOT)$/.test(property) ||
    (isRelated && (MATCHES_NONE.test(property) || OTHER_OPERATORS.test(property)))
  );
}

/** In `{ path, equals }`, the path would fail to match before the operator was found missing. */
export function jsonOperatorIn(condition: Condition): string | undefined {
  const names = propertiesOf([condition]);
  return names.find((name) => names.includes('path') && isPrismaOperator(name, true));
}

/** Whether a missing property is absent from what is stored. An id only stands for its record. */
export function mayLack(record: Fields, property: string, isRelated: boolean): boolean {
  // A dotted path is never followed, so it is always missing.
  if (property.includes('.')) return false;
  if (isDocument(record)) return record.isSelected(property);
  return !(
    record._bsontype ||
    isIterable(record) ||
    rankOf(record) >= 0 ||
    (isRelated && hasEquals(record))
  );
}
