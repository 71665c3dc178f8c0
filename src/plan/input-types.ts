import {
  getNamedType,
  isEnumType,
  isInputObjectType,
  type GraphQLEnumType,
  type GraphQLInputObjectType,
  type GraphQLNamedType,
} from 'graphql';
import { memoize } from '../support/collections.js';
import { isGuarding, withInherited, type Annotation } from './annotation.js';
import { planInputValue, reportClashes, type InputGuard } from './input-value.js';
import type { InputTypePlan } from './plan.js';
import type { Planner } from './planner.js';
import { fieldsOf } from './shapes.js';

export interface PlannedInputType {
  readonly plan: InputTypePlan;
  readonly guards: readonly InputGuard[];
}

export interface InputTypes {
  /** Only the types that hold something guarded, at any depth. */
  readonly planned: ReadonlyMap<string, PlannedInputType>;
  /** The named type, if it is planned, and the planned types within it. */
  readonly within: (typeName: string) => readonly PlannedInputType[];
}

export function planInputTypes(planner: Planner): InputTypes {
  const types = Object.values(planner.schema.getTypeMap());
  const holders = new Map<GraphQLNamedType, GraphQLInputObjectType[]>(
    types.map((type) => [type, []]),
  );
  for (const type of types.filter(isInputObjectType)) {
    for (const field of Object.values(type.getFields()))
      holders.get(getNamedType(field.type))?.push(type);
  }
  const guarded = new Set(types.filter((type) => hasOwnGuard(planner, type)));
  for (const type of guarded) holders.get(type)?.forEach((holder) => guarded.add(holder));

  const planned = new Map<string, PlannedInputType>();
  for (const type of guarded) {
    if (isEnumType(type)) planned.set(type.name, planEnum(planner, type));
    if (isInputObjectType(type)) planned.set(type.name, planInputObject(planner, type, guarded));
  }
  reportUnenforceable(planner, guarded, holders);

  const within = memoize((typeName: string) => {
    const names = new Set([typeName]);
    for (const name of names)
      planned.get(name)?.plan.fields.forEach((field) => names.add(field.typeName));
    return [...names].flatMap((name) => planned.get(name) ?? []);
  });
  return { planned, within };
}

export function demandsSomething(annotation: Annotation): boolean {
  return isGuarding(annotation) || annotation.loads !== undefined;
}

function hasOwnGuard({ annotations }: Planner, type: GraphQLNamedType): boolean {
  if (isEnumType(type))
    return type.getValues().some((value) => annotations.guards(value).some(isGuarding));
  if (!isInputObjectType(type)) return false;
  return [type, ...Object.values(type.getFields())].some((each) =>
    annotations.guards(each).some(demandsSomething),
  );
}

function planEnum({ annotations, report }: Planner, type: GraphQLEnumType): PlannedInputType {
  const values = type
    .getValues()
    .map((each) => ({
      coordinate: `${type.name}.${each.name}`,
      value: each.value as unknown,
      attribute: undefined,
      guards: annotations.guards(each).filter(isGuarding),
    }))
    .filter(({ guards }) => guards.length > 0);
  const enumValues = values.map(({ coordinate, value }) => ({ coordinate, value }));
  for (const { coordinate, value } of enumValues) {
    if (value === null || value === undefined || Number.isNaN(value)) {
      report(
        coordinate,
        `It stands for ${String(value)}, so its use cannot be recognised. Give it another internal value.`,
      );
    }
  }
  return { plan: { fields: [], enumValues }, guards: values };
}

function planInputObject(
  planner: Planner,
  type: GraphQLInputObjectType,
  guarded: ReadonlySet<GraphQLNamedType>,
): PlannedInputType {
  const fields = Object.values(type.getFields());
  const values = fields.flatMap((field) => {
    const annotations = withInherited(
      planner.annotations.guards(field),
      planner.annotations.guards(type),
    );
    if (!annotations.some(demandsSomething) && !guarded.has(getNamedType(field.type))) return [];
    return planInputValue(planner, field, `${type.name}.${field.name}`, annotations);
  });
  reportClashes(
    planner,
    fields,
    values.flatMap(({ plan }) => plan.load ?? []),
  );
  return {
    plan: { fields: values.map(({ plan }) => plan), enumValues: [] },
    guards: values.map(({ guard }) => guard),
  };
}

function reportUnenforceable(
  { schema, survey, report }: Planner,
  guarded: ReadonlySet<GraphQLNamedType>,
  holders: ReadonlyMap<GraphQLNamedType, readonly unknown[]>,
): void {
  for (const { name, args, locations } of schema.getDirectives()) {
    // Only a directive that a client can write takes a client's input.
    if (
      !locations.some((location) =>
        /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|FRAGMENT_.*|INLINE_.*|VARIABLE_.*)$/.test(location),
      )
    )
      continue;
    for (const arg of args.filter(({ type }) => guarded.has(getNamedType(type)))) {
      report(
        `@${name}(${arg.name}:)`,
        "Its type is guarded, but a directive's argument cannot be checked. Give it a type of its own.",
      );
    }
  }
  const enums = new Set(
    [...guarded].filter((type) => isEnumType(type) && holders.get(type)?.length === 0),
  );
  if (enums.size === 0) return;
  for (const field of survey.objectTypes.flatMap((type) => Object.values(fieldsOf(type)))) {
    for (const arg of field.args) enums.delete(getNamedType(arg.type));
  }
  for (const { name } of enums) {
    report(
      name,
      'Enum values are checked as input, and this enum is never an input. Guard the field that returns it.',
    );
  }
}
