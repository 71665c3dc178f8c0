import { isDate, isObject, type Fields } from '../support/values.js';

/** A key that lacks a value names no record, and must never become a query without it. */
export function isWhole(key: Fields): boolean {
  const values = Object.values(key);
  return values.length > 0 && values.every((value) => value !== null && value !== undefined);
}

/** An `ID` arrives as a string, whatever the column holds. Two keys never share a text. */
export function keyText(values: readonly unknown[], coordinate: string): string {
  const texts = values.map((value) => {
    if (isDate(value)) return value.toISOString();
    if (value instanceof Uint8Array) return `bytes:${value.join()}`;
    const text = String(value);
    if (!isObject(value) || text !== Object.prototype.toString.call(value)) return text;
    throw new TypeError(
      `The keys of ${coordinate} are objects that cannot be told apart. Give their class a toString().`,
    );
  });
  return texts.length === 1 ? texts.join() : JSON.stringify(texts);
}

/** One text for the spellings that a database may take for one key: `07` and `7`, `A` and `a `. */
export function looseText(text: string): string {
  return text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .trim()
    .toLowerCase()
    .replace(/^\+?0*(\d+)(\.0*)?$/, '$1');
}
