import { assertDepth } from '../../ability/conditions/read.js';
import { ruleFromJSON, ruleToJSON } from '../../ability/json.js';
import type { Rule } from '../../ability/rule.js';
import { copyWith } from '../../ability/snapshot.js';
import type { ActionOf, OneOrMany, SubjectOf, Vocabulary } from '../../ability/vocabulary.js';
import { readKnownKeys, readObject } from '../../support/read.js';
import { fail, isDate, isList, isPlainObject, reject, type Fields } from '../../support/values.js';
import { withStandIns } from './user-references.js';

// Also keeps drivers and plugins from taking the text for JSON and parsing the strings inside it.
const VERSION_TAG = 'v1:';

const MEANING_KEYS = ['effect', 'actions', 'subjects', 'attributes', 'conditions', 'filters'];

/**
 * A rule that lives in a database.
 *
 * @example
 * { effect: 'can', actions: 'update', subjects: 'Post', conditions: { authorId: { $user: 'id' } } }
 */
export interface StoredRule<V extends Vocabulary = Vocabulary> {
  readonly effect: 'can' | 'cannot';
  readonly actions: OneOrMany<ActionOf<V>>;
  readonly subjects: OneOrMany<SubjectOf<V>>;
  readonly attributes?: OneOrMany<string>;
  /** `{ $user: 'team.id' }` in the place of a value stands for that attribute of the user. */
  readonly conditions?: Fields;
  /** Registered filters by name, each with its parameters. */
  readonly filters?: Readonly<Record<string, Fields>>;
  readonly reason?: string;
  /** Carried for the caller, in `explain(…).rule.data`. */
  readonly data?: unknown;
}

export interface CheckedRule {
  readonly json: StoredRule;
  /** The rule with stand-ins for the user's attributes, and without its filters. */
  readonly pattern: Rule;
}

/** Checks a rule's form. Whether its filters are registered is a separate question. */
export function readStoredRule(given: unknown, place: string): CheckedRule {
  const fields = readKnownKeys(given, place, [...MEANING_KEYS, 'reason', 'data']);
  copyWith(fields, assertStorable, place);
  const { filters, ...rule } = fields;
  const pattern = ruleFromJSON(withStandInConditions(rule, place), place);
  const json: StoredRule = {
    ...ruleToJSON(
      { ...pattern, ...(pattern.conditions && { conditions: readObject(rule.conditions, place) }) },
      place,
    ),
    ...('filters' in fields && { filters: readFilterCalls(filters, `${place}.filters`) }),
  };
  return { json, pattern };
}

function withStandInConditions(rule: Fields, place: string): Fields {
  if (!('conditions' in rule)) return rule;
  return { ...rule, conditions: withStandIns(rule.conditions, `${place}.conditions`) };
}

function readFilterCalls(filters: unknown, place: string): Record<string, Fields> {
  return Object.fromEntries(
    Object.entries(readObject(filters, place)).map(([name, parameters]) => [
      name,
      { ...readObject(parameters, `${place}.${name}`) },
    ]),
  );
}

// JSON would drop or change anything else without a word, and the rule would come back wider.
function assertStorable(value: unknown, place: string, depth: number): undefined {
  assertDepth(depth / 2 - 2, place);
  if (isList(value)) {
    if (value.includes(undefined)) fail(`${place} may not hold undefined.`);
  } else if (isPlainObject(value)) {
    const keys = Reflect.ownKeys(value);
    if (keys.includes('__proto__')) fail(`${place} may not have the key __proto__.`);
    if (keys.length > Object.keys(value).length) fail(`${place} has a symbol or a hidden key.`);
    if (typeof value.equals === 'function') reject(`${place}.equals`, 'data', value.equals);
  } else if (!isScalar(value)) {
    reject(place, 'a string, number, bigint, boolean, date, null, list or plain object', value);
  }
}

function isScalar(value: unknown): boolean {
  if (typeof value === 'number' || isDate(value)) return !Number.isNaN(Number(value));
  return value === null || ['string', 'bigint', 'boolean'].includes(typeof value);
}

export function ruleToText({ json }: CheckedRule): string {
  return VERSION_TAG + JSON.stringify(json);
}

export function ruleFromText(text: string, place: string): CheckedRule {
  if (!text.startsWith(VERSION_TAG)) fail(`${place} is not version 1. Is it from a newer release?`);
  let json: unknown;
  try {
    json = JSON.parse(text.slice(VERSION_TAG.length));
  } catch {
    fail(`${place} is not valid JSON.`);
  }
  return readStoredRule(json, place);
}

/** The same for two rules that differ only in `reason`, `data`, or the order of names and keys. */
export function identityOf({ json, pattern }: CheckedRule): string {
  const names = [pattern.actions, pattern.subjects, pattern.attributes ?? []];
  return canonicalJSON([
    json.effect,
    ...names.map((list) => [...new Set(list)].sort()),
    json.conditions ?? {},
    json.filters ?? {},
  ]);
}

export function canonicalJSON(json: unknown): string {
  return JSON.stringify([json], (_, value: unknown) =>
    isPlainObject(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}
