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
  let outcome = 'Denied: no rule matches';
  let lines = '';
  for (const clause of all) {
    if (clause === verdict) {
      outcome = `${allowed ? 'Allowed' : 'Denied'} by ${clause.name()}`;
      break;
    }
    const why = whySkipped(clause, asked.includes(clause), hasRecord);
    if (clause.rule) skipped.push({ rule: clause.rule, why });
    lines += `\n  Skipped ${clause.name()}: ${why}.`;
  }
  const message = `${outcome}.${reason ? ` ${reason}` : ''}${lines}`;
  return snapshot({ allowed, rule, reason, skipped, message });
}

function whySkipped({ condition }: Clause, isAsked: boolean, hasRecord: boolean): string {
  if (!isAsked) return 'it covers other attributes';
  if (!hasRecord) return 'it covers only some records';
  if (condition.kind === 'predicate') return 'the record fails its predicate';
  return `the record fails its conditions (${propertiesOf([condition]).join(', ')})`;
}
