const DECIMAL = /^([+-]?)(\d+)(?:\.(\d+))?$/;

/** The one spelling of a number, bigint or decimal string: `7`, `7n` and `"07.0"` give `"7"`. */
export function toDecimal(value: unknown): string | undefined {
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') return Number.isNaN(value) ? undefined : spell(value);
  const [, sign, whole, fraction = ''] = (typeof value === 'string' && DECIMAL.exec(value)) || [];
  if (whole === undefined) return undefined;
  let end = fraction.length;
  while (fraction[end - 1] === '0') end--;
  const digits = whole.replace(/^0+(?=\d)/, '') + (end > 0 ? `.${fraction.slice(0, end)}` : '');
  return sign === '-' && digits !== '0' ? `-${digits}` : digits;
}

function spell(value: number): string {
  if (Number.isInteger(value) && !Number.isSafeInteger(value)) return String(BigInt(value));
  const [digits = '', exponent] = String(value).split('e-');
  if (exponent === undefined) return digits;
  return `${value < 0 ? '-' : ''}0.${'0'.repeat(Number(exponent) - 1)}${digits.replace(/[-.]/g, '')}`;
}

/** Orders two results of `toDecimal`: negative, zero or positive. */
export function compareDecimals(left: string, right: string): number {
  if (left === right) return 0;
  if (left === 'Infinity' || right === '-Infinity') return 1;
  if (left === '-Infinity' || right === 'Infinity') return -1;
  const [leftWhole = '', leftFraction = ''] = left.split('.');
  const [rightWhole = '', rightFraction = ''] = right.split('.');
  const scale = Math.max(leftFraction.length, rightFraction.length);
  const scaled = (whole: string, fraction: string): bigint =>
    BigInt(whole + fraction.padEnd(scale, '0'));
  return scaled(leftWhole, leftFraction) < scaled(rightWhole, rightFraction) ? -1 : 1;
}
