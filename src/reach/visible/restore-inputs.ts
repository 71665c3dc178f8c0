import { getNamedType, GraphQLError, isInputObjectType, isNonNullType } from 'graphql';
import { defaultOf, type InputValue } from '../../plan/input-value.js';
import { groupBy, memoize } from '../../support/collections.js';
import { isList, isObject, type Fields } from '../../support/values.js';
import { printableDefault } from './defaults.js';
import type { Part, Shown } from './shown.js';
import type { Whole } from './whole.js';

/** Gives a field's arguments as the whole schema would have coerced them. */
export type RestoreInputs = (given: Fields, inputs: readonly InputValue[]) => Fields;

export function inputRestorer(changed: ReadonlySet<Part>, placeholder: string): RestoreInputs {
  const defaults = memoize((input: InputValue) => ({ value: defaultOf(input) }));

  const restoreValue = (value: unknown, input: InputValue): unknown => {
    const type = getNamedType(input.type);
    if (!isInputObjectType(type) || !changed.has(type) || !isObject(value)) return value;
    return isList(value)
      ? value.map((item) => restoreValue(item, input))
      : restore(value, Object.values(type.getFields()));
  };

  const restore: RestoreInputs = (given, inputs) => {
    const prototype = Object.getPrototypeOf(given) as object | null;
    const restored = Object.create(prototype) as Record<string, unknown>;
    for (const input of inputs) {
      const sent = Object.hasOwn(given, input.name) ? given[input.name] : undefined;
      const fallback = defaults(input).value;
      // A default is complete as it is, and counts as unused only while it stays so.
      const value = sent === undefined || sent === fallback ? fallback : restoreValue(sent, input);
      if (isNonNullType(input.type) && (value ?? null) === null)
        throw new GraphQLError(`"${input.name}" must not be null.`);
      if (value !== undefined) restored[input.name] = value;
    }
    // A server's middleware may have added some of its own. The placeholder is left behind.
    for (const name of Object.keys(given))
      if (!Object.hasOwn(restored, name) && name !== placeholder) restored[name] = given[name];
    return restored;
  };
  return restore;
}

/** The input types that a view may coerce differently from the whole schema, at any depth. */
export function changedTypes({ types }: Whole, shown: Shown): Set<Part> {
  const fields = types
    .filter(isInputObjectType)
    .flatMap((owner) => Object.values(owner.getFields()).map((field) => ({ owner, field })));
  const holders = groupBy(fields, ({ field }) => getNamedType(field.type).name);
  const changed = new Set<Part>();
  for (const { owner, field } of fields)
    if (shown.parts.has(owner) && isChanged(shown, field)) changed.add(owner);
  for (const { name } of changed)
    for (const { owner } of holders.get(name) ?? []) changed.add(owner);
  return changed;
}

export function isChanged(shown: Shown, input: InputValue): boolean {
  return !shown.parts.has(input) || printableDefault(shown, input) !== 'all';
}
