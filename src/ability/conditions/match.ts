import { abandon, isPromise } from '../../support/maybe-promise.js';
import {
  fail,
  isDate,
  isIterable,
  isList,
  isObject,
  kindOf,
  type Fields,
} from '../../support/values.js';
import { oneOf, order } from './compare.js';
import { propertyConditions, type Condition, type PropertyCondition } from './condition.js';
import { isPrismaOperator, jsonOperatorIn, mayLack, mayMatchNone, NOT_PRISMA } from './missing.js';
import type { Refuse } from './search.js';

/** What a database has answered for relations that the record does not carry. */
export type Answers = ReadonlyMap<Condition, boolean>;

/** Its result counts by truthiness. Only a predicate's can be a promise. */
export type Matcher = (record: Fields, answers?: Answers) => unknown;

export interface MatchOptions {
  /** The rule's, for error messages. */
  readonly name: () => string;
  readonly missingIsNull: boolean;
}

export function compile(condition: Condition, options: MatchOptions, prefix = ''): Matcher {
  switch (condition.kind) {
    case 'always':
      return () => true;
    case 'never':
      return () => false;
    case 'predicate':
      return condition.test;
    case 'rule': {
      const name = (): string => `${condition.name}, reached from ${options.name()}`;
      return compile(condition.condition, { ...options, name }, prefix);
    }
    case 'not': {
      const matches = compile(condition.condition, options, prefix);
      return (record, answers) => !matches(record, answers);
    }
    case 'and':
    case 'or': {
      const parts = condition.conditions.map((part) => compile(part, options, prefix));
      const decisive = condition.kind === 'or';
      return (record, answers) => {
        for (const part of parts) if (!!part(record, answers) === decisive) return decisive;
        return !decisive;
      };
    }
    default:
      return compileProperty(condition, options, prefix);
  }
}

function compileProperty(
  condition: PropertyCondition,
  options: MatchOptions,
  prefix: string,
): Matcher {
  const { property } = condition;
  const path = prefix + property;
  const refuse: Refuse = (actual, expected, fix) => {
    abandon(actual);
    const problem =
      expected === undefined ? '' : `, which cannot be compared with ${kindOf(expected)}`;
    fix ??= problem ? '' : ' Load or select it.';
    return fail(
      `Cannot check "${path}" for ${options.name()}: it is ${kindOf(actual)} on the record${problem}.${fix}`,
    );
  };
  const test = compileTest(condition, options, path, refuse);

  return (record, answers) => {
    const answer = answers?.get(condition);
    if (answer !== undefined) return answer;
    const value = record[property];
    if (value === undefined) {
      if (isPrismaOperator(property, !!prefix)) refuse(value, value, NOT_PRISMA);
      return options.missingIsNull && mayLack(record, property, !!prefix)
        ? test(null)
        : refuse(value);
    }
    return typeof value === 'function' || isPromise(value) ? refuse(value) : test(value);
  };
}

function compileTest(
  condition: PropertyCondition,
  options: MatchOptions,
  path: string,
  refuse: Refuse,
): (value: unknown) => boolean {
  switch (condition.kind) {
    case 'equals':
      return oneOf([condition.value], refuse);
    case 'in':
      return oneOf(condition.values, refuse);
    case 'has': {
      const isWanted = oneOf(condition.values, refuse);
      return (value) =>
        value !== null && (elementsOf(value) ?? refuse(value, condition.values)).some(isWanted);
    }
    case 'startsWith':
      return (value) =>
        value !== null &&
        (typeof value === 'string' ? value.startsWith(condition.value) : refuse(value, ''));
    case 'lt':
      return (value) => order(value, condition.value, refuse) < 0;
    case 'lte':
      return (value) => order(value, condition.value, refuse) <= 0;
    case 'gt':
      return (value) => order(value, condition.value, refuse) > 0;
    case 'gte':
      return (value) => order(value, condition.value, refuse) >= 0;
    case 'relation': {
      const matches = compile(condition.condition, options, `${path}.`);
      const needsRecord = propertyConditions(condition.condition).some(mayMatchNone);
      const operator = jsonOperatorIn(condition.condition);
      const matchesOne = (related: unknown): boolean => {
        if (related === null) return false;
        if (!isObject(related) || isPromise(related) || isDate(related) || isIterable(related))
          refuse(related, condition);
        if (operator && !(operator in related)) refuse(related, condition, NOT_PRISMA);
        return !!matches(related);
      };
      return (value) => {
        const elements = elementsOf(value);
        if (needsRecord && (value === null || elements?.length === 0)) {
          refuse(value, condition, NOT_PRISMA);
        }
        if (!elements) return matchesOne(value);
        for (const related of elements) if (matchesOne(related)) return true;
        return false;
      };
    }
  }
}

function elementsOf(value: unknown): readonly unknown[] | undefined {
  if (isList(value)) return value;
  // An iterator would be used up by the first rule, and look empty to the next.
  return isIterable(value) && !('next' in value) && !ArrayBuffer.isView(value)
    ? [...value]
    : undefined;
}
