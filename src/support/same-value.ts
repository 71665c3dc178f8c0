import { isDate, isList, isPlainObject } from './values.js';

/** Deep equality of plain data. Other objects are equal only to themselves. */
export function sameValue(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (isList(left) && isList(right)) {
    return (
      left.length === right.length && left.every((item, index) => sameValue(item, right[index]))
    );
  }
  if (isPlainObject(left) && isPlainObject(right)) {
    const keys = Object.keys(left);
    return (
      keys.length === Object.keys(right).length &&
      keys.every((key) => Object.hasOwn(right, key) && sameValue(left[key], right[key]))
    );
  }
  if (left instanceof Map && right instanceof Map) {
    return (
      left.size === right.size &&
      [...left].every(([key, value]) => right.has(key) && sameValue(value, right.get(key)))
    );
  }
  return isDate(left) && isDate(right) && left.getTime() === right.getTime();
}
