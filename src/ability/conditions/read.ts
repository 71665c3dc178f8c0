import { readList, readObject, readString } from '../../support/read.js';
import { fail, isDate, isList, reject, type Fields } from '../../support/values.js';
import { hasEquals } from './equatable.js';
import { isComparison, isNested, MAX_DEPTH, OPERATORS } from './syntax.js';

/** Whose conditions these are. A property's have operators for keys. */
type Level = 'record' | 'relation' | 'property';

/**
 * Validates conditions as a user wrote them, and returns a copy that the user cannot change.
 * With an empty `path`, no time is spent on naming places.
 */
export function readConditions(
  source: unknown,
  path: string,
  depth = 1,
  level: Level = 'record',
): Fields {
  assertDepth(depth, path);
  const fields = readObject(source, path);
  // Cloning the whole is faster than adding each key, and most values need no copy of their own.
  const copy: Record<string, unknown> = { ...fields };
  // Ignoring a symbol (a Sequelize operator) or a hidden key would widen the rule.
  // `Reflect.ownKeys` would give both, at twice the cost.
  const symbols = Object.getOwnPropertySymbols(fields);
  for (const key of symbols.length > 0 ? symbols : Object.getOwnPropertyNames(fields)) {
    if (typeof key !== 'string' || key === '__proto__') {
      fail(`${path} may not have the key ${String(key)}.`);
    }
    const cloned = copy[key];
    const value = readEntry(key, cloned ?? fields[key], path && `${path}.${key}`, depth + 1, level);
    if (value !== cloned) copy[key] = value;
  }
  return copy;
}

function readEntry(
  key: string,
  value: unknown,
  path: string,
  depth: number,
  level: Level,
): unknown {
  if (key[0] !== '$' && level !== 'property') {
    if (!isNested(value)) return readValues(value, path);
    return readConditions(value, path, depth, isComparison(value) ? 'property' : 'relation');
  }
  if (key === '$not') return readConditions(value, path, depth, level);
  if (key === '$and' || key === '$or') {
    return readList(value, path, (part, place) => readConditions(part, place, depth, level));
  }
  if (key === '$can') {
    const names = readList(value, path, readString);
    if (level === 'relation' && names.length === 2 && !names.includes('')) return names;
    fail(`${path} must be [action, subject], on a relation.`);
  }
  if (level !== 'property' || !OPERATORS.includes(key)) {
    fail(`${path} is unknown here. On a property, use ${OPERATORS.join(', ')}.`);
  }
  if (key === '$in' || key === '$nin') return readList(value, path, readValue);
  return (key === '$has' ? readValues : key === '$startsWith' ? readString : readValue)(
    value,
    path,
  );
}

function readValues(value: unknown, path: string): unknown {
  return isList(value) ? readList(value, path, readValue) : readValue(value, path);
}

function readValue(value: unknown, path: string): unknown {
  if (
    typeof value === 'string' ||
    (typeof value === 'number' && !Number.isNaN(value)) ||
    typeof value === 'boolean' ||
    typeof value === 'bigint' ||
    value === null ||
    hasEquals(value)
  ) {
    return value;
  }
  if (isDate(value) && !Number.isNaN(+value)) return new Date(value);
  return reject(path, 'a string, number, bigint, boolean, date or null', value);
}

export function assertDepth(depth: number, path: string): void {
  if (depth > MAX_DEPTH) fail(`${path} is nested deeper than ${MAX_DEPTH} levels.`);
}
