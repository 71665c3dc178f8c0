import { isDate, isList, isObject } from '../../support/values.js';
import { and, not, or, type Comparable, type Condition } from '../conditions/condition.js';
import { pathPredicate } from './paths.js';

/**
 * Restates a CASL syntax tree as a condition, for scopes and initial values. `test` stands for the
 * whole rule if any part has no exact counterpart, or has one only where its path is of relations.
 */
export function translateCasl(ast: unknown, test: (record: object) => unknown): Condition {
  const condition = translate(ast);
  if (!condition) return { kind: 'predicate', test };
  return readsNested(ast) ? pathPredicate(test, condition) : condition;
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
  if (typeof field === 'string') {
    // CASL's name for the element of a list of scalars.
    if (field === '__itself__') return undefined;
    const positive = operator === 'ne' ? 'eq' : operator === 'nin' ? 'in' : operator;
    const condition = translatePath(positive, field, value);
    return condition && positive !== operator ? not(condition) : condition;
  }
  if (!isList(value)) return undefined;
  const parts = value.map(translate);
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (operator === 'and' || operator === 'AND') return and(parts);
  return operator === 'or' || operator === 'OR' ? or(parts) : undefined;
}

function translatePath(operator: unknown, path: string, value: unknown): Condition | undefined {
  const dot = path.indexOf('.');
  if (dot < 0) return translateField(operator, path, value);
  const property = path.slice(0, dot);
  const condition = translatePath(operator, path.slice(dot + 1), value);
  if (!condition) return undefined;
  const related: Condition = { kind: 'relation', property, condition };
  // CASL orders the end of a path that breaks off below every value.
  return operator === 'lt' || operator === 'lte'
    ? or([related, { kind: 'equals', property, value: null }])
    : related;
}

function translateField(
  operator: unknown,
  property: string,
  value: unknown,
): Condition | undefined {
  if (operator === 'elemMatch') {
    const condition = translate(value);
    return condition && { kind: 'relation', property, condition, needsMany: true };
  }
  if (isList(value)) {
    return operator === 'in' && value.every(isComparable)
      ? { kind: 'in', property, values: value }
      : undefined;
  }
  if (!isComparable(value)) return undefined;
  if (operator === 'eq') return { kind: 'equals', property, value };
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
