import type { InputValuePlan, LoadPlan, Plan } from '../../plan/plan.js';
import { sameValue } from '../../support/same-value.js';
import { isList, isObject, type Fields } from '../../support/values.js';

/** One place where a request gives keys to load. */
export interface LoadSite {
  readonly load: LoadPlan;
  /** The key or keys as they were sent, null included. */
  readonly given: unknown;
  /** Those that are not null. */
  readonly keys: readonly unknown[];
  /** The part of the copied arguments that the records are added to. */
  readonly holder: Record<string, unknown>;
}

export interface InputReading {
  /** The arguments, copied as far as they were walked: variables may be shared between fields. */
  readonly args: Record<string, unknown>;
  /** The coordinates of the arguments, input fields and enum values that the request uses. */
  readonly used: ReadonlySet<string>;
  readonly sites: readonly LoadSite[];
}

/** Walks the guarded parts of a field's arguments. The keys of `without` are left out of the copy. */
export function readInput(
  plan: Plan,
  values: readonly InputValuePlan[],
  args: Fields,
  without?: LoadPlan,
): InputReading {
  const used = new Set<string>();
  const sites: LoadSite[] = [];

  const readObject = (
    object: Fields,
    fields: readonly InputValuePlan[],
    isUsed: boolean,
  ): Record<string, unknown> => {
    const copy: Record<string, unknown> = Object.assign(
      Object.create(Object.getPrototypeOf(object) as object | null) as object,
      object,
    );
    for (const field of fields) {
      const given = Object.hasOwn(object, field.name) ? object[field.name] : undefined;
      if (given === undefined) continue;
      // What lies within a declared default is the schema's choice, not the caller's.
      const usesField = isUsed && !sameValue(given, field.defaultValue);
      if (usesField) used.add(field.coordinate);
      copy[field.name] = readValue(given, field.typeName, field.listDepth, usesField);

      const { load } = field;
      if (!load) continue;
      const keys = (load.isList && isList(given) ? given : [given]).filter(
        (key) => key !== null && key !== undefined,
      );
      sites.push({ load, given, keys, holder: copy });
      if (load === without) Reflect.deleteProperty(copy, field.name);
    }
    return copy;
  };

  const readValue = (
    value: unknown,
    typeName: string,
    listDepth: number,
    isUsed: boolean,
  ): unknown => {
    const type = plan.inputs.get(typeName);
    if (!type || value === null) return value;
    if (listDepth > 0 && isList(value))
      return value.map((item) => readValue(item, typeName, listDepth - 1, isUsed));
    for (const each of type.enumValues)
      if (isUsed && sameValue(each.value, value)) used.add(each.coordinate);
    return type.fields.length > 0 && isObject(value)
      ? readObject(value, type.fields, isUsed)
      : value;
  };

  return { args: readObject(args, values, true), used, sites };
}
