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
import { oneOf, order, type Refuse } from './compare.js';
import type { Condition, PropertyCondition } from './condition.js';

/** What a database has answered for relations that the record does not carry. */
export type Answers = ReadonlyMap<Condition, boolean>;

/** Its result counts by truthiness. Only a predicate's can be a promise. */
export type Matcher = (record: Fields, answers?: Answers) => unknown;

export interface MatchOptions {
  readonly ruleName: () => string;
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
    case 'rule':
      return compile(condition.condition, options, prefix);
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
      return compileProperty(condition, options, prefix + condition.property);
  }
}

function compileProperty(
  condition: PropertyCondition,
  options: MatchOptions,
  path: string,
): Matcher {
  const { property } = condition;
  const refuse: Refuse = (actual, expected) => {
    abandon(actual);
    const problem =
      expected === undefined
        ? '. Load or select it'
        : `, which cannot be compared with ${kindOf(expected)}`;
    return fail(
      `Cannot check "${path}" for ${options.ruleName()}: it is ${kindOf(actual)} on the record${problem}.`,
    );
  };
  const test = compileTest(condition, options, path, refuse);

  return (record, answers) => {
    const answer = answers?.get(condition);
    if (answer !== undefined) return answer;
    const value = record[property];
    if (value === undefined) {
      // A dotted path is always missing, so reading it as null would switch a `cannot` off.
      return options.missingIsNull && !property.includes('.') ? test(null) : refuse(value);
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
        value !== null && (isList(value) ? value.some(isWanted) : refuse(value, condition.values));
    }
    case 'startsWith':
      return (value) =>
        value !== null &&
        (typeof value === 'string'
          ? value.startsWith(condition.value)
          : refuse(value, condition.value));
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
      const matchesOne = (related: unknown): boolean =>
        related !== null &&
        (isRelatedRecord(related) ? !!matches(related) : refuse(related, condition));
      return (value) => {
        // An iterator would be used up by the first rule, and look empty to the next.
        if (!isIterable(value) || 'next' in value) return matchesOne(value);
        for (const related of value) if (matchesOne(related)) return true;
        return false;
      };
    }
  }
}

function isRelatedRecord(value: unknown): value is Fields {
  return isObject(value) && !isPromise(value) && !isDate(value) && !isIterable(value);
}
