import type { FieldPlan, ObjectsPlan } from '../../plan/plan.js';
import type { GuardedField, Resolver, Runtime } from '../request/runtime.js';

/** Works out at start-up which parts of the guard a field needs. */
export function guardedField(runtime: Runtime, plan: FieldPlan, resolve: Resolver): GuardedField {
  const { result } = plan;
  const returned = [result?.objects, result?.nodes].filter((each) => each !== undefined);
  const checksResult = returned.some(({ checks }) => checks.size > 0);
  const hasOwnChecks =
    !!plan.input || !!plan.hint || plan.attributeRules.length + plan.requirements.length > 0;
  const hasSource = ({ subjects }: ObjectsPlan): boolean =>
    subjects.some((subject) => runtime.sources.has(subject));
  return {
    runtime,
    plan,
    resolve,
    hasOwnChecks,
    needsAbility: hasOwnChecks || checksResult,
    guardsResult: checksResult || !!result?.nodes || returned.some(hasSource),
  };
}

/** Whether something would go unchecked, or stop working, without the field's wrapper. */
export function isEnforcing({ plan, needsAbility, guardsResult }: GuardedField): boolean {
  return (
    needsAbility ||
    guardsResult ||
    plan.inConnection === 'link' ||
    plan.operation === 'mutation' ||
    plan.operation === 'subscription'
  );
}
