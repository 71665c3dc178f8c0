import {
  getArgumentValues,
  getNamedType,
  isNonNullType,
  isRequiredArgument,
  Kind,
  type GraphQLArgument,
  type GraphQLInputField,
} from 'graphql';
import { isGuarding, namesRecord, onlyNames, type Annotation } from './annotation.js';
import { compares, isFilter } from './filters.js';
import { planBuild } from './plan-build.js';
import { planLoad } from './plan-load.js';
import type { InputValuePlan } from './plan.js';
import type { Planner } from './planner.js';
import { listDepth, type Field } from './shapes.js';

export type InputValue = GraphQLArgument | GraphQLInputField;

/** `holdsBuild`: there is a `builds` somewhere within the value's type. */
export function planInputValue(
  planner: Planner,
  value: InputValue,
  coordinate: string,
  annotations: readonly Annotation[],
  { holdsBuild, isNested, isDetour }: Record<'holdsBuild' | 'isNested' | 'isDetour', boolean>,
): InputValuePlan {
  const depth = listDepth(value.type);
  const build = planBuild(planner, value.type, coordinate, annotations);
  const property = annotations.find(onlyNames)?.attribute ?? value.name;
  const guards = annotations
    .filter(isGuarding)
    .filter((guard) => !namesRecord(guard))
    .map((guard) => (guard.attribute === undefined ? { ...guard, attribute: property } : guard));
  return {
    coordinate,
    name: value.name,
    guards,
    typeName: getNamedType(value.type).name,
    listDepth: depth,
    isNonNull: isNonNullType(value.type),
    defaultValue: defaultOf(value),
    load: planLoad(planner, value, coordinate, annotations),
    build,
    ownsKeys: depth > 0 ? holdsBuild || !!build : isNested && build?.toUpdate.length === 0,
    isFilter: !build && (isFilter(value) || guards.some((each) => compares(value.name, each))),
    isDetour,
  };
}

export function demandsSomething(annotation: Annotation): boolean {
  return isGuarding(annotation) || annotation.loads !== undefined;
}

/** graphql 16 and 17 store defaults differently, so this asks what a resolver would be given. */
export function defaultOf(value: InputValue): unknown {
  if (isRequiredArgument(value)) return undefined;
  const field = { args: [value] } as unknown as Field;
  const args = getArgumentValues(field, {
    kind: Kind.FIELD,
    name: { kind: Kind.NAME, value: value.name },
  });
  return Object.hasOwn(args, value.name) ? args[value.name] : undefined;
}

/** Refuses names for added records that would overwrite an input, or one another. */
export function reportClashes(
  planner: Planner,
  siblings: readonly InputValue[],
  adding: readonly Pick<InputValuePlan, 'load' | 'build'>[],
): void {
  const added = [adding.map(({ load }) => load), adding.map(({ build }) => build)].flat();
  const taken = new Set(['__proto__', ...siblings.map(({ name }) => name)]);
  for (const { coordinate, as } of added.filter((each) => each !== undefined)) {
    if (taken.has(as))
      planner.report(
        coordinate,
        `The name "${as}" for its record is taken. Choose another with "as".`,
      );
    taken.add(as);
  }
}
