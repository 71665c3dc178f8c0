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

/** A key that lacks a value names no record, and must never become a query without it. */
export function isWhole(key: Fields): boolean {
  const values = Object.values(key);
  return values.length > 0 && values.every((value) => value !== null && value !== undefined);
}

/** An `ID` arrives as a string, whatever the column holds. Two keys never share a text. */
export function keyText(values: readonly unknown[], coordinate: string): string {
  const texts = values.map((value) => {
    if (isDate(value)) return value.toISOString();
    if (value instanceof Uint8Array) return `bytes:${value.join()}`;
    const text = String(value);
    if (!isObject(value) || text !== Object.prototype.toString.call(value)) return text;
    throw new TypeError(
      `The keys of ${coordinate} are objects that cannot be told apart. Give their class a toString().`,
    );
  });
  return texts.length === 1 ? texts.join() : JSON.stringify(texts);
}

export function isSameKey(given: unknown, stored: unknown): boolean {
  const text = String(stored);
  const isKey = stored !== undefined && stored !== null;
  return sameValue(given, stored) || (isKey && !isObject(given) && String(given) === text);
}

/** One text for the spellings that a database may take for one key: `07` and `7`, `A` and `a `. */
export function looseText(text: string): string {
  return text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .trim()
    .toLowerCase()
    .replace(/^\+?0*(\d+)(\.0*)?$/, '$1');
}
