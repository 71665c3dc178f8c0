import { abandon, isPromise } from './maybe-promise.js';

export type Fields = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

export function isPlainObject(value: unknown): value is Fields {
  if (!isObject(value)) return false;
  const prototype = (Object.getPrototypeOf(value) ?? Object.prototype) as object;
  // Another realm (Jest's sandbox) has an `Object.prototype` of its own.
  return prototype === Object.prototype || Object.hasOwn(prototype, 'isPrototypeOf');
}

export const isList: (value: unknown) => value is readonly unknown[] = Array.isArray;

export function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value;
}

export function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]';
}

/** Names a value's kind for an error message, without showing the value. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return String(value);
  if (isList(value)) return 'a list';
  if (isPromise(value)) return 'a promise';
  if (isDate(value)) return Number.isNaN(+value) ? 'an invalid date' : 'a date';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** Anything else would be judged by properties it does not have, and slip past a `cannot`. */
export function assertRecord(record: unknown, subject: string): asserts record is Fields {
  if (!isObject(record) || isPromise(record) || isList(record)) {
    reject(`The ${subject} to check`, 'a record', record);
  }
}

export function reject(path: string, expected: string, value: unknown): never {
  abandon(value);
  fail(`${path} must be ${expected}, but is ${kindOf(value)}.`);
}

export function fail(message: string): never {
  throw new TypeError(message);
}
