import { isAbstractType, isIntrospectionType, isObjectType, type GraphQLSchema } from 'graphql';
import { holdersIn, twoWithin } from '../../plan/input-graph.js';
import { planSchema } from '../../plan/plan-schema.js';
import { problemsError, type Problem } from '../../plan/problems.js';
import { samePlan } from '../../plan/same-plan.js';
import { fieldsOf } from '../../plan/shapes.js';
import { runtimeOf } from '../request/runtime.js';
import { viewOf } from '../request/view.js';
import { guardedField, isEnforcing } from './guarded-field.js';
import { markOf } from './wrapper-mark.js';

/**
 * Throws if a guard was replaced, or something that needs one was added, after `applyCanCan`.
 * It cannot see through middleware, so call it before any is added.
 *
 * @example
 * verifyCanCan(addResolversToSchema({ schema, resolvers }));
 */
export function verifyCanCan(schema: GraphQLSchema): void {
  const runtime = runtimeOf(schema);
  if (!runtime)
    throw problemsError('verifyCanCan', [
      {
        coordinate: 'schema',
        message: 'It is not guarded. Serve the schema that applyCanCan returns.',
      },
    ]);

  const view = viewOf(schema);
  const planned = planSchema(view?.whole ?? schema, runtime.options);
  const problems: Problem[] = [
    ...planned.problems,
    ...(runtime.options.strict ? planned.unguarded : []),
  ];
  const expectGuard = (
    coordinate: string,
    isCurrent: boolean,
    ...wrappers: (object | null | undefined)[]
  ): void => {
    const marks = wrappers.map((wrapper) => markOf(wrapper));
    if (
      isCurrent &&
      marks.every((each) => each?.runtime === runtime && each.coordinate === coordinate)
    )
      return;
    problems.push({
      coordinate,
      message: 'Its guard is missing or out of date. Call applyCanCan after this change.',
    });
  };

  const { inputs } = planned.plan;
  const isChanged = (name: string): boolean =>
    !samePlan(inputs.get(name), runtime.plan.inputs.get(name));
  const holdsChange = twoWithin(holdersIn(inputs), (name) => (isChanged(name) ? [name] : []));

  for (const type of Object.values(schema.getTypeMap())) {
    if (isAbstractType(type)) expectGuard(type.name, true, type.resolveType);
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const { name, resolve, subscribe } of Object.values(fieldsOf(type))) {
      const plan = planned.plan.fields.get(`${type.name}.${name}`);
      if (view && !plan && name !== view.placeholder) expectGuard(`${type.name}.${name}`, false);
      if (!plan || !isEnforcing(guardedField(runtime, plan, runtime.fieldResolver))) continue;
      const isCurrent =
        samePlan(plan, runtime.plan.fields.get(plan.coordinate)) &&
        !plan.input?.fields.some(({ typeName }) => holdsChange.has(typeName));
      expectGuard(
        plan.coordinate,
        isCurrent,
        resolve,
        ...(plan.operation === 'subscription' ? [subscribe] : []),
      );
    }
  }
  for (const name of inputs.keys()) expectGuard(name, !isChanged(name));
  if (problems.length > 0) throw problemsError('verifyCanCan', problems);
}
