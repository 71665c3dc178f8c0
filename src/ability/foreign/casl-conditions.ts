import { isDate, isList, isObject } from '../../support/values.js';
import { and, not, or, type Comparable, type Condition } from '../conditions/condition.js';

/**
 * Restates a CASL syntax tree as a condition, for scopes and initial values. `opaque` stands for
 * the whole rule if any part has no exact counterpart.
 */
export function translateCasl(ast: unknown, opaque: Condition): Condition {
  return translate(ast) ?? opaque;
}

/** Whether the tree reads into a nested object or a list. */
export function readsNested(ast: unknown): boolean {
  if (!isObject(ast)) return false;
  const { field, operator, value } = ast;
  if (typeof field !== 'string') return isList(value) && value.some(readsNested);
  return (
    field.includes('.') ||
    (isObject(value) && 'operator' in value) ||
    operator === 'size' ||
    operator === 'all'
  );
}

function translate(ast: unknown): Condition | undefined {
  if (!isObject(ast)) return undefined;
  const { operator, field, value } = ast;
  if (typeof field === 'string')
    return field.includes('.') ? undefined : translateField(operator, field, value);
  if (!isList(value)) return undefined;
  const parts = value.map(translate);
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (operator === 'and' || operator === 'AND') return and(parts);
  return operator === 'or' || operator === 'OR' ? or(parts) : undefined;
}

function translateField(
  operator: unknown,
  property: string,
  value: unknown,
): Condition | undefined {
  if (isList(value)) {
    if (!value.every(isComparable) || (operator !== 'in' && operator !== 'nin')) return undefined;
    const among: Condition = { kind: 'in', property, values: value };
    return operator === 'in' ? among : not(among);
  }
  if (!isComparable(value)) return undefined;
  if (operator === 'eq') return { kind: 'equals', property, value };
  if (operator === 'ne') return not({ kind: 'equals', property, value });
  if (operator !== 'lt' && operator !== 'lte' && operator !== 'gt' && operator !== 'gte')
    return undefined;
  if (typeof value !== 'number' && !isDate(value)) return undefined;
  // CASL orders null as if it were just under zero.
  const nullMatches = operator.startsWith('g') === Number(value) < 0;
  const compared: Condition = { kind: operator, property, value };
  return nullMatches ? or([compared, { kind: 'equals', property, value: null }]) : compared;
}

function isComparable(value: unknown): value is Comparable {
  return (
    value === null ||
    isDate(value) ||
    ['string', 'number', 'bigint', 'boolean'].includes(typeof value)
  );
}
