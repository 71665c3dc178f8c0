import { compareDecimals, toDecimal } from '../../ability/conditions/decimal.js';
import { toInstant, toWallClock } from '../../ability/conditions/time.js';

/** One place in an order, which a record can hold in several forms. */
export interface Point {
  /** As a number or a date, where there is one. */
  readonly value: unknown;
  /** As text, another for each count of trailing zeros. */
  readonly text: (zeros: number) => string;
}

/** Values that the matcher can put in order among themselves. */
export interface Scale {
  readonly holds: (value: unknown) => boolean;
  /** Where these values lie, and one point below, between and above them. */
  readonly mark: (values: readonly unknown[]) => { points: Point[]; gaps: Point[] };
}

const DAY = 86_400_000;

export const SCALES: readonly Scale[] = [
  scale(toDecimal, compareDecimals, decimalBetween, decimalPoint),
  scale(toInstant, subtract, timeBetween, (time) => timePoint(time, 'Z')),
  scale(toWallClock, subtract, timeBetween, (time) => timePoint(time, '')),
];

function scale<Place>(
  read: (value: unknown) => Place | undefined,
  compare: (left: Place, right: Place) => number,
  between: (low: Place | undefined, high: Place | undefined) => Place,
  toPoint: (place: Place) => Point,
): Scale {
  return {
    holds: (value) => read(value) !== undefined,
    mark(values) {
      const places = [...new Set(values.flatMap((value) => read(value) ?? []))].sort(compare);
      const gaps = [...places, undefined].map((high, index) => between(places[index - 1], high));
      return { points: places.map(toPoint), gaps: gaps.map(toPoint) };
    },
  };
}

/** A whole number if there is one. */
function decimalBetween(...ends: [string | undefined, string | undefined]): string {
  const [low, high] = ends.map((end) => (end?.endsWith('Infinity') ? undefined : end));
  const digits = 1 + Math.max(...[low, high].map((end) => end?.split('.')[1]?.length ?? 0));
  const one = 10n ** BigInt(digits);
  const [from, to] = [low, high].map((end) => {
    const [whole = '', fraction = ''] = end?.split('.') ?? [];
    return end === undefined ? undefined : BigInt(whole + fraction.padEnd(digits, '0'));
  });
  if (from === undefined) return to === undefined ? '0' : String(to / one - 1n);
  const whole = from / one + (from < 0n && from % one !== 0n ? 0n : 1n);
  if (to === undefined || whole * one < to) return String(whole);
  const middle = (from + to) / 2n;
  const size = middle < 0n ? -middle : middle;
  const fraction = String(size % one).padStart(digits, '0');
  return `${middle < 0n ? '-' : ''}${size / one}.${fraction}`.replace(/0+$/, '');
}

/** The matcher distrusts such a number on a record, and wants a bigint. */
export function isPastExact(value: unknown): value is number {
  return Number.isInteger(value) && !Number.isSafeInteger(value);
}

function decimalPoint(decimal: string): Point {
  const isWhole = !decimal.includes('.');
  const isExact = toDecimal(Number(decimal)) === decimal && !isPastExact(Number(decimal));
  return {
    value: isExact ? Number(decimal) : isWhole ? BigInt(decimal) : undefined,
    text: (zeros) => `${decimal}${isWhole && zeros > 0 ? '.' : ''}${'0'.repeat(zeros)}`,
  };
}

function subtract(left: number, right: number): number {
  return left - right;
}

function timeBetween(low: number | undefined, high: number | undefined): number {
  if (low === undefined || high === undefined)
    return low === undefined ? (high ?? 0) - DAY : low + DAY;
  const middle = (low + high) / 2;
  return Math.floor(middle) > low ? Math.floor(middle) : middle;
}

function timePoint(time: number, zone: string): Point {
  const date = new Date(Math.floor(time));
  const finer = Number.isInteger(time) ? '' : (time - Math.floor(time)).toFixed(15).slice(2);
  // Past the last date there is nothing to spell, and the matcher refuses what stands here.
  const text = Number.isNaN(+date) ? '' : date.toISOString().slice(0, -1);
  return {
    value: zone && !finer ? date : undefined,
    text: (zeros) => `${text}${finer.replace(/0+$/, '')}${'0'.repeat(zeros)}${zone}`,
  };
}
