import { isObject } from '../../support/values.js';

// Captures the sign, and the digits without leading or trailing zeros.
const DECIMAL = /^(?:\+|(-))?0*([1-9]\d*|0)(?:(?=\.\d)(?:\.|(\.\d*[1-9]))0*)?$/;

/** The one spelling of a number, bigint or decimal string: `7`, `7n` and `"07.0"` give `"7"`. */
export function toDecimal(value: unknown): string | undefined {
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number' && !Number.isNaN(value)) {
    return withoutExponent(Number.isInteger(value) ? BigInt(value) : value);
  }
  if (typeof value !== 'string' || !DECIMAL.test(value)) return undefined;
  const decimal = value.replace(DECIMAL, '$1$2$3');
  return decimal === '-0' ? '0' : decimal;
}

/** `toDecimal`, also for the number objects of decimal.js, Prisma, bson and the like. */
export function decimalOf(value: unknown): string | undefined {
  const isNumberObject =
    isObject(value) &&
    (value.toFixed ?? /^(Long|Decimal128|Int32|Double)$/.test(String(value._bsontype)));
  return toDecimal(isNumberObject ? withoutExponent(value) : value);
}

function withoutExponent(number: unknown): string {
  return String(number).replace(
    /(\d)\.?(\d*)e([+-]\d{1,4})$/i,
    (_, first: string, rest: string, exponent: string) => {
      const length = +exponent + 1;
      if (length < 1) return `0.${first.padStart(1 - length, '0')}${rest}`;
      const digits = (first + rest).padEnd(length + 1, '0');
      return `${digits.slice(0, length)}.${digits.slice(length)}`;
    },
  );
}

/** Orders two results of `toDecimal`: negative, zero or positive. */
export function compareDecimals(left: string, right: string): number {
  const scaled = (decimal: string): bigint | number => {
    const [whole = '', fraction = ''] = decimal.split('.');
    return whole.endsWith('Infinity')
      ? Number(whole)
      : BigInt(whole + fraction.padEnd(left.length + right.length, '0'));
  };
  if (left === right) return 0;
  return scaled(left) < scaled(right) ? -1 : 1;
}
