import { decimalOf, toDecimal } from '../../ability/conditions/decimal.js';
import { timeOf } from '../../ability/conditions/forms.js';
import { isDate, isObject } from '../../support/values.js';

/** A library's id, time or number as the plain value that it equals. Anything else stays. */
function toData(value: unknown): unknown {
  if (!isObject(value) || isDate(value)) return value;
  if (isId(value)) return value.toHexString();
  const time = timeOf(value);
  if (time !== undefined) return new Date(time);
  const decimal = decimalOf(value);
  if (decimal === undefined) return value;
  if (toDecimal(Number(decimal)) === decimal) return Number(decimal);
  return decimal.includes('.') ? value : BigInt(decimal);
}

/** An id also equals its text in capitals, which stands here for all that the text itself does not. */
export function spellingsOf(value: unknown): unknown[] {
  const data = toData(value);
  return isObject(value) && isId(value) ? [data, String(data).toUpperCase()] : [data];
}

/** Whether a report can hold the value. */
export function isData(value: unknown): boolean {
  return isDate(value) ? !Number.isNaN(+value) : !isObject(value) && !Number.isNaN(value);
}

function isId(value: object): value is { toHexString(): string } {
  return 'toHexString' in value && typeof value.toHexString === 'function';
}
