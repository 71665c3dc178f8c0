import { isIterable, type Fields } from '../../support/values.js';
import type { PropertyCondition } from './condition.js';
import { hasEquals } from './equatable.js';
import { isDocument, rankOf } from './forms.js';

export const NOT_PRISMA = " Use conditions, not Prisma's operators.";

/** In Prisma these can match null or an empty list, as a condition on a relation never does. */
const MATCHES_NONE = /^(every|none|is|isNot|equals|isEmpty)$/;

/** With text or a number none of them does, and `{ repeat: { every: 'week' } }` is a plain condition. */
export function mayMatchNone(part: PropertyCondition): boolean {
  return (
    MATCHES_NONE.test(part.property) &&
    !('value' in part && /string|number/.test(typeof part.value))
  );
}

/** No record has such a property, so reading it as null would switch a `cannot` off. */
export function isPrismaOperator(property: string, isRelated: boolean): boolean {
  return isRelated
    ? MATCHES_NONE.test(property) ||
        /^(AND|OR|NOT|some|not|in|notIn|has|hasSome|hasEvery|isSet)$/.test(property)
    : /^(AND|OR|NOT)$/.test(property);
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
