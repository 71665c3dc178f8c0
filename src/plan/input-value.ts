import {
  getArgumentValues,
  getNamedType,
  isNonNullType,
  isRequiredArgument,
  Kind,
  type GraphQLArgument,
  type GraphQLInputField,
} from 'graphql';
import { isGuarding, type Annotation, type Guarding } from './annotation.js';
import { planLoad } from './plan-load.js';
import type { InputValuePlan } from './plan.js';
import type { Planner } from './planner.js';
import { listDepth, type Field } from './shapes.js';

export type InputValue = GraphQLArgument | GraphQLInputField;

/** What using an argument, input field or enum value demands, before it is known on which field. */
export interface InputGuard {
  readonly coordinate: string;
  readonly attribute: string | undefined;
  readonly guards: readonly Guarding[];
}

export interface PlannedValue {
  readonly plan: InputValuePlan;
  readonly guard: InputGuard;
}

export function planInputValue(
  planner: Planner,
  value: InputValue,
  coordinate: string,
  annotations: readonly Annotation[],
): PlannedValue {
  const guards = annotations.filter(isGuarding).filter(({ loads, builds }) => !loads && !builds);
  return {
    plan: {
      coordinate,
      name: value.name,
      typeName: getNamedType(value.type).name,
      listDepth: listDepth(value.type),
      isNonNull: isNonNullType(value.type),
      defaultValue: defaultOf(value),
      load: planLoad(planner, value, coordinate, annotations),
    },
    guard: { coordinate, attribute: value.name, guards },
  };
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
  added: readonly { readonly coordinate: string; readonly as: string }[],
): void {
  const taken = new Set(['__proto__', ...siblings.map(({ name }) => name)]);
  for (const { coordinate, as } of added) {
    if (taken.has(as))
      planner.report(
        coordinate,
        `The name "${as}" for its record is taken. Choose another with "as".`,
      );
    taken.add(as);
  }
}
