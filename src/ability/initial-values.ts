import type { Clause } from './clause.js';
import type { Condition } from './conditions/condition.js';
import { snapshot } from './snapshot.js';

/** The equalities in the `can` clauses. Where two disagree, the higher-ranking one wins. */
export function initialValues(clauses: readonly Clause[]): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  const collect = (condition: Condition): void => {
    if (condition.kind === 'and') condition.conditions.forEach(collect);
    if (condition.kind === 'equals' && !Object.hasOwn(values, condition.property))
      values[condition.property] = condition.value;
  };
  for (const { allowed, condition } of clauses) {
    if (allowed) collect(condition);
    else if (condition.kind === 'always') break;
  }
  return snapshot(values);
}
