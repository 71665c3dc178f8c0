// What a record shows by itself of what a condition reads.
import {
  propertyConditions,
  type Condition,
  type PropertyCondition,
} from '../../ability/conditions/condition.js';
import { isPromise } from '../../support/maybe-promise.js';
import { isIterable, isObject, type Fields } from '../../support/values.js';

/** Whether the record holds everything that the condition reads, all the way down. */
export function carries(record: Fields, condition: Condition): boolean {
  return propertyConditions(condition).every((part) => {
    const value = record[part.property];
    if (value === undefined || typeof value === 'function' || isPromise(value)) return false;
    if (part.kind !== 'relation') return true;
    return relatedIn(value).every(
      (each) => each === null || (isObject(each) && carries(each, part.condition)),
    );
  });
}

/**
 * The parts of a condition where a related record that was left out, as by a limit or a filter on
 * an `include`, could permit. `denies` says that a match of the whole counts against the record.
 */
export function helpedByOmission(
  record: Fields,
  condition: Condition,
  denies: boolean,
  among?: readonly PropertyCondition[],
): PropertyCondition[] {
  if ('conditions' in condition)
    return condition.conditions.flatMap((each) => helpedByOmission(record, each, denies, among));
  if (condition.kind === 'not' || condition.kind === 'rule')
    return helpedByOmission(
      record,
      condition.condition,
      denies !== (condition.kind === 'not'),
      among,
    );
  // Only `among` tells a relation that is compared with null from a column.
  const isRelation =
    'property' in condition && (among?.includes(condition) ?? condition.kind === 'relation');
  if (!isRelation) return [];
  const value = record[condition.property];
  if (condition.kind !== 'relation') return !denies && value === null ? [condition] : [];
  const isHelped =
    (denies && (value === null || isIterable(value))) ||
    relatedIn(value).some(
      (each) => isObject(each) && helpedByOmission(each, condition.condition, denies).length > 0,
    );
  return isHelped ? [condition] : [];
}

function relatedIn(value: unknown): unknown[] {
  return isIterable(value) && !('next' in value) ? [...value] : [value];
}

/** A gateway's record throws for what it lacks, or has only on the client's terms. */
export function orFalse(read: () => boolean): boolean {
  try {
    return read();
  } catch {
    return false;
  }
}
