import { readList, readObject, readString } from '../../support/read.js';
import { fail, isDate, isList, reject, type Fields } from '../../support/values.js';
import { hasEquals } from './compare.js';
import { isComparison, isNested, MAX_DEPTH, OPERATORS } from './syntax.js';

/**
 * Validates conditions as a user wrote them, and returns a copy that the user cannot change.
 * With an empty `path`, no time is spent on naming places.
 */
export function readConditions(conditions: unknown, path: string): Fields {
  return readLevel(conditions, path, 1, false);
}

/** `compares` is true inside a property, where the keys are operators. */
function readLevel(source: unknown, path: string, depth: number, compares: boolean): Fields {
  assertDepth(depth, path);
  const fields = readObject(source, path);
  const copy: Record<string, unknown> = {};
  // Ignoring a symbol (a Sequelize operator) or a hidden key would widen the rule.
  // `Reflect.ownKeys` would give both, at twice the cost.
  const symbols = Object.getOwnPropertySymbols(fields);
  for (const key of symbols.length > 0 ? symbols : Object.getOwnPropertyNames(fields)) {
    if (typeof key !== 'string' || key === '__proto__') {
      fail(`${path} may not have the key ${String(key)}.`);
    }
    copy[key] = readEntry(key, fields[key], path && `${path}.${key}`, depth + 1, compares);
  }
  return copy;
}

function readEntry(
  key: string,
  value: unknown,
  path: string,
  depth: number,
  compares: boolean,
): unknown {
  if (key === '$not') return readLevel(value, path, depth, compares);
  if (key === '$and' || key === '$or') {
    return readList(value, path, (part, place) => readLevel(part, place, depth, compares));
  }
  if (compares ? !OPERATORS.includes(key) : key.startsWith('$')) {
    fail(`${path} is unknown here. On a property, use ${OPERATORS.join(', ')}.`);
  }
  if (key === '$startsWith') return readString(value, path);
  if (key === '$in' || key === '$nin' || ((!compares || key === '$has') && isList(value))) {
    return readList(value, path, readValue);
  }
  return !compares && isNested(value)
    ? readLevel(value, path, depth, isComparison(value))
    : readValue(value, path);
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
