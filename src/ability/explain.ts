import type { Clause, Verdict } from './clause.js';
import { propertiesOf } from './conditions/condition.js';
import type { Rule } from './rule.js';
import { snapshot } from './snapshot.js';

/**
 * Why a check came out as it did.
 *
 * @example
 * const { allowed, reason, skipped } = ability.explain('destroy', 'Post', post);
 */
export interface Explanation {
  readonly allowed: boolean;
  /** The deciding rule; `undefined` when none matched. */
  readonly rule: Rule | undefined;
  readonly reason: string | undefined;
  /** The rules for this action and subject that outrank it, highest first. */
  readonly skipped: readonly { readonly rule: Rule; readonly why: string }[];
  /** All of this in words, with no record data. */
  readonly message: string;
}

/** `all` holds every clause for the action and subject, `asked` those for the attribute. */
export function explainVerdict(
  verdict: Verdict,
  all: readonly Clause[],
  asked: readonly Clause[],
  hasRecord: boolean,
): Explanation {
  const { allowed, rule } = verdict;
  const reason = rule?.reason;
  const skipped: { rule: Rule; why: string }[] = [];
  const decider = all.find((clause) => clause === verdict);
  let message = decider
    ? `${allowed ? 'Allowed' : 'Denied'} by ${decider.name()}.`
    : 'Denied: no rule matches.';
  if (reason) message += ` ${reason}`;
  for (const clause of all) {
    if (clause === verdict) break;
    const why = whySkipped(clause, asked.includes(clause), hasRecord);
    if (clause.rule) skipped.push({ rule: clause.rule, why });
    message += `\n  Skipped ${clause.name()}: ${why}.`;
  }
  return snapshot({ allowed, rule, reason, skipped, message });
}

function whySkipped({ condition }: Clause, isAsked: boolean, hasRecord: boolean): string {
  if (!isAsked) return 'it covers other attributes';
  if (!hasRecord) return 'it covers only some records';
  if (condition.kind === 'predicate') return 'the record fails its predicate';
  return `the record fails its conditions (${propertiesOf([condition]).join(', ')})`;
}
