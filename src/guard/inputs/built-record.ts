import type { Clause } from '../../ability/clause.js';
import type { PropertyCondition } from '../../ability/conditions/condition.js';
import { initialValues } from '../../ability/initial-values.js';
import type { Source } from '../../source/source.js';
import { sameValue } from '../../support/same-value.js';
import type { Fields } from '../../support/values.js';

/**
 * The input over the ability's initial values. A column that a condition reads and nothing sets is
 * null, for the resolver too: a database default must not store what was never checked.
 */
export function createdRecord(
  clauses: readonly Clause[],
  values: Fields,
  read: readonly PropertyCondition[],
  source: Source | undefined,
): Fields {
  const absent = read
    .filter(({ kind }) => kind !== 'relation')
    .map(({ property }) => [property, null] as const);
  const columns = [...absent, ...Object.entries(initialValues(clauses))].filter(
    ([name]) => !source?.relationKeys(name),
  );
  return { ...Object.fromEntries(columns), ...values };
}

/** The input over a copy of the record. It keeps the class, so that getters see the new values. */
export function updatedRecord(
  old: Fields,
  values: Fields,
  read: readonly PropertyCondition[],
  source: Source | undefined,
): Fields {
  const isOutdated = (name: string): boolean =>
    source
      ?.relationKeys(name)
      ?.some((key) => Object.hasOwn(values, key) && !sameValue(values[key], old[key])) ?? false;
  const record = Object.create(Object.getPrototypeOf(old) as object | null) as Fields;
  const put = (name: string, value: unknown): void => {
    Object.defineProperty(record, name, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  };

  for (const name of Reflect.ownKeys(old)) {
    if (typeof name === 'string' && isOutdated(name)) continue;
    const descriptor = Object.getOwnPropertyDescriptor(old, name) ?? {};
    const thawed = 'value' in descriptor ? { writable: true } : {};
    Object.defineProperty(record, name, { ...descriptor, ...thawed, configurable: true });
  }
  for (const [name, value] of Object.entries(values)) put(name, value);
  for (const { property } of read) if (!isReadable(record, property)) put(property, old[property]);
  return record;
}

/** A getter over a private field works on the original alone. */
function isReadable(record: Fields, property: string): boolean {
  try {
    Reflect.get(record, property);
    return true;
  } catch {
    return false;
  }
}
