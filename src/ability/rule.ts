import type { MaybePromise } from '../support/maybe-promise.js';
import { readList, readString } from '../support/read.js';
import { fail, isList, type Fields } from '../support/values.js';
import { readConditions } from './conditions/read.js';

/** What a predicate is being asked. */
export interface Question {
  readonly action: string;
  readonly subject: string;
}

/**
 * One `can` or `cannot`, as plain data.
 *
 * @example
 * ability.explain('destroy', 'Post', post).rule;
 * // { effect: 'cannot', actions: ['destroy'], subjects: ['Post'], conditions: { locked: true } }
 */
export interface Rule {
  readonly effect: 'can' | 'cannot';
  readonly actions: readonly string[];
  readonly subjects: readonly string[];
  readonly attributes?: readonly string[];
  readonly conditions?: Fields;
  readonly predicate?: (record: object, question: Question) => MaybePromise<unknown>;
  readonly reason?: string;
  /** The role that the rule came from. */
  readonly role?: string;
  /** Anything that JSON can hold, carried for the caller. It plays no part in the answer. */
  readonly data?: unknown;
}

export type DraftRule = { -readonly [Key in keyof Rule]: Rule[Key] };

/** Reads the arguments of `can(…)` or `cannot(…)`. One that is `undefined` is never "left out". */
export function readRule(effect: Rule['effect'], args: readonly unknown[], prefix = ''): DraftRule {
  // An empty object has room for four properties; a literal of three would have to grow.
  const rule = {} as DraftRule;
  rule.effect = effect;
  rule.actions = readNames(args[0], prefix && `${prefix}actions`);
  rule.subjects = readNames(args[1], prefix && `${prefix}subjects`);
  let next = 2;
  if (typeof args[next] === 'string' || isList(args[next])) {
    rule.attributes = readNames(args[next++], `${prefix}attributes`);
  }
  if (next < args.length) {
    const conditions = args[next++];
    if (typeof conditions === 'function') rule.predicate = conditions as Rule['predicate'];
    else rule.conditions = readConditions(conditions, prefix && `${prefix}conditions`);
  }
  if (next < args.length) fail(`${prefix}conditions must be the last argument.`);
  return rule;
}

export function readNames(names: unknown, place: string): string[] {
  if (!isList(names)) return [readName(names, place)];
  return names.length > 0 ? readList(names, place, readName) : fail(`${place} may not be empty.`);
}

export function readName(name: unknown, place: string): string {
  return readString(name, place) || fail(`${place} may not be empty.`);
}

export function nameRule(rule: Rule, index: number): string {
  const role = rule.role ? ` in role ${rule.role}` : '';
  return `rule ${index + 1} (${rule.effect} ${rule.actions.join('/')} ${rule.subjects.join('/')}${role})`;
}
