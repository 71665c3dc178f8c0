import { isPromise, type MaybePromise } from '../support/maybe-promise.js';
import type { Fields } from '../support/values.js';
import { and, NEVER, named, not, or, type Condition } from './conditions/condition.js';
import type { Matcher } from './conditions/match.js';
import type { Rule } from './rule.js';

export interface Verdict {
  readonly allowed: boolean;
  readonly rule: Rule | undefined;
}

/**
 * A rule made ready for one action and subject. It is also the verdict when it matches.
 * Lists of clauses are in order of rank: the first match decides.
 */
export interface Clause extends Verdict {
  readonly name: () => string;
  readonly condition: Condition;
  readonly matches: Matcher;
  /** The rule's place among all of the ability's, if it has rules. */
  readonly index?: number;
  /** It denies only this path within the attribute that was asked about. */
  readonly part?: readonly string[] | undefined;
  /** Another library's rule reads a relation, which `condition` does not show. */
  readonly hidesRelation?: boolean;
}

export const NO_MATCH: Verdict = Object.freeze({ allowed: false, rule: undefined });

/** `onPromise` lets a synchronous caller stop, before any later rule runs. */
export function decide(
  clauses: readonly Clause[],
  record: Fields,
  onPromise?: (clause: Clause, promise: unknown) => never,
): MaybePromise<Verdict> {
  for (let index = 0; index < clauses.length; index++) {
    const clause = clauses[index] as Clause;
    const matched = clause.matches(record);
    if (!matched) continue;
    if (!isPromise(matched)) return clause;
    onPromise?.(clause, matched);
    return decideLater(matched, clauses, record, index);
  }
  return NO_MATCH;
}

// Apart from `decide`, so that its loop allocates no closure.
async function decideLater(
  matched: PromiseLike<unknown>,
  clauses: readonly Clause[],
  record: Fields,
  index: number,
): Promise<Verdict> {
  return (await matched) ? (clauses[index] as Clause) : decide(clauses.slice(index + 1), record);
}

export function decideForSome(clauses: readonly Clause[]): Verdict {
  return clauses.find((clause) => clause.allowed || clause.condition.kind === 'always') ?? NO_MATCH;
}

export function decideForAll(clauses: readonly Clause[]): Verdict {
  return (
    clauses.find((clause) => !clause.allowed || clause.condition.kind === 'always') ?? NO_MATCH
  );
}

/** The records that the clauses permit. A run of one effect shares a node, to keep the tree shallow. */
export function permittedBy(clauses: readonly Clause[]): Condition {
  let permitted = NEVER;
  let run: Condition[] = [];
  for (let index = clauses.length - 1; index >= 0; index--) {
    const { allowed, name, condition } = clauses[index] as Clause;
    run.push(named(name(), condition));
    if (clauses[index - 1]?.allowed === allowed) continue;
    permitted = allowed ? or([permitted, ...run]) : and([permitted, ...run.map(not)]);
    run = [];
  }
  return permitted;
}
