// Captures the sign, and the digits without leading or trailing zeros.
const DECIMAL = /^(?:\+|(-))?0*([1-9]\d*|0)(?:(?=\.\d)(?:\.|(\.\d*[1-9]))0*)?$/;

/** The one spelling of a number, bigint or decimal string: `7`, `7n` and `"07.0"` give `"7"`. */
export function toDecimal(value: unknown): string | undefined {
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number' && !Number.isNaN(value)) return spell(value);
  if (typeof value !== 'string' || !DECIMAL.test(value)) return undefined;
  const decimal = value.replace(DECIMAL, '$1$2$3');
  return decimal === '-0' ? '0' : decimal;
}

function spell(value: number): string {
  if (Number.isInteger(value)) return String(BigInt(value));
  return String(value).replace(
    /(\d)\.?(\d*)e-(\d+)/,
    (_, first: string, rest: string, exponent: string) =>
      `0.${first.padStart(Number(exponent), '0')}${rest}`,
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
