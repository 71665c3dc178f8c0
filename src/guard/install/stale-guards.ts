import { isAbstractType, isIntrospectionType, isObjectType, type GraphQLSchema } from 'graphql';
import { holdersIn, twoWithin } from '../../plan/input-graph.js';
import { planSchema } from '../../plan/plan-schema.js';
import type { FieldPlan } from '../../plan/plan.js';
import type { Problem } from '../../plan/problems.js';
import { samePlan } from '../../plan/same-plan.js';
import { fieldsOf } from '../../plan/shapes.js';
import type { Runtime } from '../request/runtime.js';
import { viewOf } from '../request/view.js';
import { guardedField, isEnforcing } from './guarded-field.js';
import { markOf } from './wrapper-mark.js';

/** The places of a schema whose guard is not the one that `runtime` would give them today. */
export function staleGuards(schema: GraphQLSchema, runtime: Runtime): Problem[] {
  const view = viewOf(schema);
  const planned = planSchema(view?.whole ?? schema, runtime.options);
  const stale: string[] = [];
  const expectWrapper = (coordinate: string, wrapper: object | null | undefined): void => {
    const mark = markOf(wrapper);
    if (mark?.runtime !== runtime || mark.coordinate !== coordinate) stale.push(coordinate);
  };
  const enforces = (plan: FieldPlan | undefined): plan is FieldPlan =>
    !!plan && isEnforcing(guardedField(runtime, plan, runtime.fieldResolver));

  const { inputs, fields } = planned.plan;
  const isChanged = (name: string): boolean =>
    !samePlan(inputs.get(name), runtime.plan.inputs.get(name));
  const holdsChange = twoWithin(holdersIn(inputs), (name) => (isChanged(name) ? [name] : []));
  const isCurrent = (plan: FieldPlan): boolean =>
    samePlan(plan, runtime.plan.fields.get(plan.coordinate)) &&
    !plan.input?.fields.some(({ typeName }) => holdsChange.has(typeName));
  const judgedTypes = new Set(
    [...fields.values(), ...runtime.plan.fields.values()]
      .filter(enforces)
      .flatMap(({ result }) => [result?.objects.typeName, result?.nodes?.typeName]),
  );

  for (const type of Object.values(schema.getTypeMap())) {
    if (isAbstractType(type) && judgedTypes.has(type.name))
      expectWrapper(type.name, type.resolveType);
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const { name, resolve, subscribe } of Object.values(fieldsOf(type))) {
      const coordinate = `${type.name}.${name}`;
      const plan = fields.get(coordinate);
      if (plan ? enforces(plan) && !isCurrent(plan) : view && name !== view.placeholder)
        stale.push(coordinate);
      // What replaced a field's resolver may have dropped its directive too.
      const enforced = [plan, runtime.plan.fields.get(coordinate)].find(enforces);
      if (enforced) expectWrapper(coordinate, resolve);
      if (enforced?.operation === 'subscription') expectWrapper(coordinate, subscribe);
    }
  }
  const message = 'Its guard is missing or out of date. Call applyCanCan after this change.';
  return [
    ...planned.problems,
    ...(runtime.options.strict ? planned.unguarded : []),
    ...[...stale, ...[...inputs.keys()].filter(isChanged)].map((coordinate) => ({
      coordinate,
      message,
    })),
  ];
}
