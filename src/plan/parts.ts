import { getNamedType, isInputObjectType } from 'graphql';
import { groupBy, unique } from '../support/collections.js';
import { onlyNames, type Annotation } from './annotation.js';
import { defaultOf, type InputValue } from './input-value.js';
import type { BuildPlan, InputObjectPlan, Part } from './plan.js';
import type { Planner } from './planner.js';

/** An argument or an input field with its directives, inherited ones included. */
export interface Annotated {
  readonly value: InputValue;
  readonly coordinate: string;
  readonly annotations: readonly Annotation[];
}

/** `inWrite`: a record is built from these values, or beside them. */
export function planParts(
  planner: Planner,
  values: readonly Annotated[],
  inWrite: boolean,
): Part[] {
  return values.flatMap(({ value, coordinate, annotations }) => {
    const names = unique(annotations.filter(onlyNames).map(({ attribute }) => attribute));
    // Where nothing is built, it would look like a guard and be none.
    if (!inWrite && names.length > 0)
      planner.report(coordinate, 'Add an action, or action: null to make it public.');
    if (!inWrite) return [];
    if (names.length > 1)
      planner.report(coordinate, 'Its directives disagree on the property that it sets. Keep one.');
    const [property = value.name] = names;
    if (property === '__proto__') planner.report(coordinate, 'It cannot set "__proto__".');
    const holds = annotations.some(({ builds }) => builds) ? 'build' : kindOf(value, annotations);
    return { coordinate, name: value.name, property, defaultValue: defaultOf(value), holds };
  });
}

function kindOf({ type }: InputValue, annotations: readonly Annotation[]): Part['holds'] {
  const named = getNamedType(type);
  if (isInputObjectType(named)) return 'object';
  return named.name === 'ID' || annotations.some(({ loads }) => loads) ? 'id' : 'value';
}

/** The parts that set a property of the built record: neither its key, nor another record's input. */
export function settingParts(
  { fields, parts }: InputObjectPlan,
  { subject, toUpdate }: BuildPlan,
): Part[] {
  const isKey = ({ name }: Part): boolean =>
    toUpdate.length > 0 &&
    fields.some((field) => field.name === name && field.load?.subject === subject);
  return parts.filter((part) => part.property !== null && part.holds !== 'build' && !isKey(part));
}

export function reportSharedProperties(
  planner: Planner,
  object: InputObjectPlan,
  build: BuildPlan,
): void {
  const setting = settingParts(object, build);
  for (const [property, [first, second]] of groupBy(setting, (part) => part.property ?? '')) {
    if (!second) continue;
    planner.report(
      second.coordinate,
      `It sets "${property}", and so does "${first.name}". Give one of them another attribute, or attribute: null.`,
    );
  }
}
