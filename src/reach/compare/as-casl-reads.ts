import { or, type Condition } from '../../ability/conditions/condition.js';
import { groupBy } from '../../support/collections.js';
import { isOrder } from './sample-values.js';

/**
 * For CASL a property may be a list, of which any element meets a test of equality or order, and it
 * equals no value of another type. The result allows for both, but its records are not fit to show.
 */
export function asCaslReads(condition: Condition): Condition {
  if ('conditions' in condition)
    return { ...condition, conditions: condition.conditions.map(asCaslReads) };
  if (condition.kind === 'not')
    return { ...condition, condition: asCaslReads(condition.condition) };
  if ('value' in condition && isOrder(condition)) {
    const property = `\0ordered ${typeof condition.value} ${condition.property}`;
    return { kind: 'relation', property, condition };
  }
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
