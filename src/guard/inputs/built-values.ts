import type { PropertyCondition } from '../../ability/conditions/condition.js';
import type { Source } from '../../source/source.js';
import { andThen, type MaybePromise } from '../../support/maybe-promise.js';
import { sameValue } from '../../support/same-value.js';
import { isObject, type Fields } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { badInput } from '../verdicts/denial.js';

/** A database changes some values as it stores them, and so could turn one into what is denied. */
export function storedValues(
  { context, field }: Call,
  source: Source | undefined,
  values: Fields,
  read: readonly PropertyCondition[],
): MaybePromise<Fields> {
  const entries = Object.entries(values).filter(([name]) =>
    read.some(({ property }) => property === name),
  );
  if (!source || entries.length === 0) return {};
  return andThen(source.asStored(Object.fromEntries(entries), context), (stored) => {
    const [unfit] = entries.find(([name]) => stored[name] === undefined) ?? [];
    if (unfit === undefined) return stored;
    throw badInput(
      `${field.plan.coordinate} cannot store this "${unfit}" as it is. Check its form, length and precision.`,
    );
  });
}

/** With another key, saving the built record would overwrite one that was never checked. */
export function assertSameKey(
  { context, field }: Call,
  source: Source | undefined,
  values: Fields,
  old: Fields,
): MaybePromise<undefined> {
  return andThen(source?.primaryKey(context) ?? [], (primaryKey) => {
    const changed = ['id', '_id', ...primaryKey].find(
      (name) => Object.hasOwn(values, name) && !isSameKey(values[name], old[name]),
    );
    if (changed === undefined) return undefined;
    throw badInput(
      `${field.plan.coordinate} cannot change "${changed}". Leave it out of the input.`,
    );
  });
}

/** An `ID` arrives as a string, whatever the column holds. */
function isSameKey(given: unknown, stored: unknown): boolean {
  const text = String(stored);
  const isKey = stored !== undefined && stored !== null;
  return sameValue(given, stored) || (isKey && !isObject(given) && String(given) === text);
}
