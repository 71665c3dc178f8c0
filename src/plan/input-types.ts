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
import { isDetourField, rowNames } from './filters.js';
import { holdersIn, twoWithin } from './input-graph.js';
import { demandsSomething, planInputValue, reportClashes, type InputValue } from './input-value.js';
import { planParts, reportSharedProperties } from './parts.js';
import type { InputTypePlan, LoadPlan, Plan, RowNames, Usable } from './plan.js';
import type { Planner } from './planner.js';
import { fieldsOf } from './shapes.js';
import { reportUnenforceable } from './unenforceable.js';

/** What planning a field's arguments needs to know of their types. Each map stops at two things. */
export interface InputTypes {
  readonly planned: Plan['inputs'];
  readonly guarded: ReadonlyMap<GraphQLNamedType, unknown>;
  readonly building: ReadonlyMap<GraphQLNamedType, unknown>;
  readonly loads: ReadonlyMap<string, readonly LoadPlan[]>;
  readonly withoutSubject: ReadonlyMap<string, readonly Usable[]>;
  readonly rowNames: (typeName: string | undefined) => RowNames;
}

export function planInputTypes(planner: Planner): InputTypes {
  const { schema, annotations } = planner;
  const types = Object.values(schema.getTypeMap());
  const objects = types.filter(isInputObjectType);
  const inputFields = objects.flatMap((type) => Object.values(type.getFields()));
  const holders = new Map<GraphQLNamedType, GraphQLNamedType[]>(types.map((type) => [type, []]));
  for (const type of objects) {
    for (const field of Object.values(type.getFields()))
      holders.get(getNamedType(field.type))?.push(type);
  }
  const holding = (isWanted: (annotation: Annotation) => boolean): InputTypes['guarded'] =>
    twoWithin(holders, (type) => ownAnnotations(planner, type).filter(isWanted));
  const guarded = holding(demandsSomething);
  const building = holding(({ builds }) => !!builds);
  const allArguments = types
    .flatMap((type) => Object.values(fieldsOf(type)))
    .flatMap(({ args }) => args);
  const built = new Set<GraphQLNamedType>(
    [...allArguments, ...inputFields]
      .filter((value) => annotations.guards(value).some(({ builds }) => builds))
      .map((value) => getNamedType(value.type)),
  );

  const planned = new Map<string, InputTypePlan>();
  for (const type of types) {
    if (isEnumType(type) && guarded.has(type)) planned.set(type.name, planEnum(planner, type));
    if (!isInputObjectType(type)) continue;
    const plan = planInputObject(planner, type, { guarded, building }, built.has(type));
    if (guarded.has(type) || built.has(type)) planned.set(type.name, plan);
  }
  for (const { build, typeName } of [...planned.values()].flatMap(({ fields }) => fields)) {
    const type = planned.get(typeName);
    if (build && type) reportSharedProperties(planner, type, build);
  }
  reportUnenforceable(planner, new Set(guarded.keys()), holders);

  const plannedHolders = holdersIn(planned);
  const within = <Thing>(
    own: (type: InputTypePlan) => readonly Thing[],
  ): ReadonlyMap<string, readonly Thing[]> =>
    twoWithin(plannedHolders, (name) => {
      const type = planned.get(name);
      return type ? own(type) : [];
    });
  return {
    planned,
    guarded,
    building,
    loads: within(({ fields }) => fields.flatMap(({ load }) => load ?? [])),
    withoutSubject: within(({ fields, enumValues }) =>
      [...fields, ...enumValues].filter(lacksSubject),
    ),
    rowNames: memoize((typeName) => rowNames(schema.getType(typeName ?? ''))),
  };
}

export function lacksSubject({ guards }: Usable): boolean {
  return guards.some(({ subject }) => !subject);
}

function ownAnnotations({ annotations }: Planner, type: GraphQLNamedType): Annotation[] {
  if (isEnumType(type)) return type.getValues().flatMap((value) => annotations.guards(value));
  if (!isInputObjectType(type)) return [];
  return [type, ...Object.values(type.getFields())].flatMap((each) => annotations.guards(each));
}

function planEnum({ annotations, report }: Planner, type: GraphQLEnumType): InputTypePlan {
  const enumValues = type
    .getValues()
    .map((each) => ({
      coordinate: `${type.name}.${each.name}`,
      name: each.name,
      value: each.value as unknown,
      guards: annotations.guards(each).filter(isGuarding),
    }))
    .filter(({ guards }) => guards.length > 0);
  for (const { coordinate, value } of enumValues) {
    if (value === null || value === undefined || Number.isNaN(value)) {
      report(
        coordinate,
        `It stands for ${String(value)}, so its use cannot be recognised. Give it another internal value.`,
      );
    }
  }
  return { fields: [], parts: [], enumValues };
}

function planInputObject(
  planner: Planner,
  type: GraphQLInputObjectType,
  { guarded, building }: Pick<InputTypes, 'guarded' | 'building'>,
  isBuilt: boolean,
): InputTypePlan {
  const all: InputValue[] = Object.values(type.getFields());
  const values = all.map((value) => ({
    value,
    coordinate: `${type.name}.${value.name}`,
    annotations: withInherited(planner.annotations.guards(value), planner.annotations.guards(type)),
  }));
  const fields = values.flatMap(({ value, coordinate, annotations }) => {
    const named = getNamedType(value.type);
    if (!annotations.some(demandsSomething) && !guarded.has(named)) return [];
    return planInputValue(planner, value, coordinate, annotations, {
      holdsBuild: building.has(named),
      isNested: true,
      isDetour: isDetourField(value.name),
    });
  });
  reportClashes(planner, all, fields);
  return {
    fields,
    parts: planParts(planner, values, isBuilt || building.has(type)),
    enumValues: [],
  };
}
