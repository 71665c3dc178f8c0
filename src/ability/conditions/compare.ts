import { isDate, isObject, kindOf } from '../values.js';
import type { Comparable } from './condition.js';
import { compareDecimals, toDecimal } from './decimal.js';
import { toInstant, toWallClock } from './time.js';

/** Throws: the two values cannot be compared, and "no" would let the record past a `cannot`. */
export type Refuse = (actual: unknown, expected: unknown) => never;

/** Gives equal keys to equal values of different kinds, and none to a value that has no place. */
type KeyOf = (value: unknown) => unknown;

export function hasEquals(value: unknown): value is { equals(other: unknown): unknown } {
  return isObject(value) && typeof value.equals === 'function';
}

/** Tests for equality with any of `values`, in time that does not grow with their number. */
export function oneOf(values: readonly Comparable[], refuse: Refuse): (actual: unknown) => boolean {
  const [first] = values;
  const identical = values.length > 1 ? new Set<unknown>(values) : undefined;
  const sample = values.find((value) => value !== null);
  const type = typeof sample;
  const isUniform =
    type !== 'object' && values.every((value) => value === null || typeof value === type);
  let acrossKinds: ((actual: unknown) => boolean) | undefined;

  return (actual) => {
    if (identical ? identical.has(actual) : actual === first) return true;
    if (actual === null || sample === undefined) return false;
    if (isUniform && typeof actual === type && !Number.isNaN(actual)) return false;
    return (acrossKinds ??= oneOfAcrossKinds(values, refuse))(actual);
  };
}

function oneOfAcrossKinds(
  values: readonly Comparable[],
  refuse: Refuse,
): (actual: unknown) => boolean {
  const kinds = new Map<string, Comparable[]>();
  for (const value of values) {
    if (value === null) continue;
    const sameKind = kinds.get(kindOf(value));
    if (sameKind) sameKind.push(value);
    else kinds.set(kindOf(value), [value]);
  }
  const groups = [...kinds.values()].map(oneOfSameKind);

  return (actual) => {
    const answers = groups.map((group) => group(actual));
    if (answers.includes(true)) return true;
    const doubt = answers.indexOf(undefined);
    return doubt >= 0 && refuse(actual, [...kinds.values()][doubt]?.[0]);
  };
}

/** The test answers `undefined` where nothing is equal and something could not be compared. */
function oneOfSameKind(values: readonly Comparable[]): (actual: unknown) => boolean | undefined {
  const [sample] = values;
  const indexes = new Map<KeyOf, Set<unknown>>();

  return (actual) => {
    if (hasEquals(actual) || hasEquals(sample)) {
      const answers = values.map((value: unknown) =>
        hasEquals(actual) ? actual.equals(value) : hasEquals(value) && value.equals(actual),
      );
      return (
        answers.includes(true) || (answers.every((answer) => answer === false) ? false : undefined)
      );
    }
    const keyOf = keyFor(actual, sample);
    const key = keyOf(actual);
    if (key === undefined) return undefined;
    const index = indexes.get(keyOf) ?? new Set(values.map(keyOf));
    indexes.set(keyOf, index);
    return index.has(key) || (index.has(undefined) ? undefined : false);
  };
}

function keyFor(left: unknown, right: unknown): KeyOf {
  if (typeof left === 'string' && typeof right === 'string') return String;
  if (typeof left === 'boolean' || typeof right === 'boolean') return toBit;
  return isDate(left) || isDate(right) ? toInstant : toDecimal;
}

function toBit(value: unknown): number | undefined {
  if (value === true || value === 1 || value === 1n) return 1;
  return value === false || value === 0 || value === 0n ? 0 : undefined;
}

/** Negative, zero or positive; NaN for null, which is neither less nor greater than anything. */
export function order(actual: unknown, expected: Comparable, refuse: Refuse): number {
  if (typeof actual === 'number' && typeof expected === 'number' && !Number.isNaN(actual)) {
    return actual === expected ? 0 : actual - expected;
  }
  if (actual === null || expected === null) return NaN;
  const [left, right] = [toDecimal(actual), toDecimal(expected)];
  if (left !== undefined && right !== undefined) return compareDecimals(left, right);
  for (const toTime of [toInstant, toWallClock]) {
    const [from, to] = [toTime(actual), toTime(expected)];
    if (from !== undefined && to !== undefined) return from - to;
  }
  return refuse(actual, expected);
}
