import { isDate, isObject } from '../../support/values.js';
import type { Comparable } from './condition.js';
import { compareDecimals, toDecimal } from './decimal.js';
import { toInstant, toWallClock } from './time.js';

/** Throws: the two values cannot be compared, and "no" would let the record past a `cannot`. */
export type Refuse = (actual: unknown, expected?: unknown) => never;

export function hasEquals(value: unknown): value is { equals(other: unknown): unknown } {
  return isObject(value) && typeof value.equals === 'function';
}

/** Tests for equality with any of `values`. A list of ids takes the same time at any length. */
export function oneOf(values: readonly Comparable[], refuse: Refuse): (actual: unknown) => boolean {
  const [first] = values;
  const identical = values.length > 1 && new Set<unknown>(values);
  const present = values.filter((value) => value !== null);
  const type = typeof present[0];
  const isUniform = type !== 'object' && present.every((value) => typeof value === type);
  let decimals: Set<string | undefined> | undefined;

  return (actual) => {
    if (identical ? identical.has(actual) : actual === first) return true;
    if (actual === null) return false;
    if (isUniform) {
      if (typeof actual === type && !Number.isNaN(actual)) return false;
      // Ids often arrive as strings on one side and as numbers on the other.
      const decimal = toDecimal(actual);
      decimals ??= new Set(present.map(toDecimal));
      if (decimal && !decimals.has(undefined)) return decimals.has(decimal);
    }
    let doubt: unknown;
    for (const value of present) {
      const answer = equal(actual, value);
      if (answer === true) return true;
      if (answer !== false) doubt = value;
    }
    return doubt !== undefined && refuse(actual, doubt);
  };
}

/** Anything but `true` or `false` means that the two cannot be compared. */
function equal(actual: unknown, expected: unknown): unknown {
  if (hasEquals(actual)) return actual.equals(expected);
  if (hasEquals(expected)) return expected.equals(actual);
  if (typeof actual === 'string' && typeof expected === 'string') return actual === expected;
  if (isDate(actual) || isDate(expected)) return same(toInstant(actual), toInstant(expected));
  return typeof actual === 'boolean' || typeof expected === 'boolean'
    ? same(toBit(actual), toBit(expected))
    : same(toDecimal(actual), toDecimal(expected));
}

function same<T>(left: T | undefined, right: T | undefined): boolean | undefined {
  return left === undefined || right === undefined ? undefined : left === right;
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
  const left = toDecimal(actual);
  const right = toDecimal(expected);
  if (left && right) return compareDecimals(left, right);
  for (const toTime of [toInstant, toWallClock]) {
    const from = toTime(actual);
    const to = toTime(expected);
    if (from !== undefined && to !== undefined) return from - to;
  }
  return refuse(actual, expected);
}
