import type { Clause } from './clause.js';
import type { Condition } from './conditions/condition.js';
import { snapshot } from './snapshot.js';

/** The equalities in the `can` clauses. Where two disagree, the higher-ranking one wins. */
export function initialValues(clauses: readonly Clause[]): Record<string, unknown> {
  let values: Record<string, unknown> = {};
  for (const { allowed, condition } of clauses) {
    if (allowed) values = { ...Object.fromEntries(equalities(condition)), ...values };
    else if (condition.kind === 'always') break;
  }
  return values;
}

function equalities(condition: Condition): [string, unknown][] {
  if (condition.kind === 'and') return condition.conditions.flatMap(equalities);
  return condition.kind === 'equals' ? [[condition.property, snapshot(condition.value)]] : [];
}
