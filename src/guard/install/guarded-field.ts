import type { FieldPlan, ObjectsPlan } from '../../plan/plan.js';
import { isListed } from '../request/listed-attributes.js';
import type { GuardedField, Resolver, Runtime } from '../request/runtime.js';

/** Works out at start-up which parts of the guard a field needs. */
export function guardedField(runtime: Runtime, plan: FieldPlan, resolve: Resolver): GuardedField {
  const { result, coordinate } = plan;
  const typeName = coordinate.slice(0, coordinate.indexOf('.'));
  const returned = [result?.objects, result?.nodes].filter((each) => each !== undefined);
  const checksResult = returned.some(({ checks }) => checks.size > 0);
  const attributeRules = plan.attributeRules.filter((rule) => isListed(runtime.options, rule));
  const hasOwnChecks =
    !!plan.input || !!plan.hint || attributeRules.length + plan.requirements.length > 0;
  const hasSource = ({ subjects }: ObjectsPlan): boolean =>
    subjects.some((subject) => runtime.sources.has(subject));
  return {
    runtime,
    plan,
    resolve,
    attributeRules,
    hasDelegatedParent: runtime.delegatedTypes.has(typeName),
    hasDelegatedResult: returned
      .flatMap((each) => [each.typeName, ...each.checks.keys()])
      .some((name) => runtime.delegatedTypes.has(name)),
    hasSource: returned.some(hasSource),
    hasOwnChecks,
    needsAbility: hasOwnChecks || checksResult,
    guardsResult: checksResult || !!result?.nodes || returned.some(hasSource),
  };
}

/** Whether something would go unchecked, or stop working, without the field's wrapper. */
export function isEnforcing({ runtime, plan, needsAbility, guardsResult }: GuardedField): boolean {
  // A query's count is a promise, which graphql-jit waits for only if a resolver gives it.
  const isCount = !!plan.inConnection && plan.coordinate.endsWith('.totalCount');
  return (
    (isCount && runtime.sources.size > 0) ||
    needsAbility ||
    guardsResult ||
    plan.inConnection === 'link' ||
    plan.operation === 'mutation' ||
    plan.operation === 'subscription'
  );
}
