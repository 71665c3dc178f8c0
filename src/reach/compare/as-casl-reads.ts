import { or, type Condition } from '../../ability/conditions/condition.js';
import { groupBy } from '../../support/collections.js';

/**
 * For CASL a property may equal several values at once, by being a list of them, and equals none
 * of another type. The result allows for both, but its records are not fit to show.
 */
export function asCaslReads(condition: Condition): Condition {
  if ('conditions' in condition)
    return { ...condition, conditions: condition.conditions.map(asCaslReads) };
  if (condition.kind === 'not')
    return { ...condition, condition: asCaslReads(condition.condition) };
  if (condition.kind !== 'equals' && condition.kind !== 'in') return condition;

  const { property } = condition;
  const all = condition.kind === 'in' ? condition.values : [condition.value];
  const byType = groupBy(all, (value) => (value === null ? 'null' : typeof value));
  return or(
    [...byType].map(([type, values]): Condition =>
      type === 'null'
        ? { kind: 'equals', property, value: null }
        : { kind: 'has', property: `\0${type} ${property}`, values },
    ),
  );
}
