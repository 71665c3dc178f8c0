import type {
  BuildPlan,
  InputPlan,
  InputTypePlan,
  InputValuePlan,
  LoadPlan,
  Plan,
  Usable,
} from './plan.js';

type Inputs = Plan['inputs'];

/** The planned types that these values lead to, at any depth, each once. */
export function typesWithin(
  inputs: Inputs,
  values: readonly InputValuePlan[],
  enters: (value: InputValuePlan) => boolean = () => true,
): Map<string, InputTypePlan> {
  const found = new Map<string, InputTypePlan>();
  const enter = (value: InputValuePlan): void => {
    const type = enters(value) && inputs.get(value.typeName);
    if (type) found.set(value.typeName, type);
  };
  values.forEach(enter);
  for (const { fields } of found.values()) fields.forEach(enter);
  return found;
}

/** These values, and the input fields within them. */
function valuesWithin(inputs: Inputs, values: readonly InputValuePlan[]): InputValuePlan[] {
  return [...values, ...[...typesWithin(inputs, values).values()].flatMap(({ fields }) => fields)];
}

/** The guarded arguments, input fields and enum values among and within these values. */
export function usablesWithin(inputs: Inputs, values: readonly InputValuePlan[]): Usable[] {
  const within = [...typesWithin(inputs, values).values()];
  return [
    ...values,
    ...within.flatMap(({ fields, enumValues }) => [...fields, ...enumValues]),
  ].filter(({ guards }) => guards.length > 0);
}

/**
 * For every type at once, up to two of the things that `own` finds in it or within it. Stopping at
 * two keeps the work in proportion to the schema, however its types link to each other.
 */
export function twoWithin<Type, Thing>(
  holders: ReadonlyMap<Type, readonly Type[]>,
  own: (type: Type) => readonly Thing[],
): ReadonlyMap<Type, readonly Thing[]> {
  const found = new Map<Type, Thing[]>();
  const queue = [...holders.keys()].flatMap((type) => own(type).map((thing) => ({ type, thing })));
  for (const { type, thing } of queue) {
    const known = found.get(type) ?? [];
    if (known.length === 2 || known.includes(thing)) continue;
    found.set(type, [...known, thing]);
    for (const holder of holders.get(type) ?? []) queue.push({ type: holder, thing });
  }
  return found;
}

/** By the name of each planned type, those that have a field of it. */
export function holdersIn(
  inputs: Inputs,
  enters: (value: InputValuePlan) => boolean = () => true,
): ReadonlyMap<string, readonly string[]> {
  const holders = new Map([...inputs.keys()].map((name): [string, string[]] => [name, []]));
  for (const [name, { fields }] of inputs)
    for (const { typeName } of fields.filter(enters)) holders.get(typeName)?.push(name);
  return holders;
}

/** Every load and build that these fields' arguments can reach, the fields' own first. */
export function recordsWithin(
  inputs: Inputs,
  fields: readonly InputPlan[],
): { readonly loads: LoadPlan[]; readonly builds: BuildPlan[] } {
  const all = [
    ...fields,
    ...valuesWithin(
      inputs,
      fields.flatMap((input) => input.fields),
    ),
  ];
  return {
    loads: all.flatMap(({ load }) => load ?? []),
    builds: all.flatMap(({ build }) => build ?? []),
  };
}
