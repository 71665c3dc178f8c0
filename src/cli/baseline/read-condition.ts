import type { Comparable, Condition } from '../../ability/conditions/condition.js';
import { decode } from '../../ability/json.js';
import type { Code } from '../../reach/demand.js';
import { readList, readObject, readString } from '../../support/read.js';
import { fail, isDate, reject } from '../../support/values.js';

/** The reverse of `storeCondition`. */
export function readCondition(json: unknown, place: string): Condition | Code {
  const node = readObject(json, place);
  const { kind } = node;
  const property = (): string => readString(node.property, `${place}.property`);
  const inner = (): Condition => readCondition(node.condition, `${place}.condition`);
  switch (kind) {
    case 'always':
    case 'never':
      return { kind };
    case 'and':
    case 'or':
      return { kind, conditions: readList(node.conditions, `${place}.conditions`, readCondition) };
    case 'not':
      return { kind, condition: inner() };
    case 'relation':
      return { kind, property: property(), condition: inner() };
    case 'predicate': {
      const source = readString(node.source, `${place}.source`);
      return { kind, source, test: () => fail('A report holds no code.') };
    }
    case 'in':
    case 'has':
      return {
        kind,
        property: property(),
        values: readList(node.values, `${place}.values`, readValue),
      };
    case 'startsWith':
      return { kind, property: property(), value: readString(node.value, `${place}.value`) };
    case 'equals':
    case 'lt':
    case 'lte':
    case 'gt':
    case 'gte':
      return { kind, property: property(), value: readValue(node.value, `${place}.value`) };
    default:
      return fail(`${place} is of an unknown kind. If a newer release wrote it, upgrade.`);
  }
}

function readValue(json: unknown, place: string): Comparable {
  const value = decode(json, place);
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint')
    return value;
  return typeof value === 'boolean' || value === null || isDate(value)
    ? value
    : reject(place, 'a value to compare with', value);
}
