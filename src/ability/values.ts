import { abandon, isPromise } from './maybe-promise.js';

export type Fields = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

export function isPlainObject(value: unknown): value is Fields {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  // Another realm (Jest's sandbox) has its own Object.prototype.
  return (
    Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype as object, 'isPrototypeOf')
  );
}

export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value;
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || Object.prototype.toString.call(value) === '[object Date]';
}

/** Names a value's kind for an error message, without showing the value. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return String(value);
  if (isList(value)) return 'a list';
  if (isPromise(value)) return 'a promise';
  if (isDate(value)) return Number.isNaN(value.getTime()) ? 'an invalid date' : 'a date';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** Anything else would be judged by properties it does not have, and slip past a `cannot`. */
export function assertRecord(record: unknown, subject: string): asserts record is Fields {
  if (isObject(record) && typeof record.then !== 'function' && !isList(record)) return;
  abandon(record);
  throw new TypeError(`Expected a ${subject} record to check, but got ${kindOf(record)}.`);
}
