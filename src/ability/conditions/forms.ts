import { isObject, type Fields } from '../../support/values.js';
import { decimalOf } from './decimal.js';
import { toInstant } from './time.js';

/** Gives one key for all the spellings of a value, or `undefined` if it has none in this form. */
export type Form = (value: unknown) => string | number | undefined;

const BITS: readonly unknown[] = [false, true, 0, 1, 0n, 1n];

/**
 * Two values are compared in the earlier of their own forms: a date and a string as times, a
 * boolean and a number as bits. Libraries' `equals()` would answer "no" to what they cannot read.
 */
export const FORMS: readonly Form[] = [
  (value) =>
    ArrayBuffer.isView(value) && hasMethod(value, 'join') ? String(value.join()) : undefined,
  idForm(/^[\da-f]{24}$/),
  idForm(/^[\da-f]{32}$/),
  timeOf,
  (value) => (BITS.includes(value) ? Number(value) : undefined),
  decimalOf,
  (value) => (typeof value === 'string' ? value : undefined),
];

/** The place of a value's own form in `FORMS`; -1 if it has none. */
export function rankOf(value: unknown): number {
  if (isObject(value)) return FORMS.findIndex((form) => form(value) !== undefined);
  return typeof value === 'string' ? 6 : typeof value === 'boolean' ? 4 : 5;
}

/** An ObjectId or a UUID, as an object or as text. */
function idForm(pattern: RegExp): Form {
  return (value) => {
    const text = hasMethod(value, 'toHexString') ? value.toHexString() : value;
    return typeof text === 'string'
      ? pattern.exec(text.replaceAll('-', '').toLowerCase())?.[0]
      : undefined;
  };
}

/** `toInstant`, also for the objects of Luxon, Day.js and Moment. */
export function timeOf(value: unknown): number | undefined {
  const isTimeObject =
    hasMethod(value, 'toJSDate') || (hasMethod(value, 'toDate') && 'isSame' in value);
  return toInstant(isTimeObject ? new Date(Number(value)) : value);
}

/** One of Mongoose's. */
export function isDocument(
  value: unknown,
): value is { _id: unknown; isSelected(path: string): boolean } {
  return hasMethod(value, 'isSelected') && '$__' in value;
}

export function hasMethod<Name extends string>(
  value: unknown,
  name: Name,
): value is Fields & Record<Name, () => unknown> {
  return isObject(value) && typeof value[name] === 'function';
}
