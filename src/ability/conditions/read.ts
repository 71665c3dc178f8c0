import { abandon } from '../maybe-promise.js';
import { isDate, isList, isPlainObject, kindOf, type Fields } from '../values.js';
import { hasEquals } from './compare.js';
import { isComparison, isNested, MAX_DEPTH, OPERATORS } from './syntax.js';

/** Validates conditions as a user wrote them, and returns a copy that the user cannot change. */
export function readConditions(conditions: unknown): Fields {
  return readObject(conditions, 'conditions', 1, false);
}

function readObject(source: unknown, path: string, depth: number, compares: boolean): Fields {
  if (!isPlainObject(source)) return reject(path, 'a plain object', source);
  if (depth > MAX_DEPTH) throw new TypeError(`${path} is nested deeper than ${MAX_DEPTH} levels.`);
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(source)) {
    const value = source[key];
    if (key.startsWith('$'))
      copy[key] = readOperator(key, value, `${path}.${key}`, depth, compares);
    else if (key === '__proto__') throw new TypeError(`${path} may not have the key __proto__.`);
    else if (compares)
      throw new TypeError(`${path} mixes operators with "${key}". Split it with $and.`);
    else copy[key] = isSimple(value) ? value : readProperty(value, `${path}.${key}`, depth);
  }
  // Sequelize-style operators are symbols. Ignoring one would widen the rule.
  if (Object.getOwnPropertySymbols(source).length > 0) {
    throw new TypeError(`${path} has a symbol as a key. Use operators such as $gt.`);
  }
  return copy;
}

function readProperty(value: unknown, path: string, depth: number): unknown {
  if (isList(value)) return readValues(value, path);
  if (isNested(value)) return readObject(value, path, depth + 1, isComparison(value));
  return readValue(value, path);
}

function readOperator(
  key: string,
  value: unknown,
  path: string,
  depth: number,
  compares: boolean,
): unknown {
  if (key === '$not') return readObject(value, path, depth + 1, compares);
  if (key === '$and' || key === '$or') {
    if (!isList(value)) return reject(path, 'a list', value);
    return Array.from(value, (part, index) =>
      readObject(part, `${path}[${index}]`, depth + 1, compares),
    );
  }
  if (!OPERATORS.includes(key)) {
    throw new TypeError(
      `${path} is an unknown operator. Use ${OPERATORS.join(', ')}, $and, $or or $not.`,
    );
  }
  if (!compares) throw new TypeError(`${path} needs a property, as in { score: { ${key}: … } }.`);
  return key === '$in' || key === '$nin' ? readValues(value, path) : readValue(value, path);
}

function readValues(values: unknown, path: string): unknown[] {
  if (!isList(values)) return reject(path, 'a list', values);
  const copy = [...values];
  copy.forEach((value, index) => {
    if (!isSimple(value)) copy[index] = readValue(value, `${path}[${index}]`);
  });
  return copy;
}

function readValue(value: unknown, path: string): unknown {
  if (isSimple(value) || hasEquals(value)) return value;
  if (isDate(value) && !Number.isNaN(value.getTime())) return new Date(value);
  return reject(path, 'a string, number, bigint, boolean, date or null', value);
}

function isSimple(value: unknown): boolean {
  if (typeof value === 'number') return !Number.isNaN(value);
  return (
    typeof value === 'string' ||
    typeof value === 'boolean' ||
    typeof value === 'bigint' ||
    value === null
  );
}

export function reject(path: string, expected: string, value: unknown): never {
  abandon(value);
  throw new TypeError(`${path} must be ${expected}, but is ${kindOf(value)}.`);
}
