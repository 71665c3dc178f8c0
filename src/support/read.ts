import { fail, isList, isPlainObject, reject, type Fields } from './values.js';

export function readObject(value: unknown, path: string): Fields {
  return isPlainObject(value) ? value : reject(path, 'a plain object', value);
}

export function readList<T>(
  value: unknown,
  path: string,
  read: (item: unknown, path: string) => T,
): T[] {
  if (!isList(value)) return reject(path, 'a list', value);
  // Spread first: `map` would skip a hole.
  return [...value].map((item, index) => read(item, `${path}[${index}]`));
}

export function readString(value: unknown, path: string): string {
  return typeof value === 'string' ? value : reject(path, 'a string', value);
}

export function readChoice<T extends string>(value: unknown, path: string, first: T, second: T): T {
  if (value === first || value === second) return value as T;
  return fail(`${path} must be "${first}" or "${second}".`);
}

export function readKnownKeys(value: unknown, place: string, known: readonly string[]): Fields {
  const fields = readObject(value, place);
  for (const key of Object.keys(fields)) {
    if (!known.includes(key))
      fail(`${place} has the unknown key "${key}". Use ${known.join(', ')}.`);
  }
  return fields;
}
