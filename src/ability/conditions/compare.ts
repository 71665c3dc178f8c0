import type { Comparable } from './condition.js';
import { compareDecimals, decimalOf } from './decimal.js';
import { timeOf } from './forms.js';
import { searchAmong, type Refuse } from './search.js';
import { toWallClock } from './time.js';

/** Tests for equality with any of `values`. Values of one primitive type need no search. */
export function oneOf(values: readonly Comparable[], refuse: Refuse): (actual: unknown) => boolean {
  const first = values[0];
  const identical = values.length > 1 && new Set<unknown>(values);
  const type = typeof values.find((value) => value !== null);
  const isUniform =
    type !== 'object' && values.every((value) => value === null || typeof value === type);
  let search: ReturnType<typeof searchAmong> | undefined;
  let rounded: Set<number> | undefined;

  return (actual) => {
    if (mayBeRounded(actual) && (rounded ??= new Set(values.map(toNumber))).has(actual)) {
      refuse(actual, undefined, ROUNDED);
    }
    if (identical ? identical.has(actual) : actual === first) return true;
    if (actual === null || (isUniform && typeof actual === type && !Number.isNaN(actual)))
      return false;
    return (search ??= searchAmong(values, refuse))(actual);
  };
}

/** Negative, zero or positive; NaN for null, which is neither less nor greater than anything. */
export function order(actual: unknown, expected: Comparable, refuse: Refuse): number {
  if (mayBeRounded(actual) && actual === toNumber(expected)) refuse(actual, undefined, ROUNDED);
  if (typeof actual === 'number' && typeof expected === 'number' && !Number.isNaN(actual)) {
    return actual === expected ? 0 : actual - expected;
  }
  if (actual === null || expected === null) return NaN;
  const left = decimalOf(actual);
  const right = decimalOf(expected);
  if (left && right) return compareDecimals(left, right);
  for (const toTime of [timeOf, toWallClock]) {
    const from = toTime(actual);
    const to = toTime(expected);
    if (from !== undefined && to !== undefined) return from - to;
  }
  return refuse(actual, expected);
}

const ROUNDED = ' It may have been rounded: read it as a bigint.';

/** Some drivers round a 64-bit integer as they read it. That matters if the rule's rounds alike. */
function mayBeRounded(value: unknown): value is number {
  return typeof value === 'number' && Math.abs(value) >= 2 ** 53 && Math.abs(value) <= 2 ** 64;
}

function toNumber(value: Comparable): number {
  return Number(decimalOf(value));
}
