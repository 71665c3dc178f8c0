import { isDate } from '../../support/values.js';

const ISO_DATE = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(?::\d\d(?:\.\d{1,3}(\d*))?)?(Z|[+-]\d\d:\d\d)?)?$/;

/** Milliseconds of a `Date` or a zoned ISO string. */
export function toInstant(value: unknown): number | undefined {
  return isDate(value) ? valid(+value) : parse(value, true);
}

/** Milliseconds of an ISO string with no zone. It can be compared only with another such. */
export function toWallClock(value: unknown): number | undefined {
  return parse(value, false);
}

function parse(value: unknown, zoned: boolean): number | undefined {
  const [text, time, finer = '', zone] = (typeof value === 'string' && ISO_DATE.exec(value)) || [];
  if (!text || zoned === !zone) return undefined;
  // `Date.parse` drops microseconds, which would make a later time look equal.
  return valid(Date.parse(time && !zone ? `${text}Z` : text) + Number(`0.${finer}`));
}

function valid(time: number): number | undefined {
  return Number.isNaN(time) ? undefined : time;
}
