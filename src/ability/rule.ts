import { readConditions, reject } from './conditions/read.js';
import type { MaybePromise } from './maybe-promise.js';
import { isList, type Fields } from './values.js';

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
export function readRule(effect: Rule['effect'], args: readonly unknown[]): DraftRule {
  const rule: DraftRule = {
    effect,
    actions: readNames(args[0], 'actions'),
    subjects: readNames(args[1], 'subjects'),
  };
  let next = 2;
  if (typeof args[next] === 'string' || isList(args[next])) {
    rule.attributes = readNames(args[next++], 'attributes');
  }
  if (next < args.length) {
    const conditions = args[next++];
    if (typeof conditions === 'function') rule.predicate = conditions as Rule['predicate'];
    else rule.conditions = readConditions(conditions);
  }
  if (next < args.length) {
    throw new TypeError(
      'too many arguments. The order is actions, subjects, attributes, conditions.',
    );
  }
  return rule;
}

export function readNames(names: unknown, place: string): string[] {
  if (typeof names === 'string' && names !== '') return [names];
  if (names === '' || (isList(names) && (names.length === 0 || names.includes('')))) {
    throw new TypeError(`${place} may not be empty.`);
  }
  if (!isList(names)) return reject(place, 'a string or a list of strings', names);
  return Array.from(names, (name) =>
    typeof name === 'string' ? name : reject(`each of ${place}`, 'a string', name),
  );
}

export function nameRule(rule: Rule, index: number): string {
  const role = rule.role === undefined ? '' : ` in role ${rule.role}`;
  return `rule ${index + 1} (${rule.effect} ${rule.actions.join('/')} ${rule.subjects.join('/')}${role})`;
}

/** Says where a mistake in a definition was made. */
export function locate(error: unknown, place: string): unknown {
  return error instanceof TypeError ? new TypeError(`Invalid ${place}: ${error.message}`) : error;
}
