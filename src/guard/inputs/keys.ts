import type { LoadPlan } from '../../plan/plan.js';
import { sameValue } from '../../support/same-value.js';
import { wait, type Steps } from '../../support/steps.js';
import {
  isDate,
  isList,
  isObject,
  isPlainObject,
  reject,
  type Fields,
} from '../../support/values.js';
import type { Call } from '../request/call.js';
import { badInput } from '../verdicts/denial.js';
import type { LoadSite } from './read-input.js';

/** The properties that identify each record of a site. */
export function* keysAt(call: Call, { load, keys }: LoadSite): Steps<Fields[]> {
  const { by, coordinate } = load;
  const all =
    by === undefined ? [yield* keyOfField(call, load)] : keys.map((key) => ({ [by]: key }));
  // A JSON scalar could smuggle a filter such as { $ne: null } into the loader.
  if (all.some((key) => Object.values(key).some((value) => isPlainObject(value) || isList(value))))
    throw badInput(`${coordinate} takes keys such as strings or numbers, not objects or lists.`);
  return all;
}

function* keyOfField({ field, args, context }: Call, { coordinate }: LoadPlan): Steps<Fields> {
  const key: unknown = yield* wait(field.runtime.options.keys?.[coordinate]?.(args, context));
  if (key === null || key === undefined) return {};
  // An input object may be an instance of a class, but a key is never a list or a date.
  if (isObject(key) && !isList(key) && !isDate(key)) return { ...key };
  return reject(`What keys["${coordinate}"] returns`, 'an object such as { id }', key);
}

export function isSameKey(given: unknown, stored: unknown): boolean {
  const text = String(stored);
  const isKey = stored !== undefined && stored !== null;
  return sameValue(given, stored) || (isKey && !isObject(given) && String(given) === text);
}
