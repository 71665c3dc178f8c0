import { isDate } from '../values.js';

const ISO_DATE = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/;

/** Milliseconds of a `Date` or a zoned ISO string. */
export function toInstant(value: unknown): number | undefined {
  if (isDate(value)) return valid(value.getTime());
  return typeof value === 'string' && ISO_DATE.exec(value)?.[2]
    ? valid(Date.parse(value))
    : undefined;
}

/** Milliseconds of an ISO string with no zone. It can be compared only with another such. */
export function toWallClock(value: unknown): number | undefined {
  const match = typeof value === 'string' && ISO_DATE.exec(value);
  if (!match || match[2]) return undefined;
  return valid(Date.parse(match[1] ? `${value}Z` : value));
}

function valid(time: number): number | undefined {
  return Number.isNaN(time) ? undefined : time;
}
