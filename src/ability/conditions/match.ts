import { abandon, isPromise } from '../maybe-promise.js';
import { isDate, isIterable, isObject, kindOf, type Fields } from '../values.js';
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
        for (const part of parts) if (part(record, answers) === decisive) return decisive;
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
  const fail = (problem: string): never => {
    throw new TypeError(`Cannot check "${path}" for ${options.ruleName()}: ${problem}.`);
  };
  const test = compileTest(condition, options, path, fail);

  return (record, answers) => {
    const answer = answers?.get(condition);
    if (answer !== undefined) return answer;
    const value = record[property];
    if (value === undefined) {
      return options.missingIsNull
        ? test(null)
        : fail('it is undefined on the record. Load or select it');
    }
    if (typeof value === 'function' || isPromise(value)) {
      abandon(value);
      fail(`it is ${kindOf(value)} on the record, not a value`);
    }
    return test(value);
  };
}

function compileTest(
  condition: PropertyCondition,
  options: MatchOptions,
  path: string,
  fail: (problem: string) => never,
): (value: unknown) => boolean {
  const refuse: Refuse = (actual, expected) =>
    fail(`the record has ${kindOf(actual)} that cannot be compared with ${kindOf(expected)}`);

  switch (condition.kind) {
    case 'equals':
      return oneOf([condition.value], refuse);
    case 'in':
      return oneOf(condition.values, refuse);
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
      const matchesOne = (related: unknown): boolean => {
        if (related === null) return false;
        if (!isObject(related) || isPromise(related) || isIterable(related) || isDate(related)) {
          return fail(`the record has ${kindOf(related)} where the rule expects a related record`);
        }
        return matches(related) === true;
      };
      return (value) => (isIterable(value) ? [...value].some(matchesOne) : matchesOne(value));
    }
  }
}
