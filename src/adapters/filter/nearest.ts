import { compareDecimals, toDecimal } from '../../ability/conditions/decimal.js';
import type { FixedType, FloatType } from './column-type.js';

export type NumberType = FixedType | FloatType;

export interface Nearest {
  readonly value: string | number;
  /** Negative, zero or positive, as `value` is below, at or above what was asked for. */
  readonly error: number;
}

/** A value that the column can hold, with no other between it and `decimal`, if it can be sent. */
export function nearest(type: NumberType, decimal: string): Nearest | undefined {
  if (type.kind === 'float') {
    const value = Math.max(-type.max, Math.min(type.max, Number(decimal)));
    if (type.digits && Number(value.toPrecision(type.digits)) !== value) return undefined;
    return { value, error: compareDecimals(toDecimal(value) ?? decimal, decimal) };
  }
  const fitted = fit(type, decimal);
  const isSafe = !fitted.includes('.') && Number.isSafeInteger(Number(fitted));
  return { value: isSafe ? Number(fitted) : fitted, error: compareDecimals(fitted, decimal) };
}

function fit({ min, max, scale }: FixedType, decimal: string): string {
  // Rounding keeps the order, so the slow, exact comparison is needed only at the edges.
  const rounded = Number(decimal);
  if (rounded <= Number(min) && compareDecimals(decimal, min) < 0) return min;
  if (rounded >= Number(max) && compareDecimals(decimal, max) > 0) return max;
  return decimal.includes('.') ? (toDecimal(withScale(decimal, scale)) ?? decimal) : decimal;
}

/** Cuts or pads the fraction, as a database spells a decimal of that scale. */
export function withScale(decimal: string, scale: number): string {
  const [whole = '', fraction = ''] = decimal.split('.');
  return scale === 0 ? whole : `${whole}.${fraction.slice(0, scale).padEnd(scale, '0')}`;
}
