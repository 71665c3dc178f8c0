import type { Clause, Verdict } from './clause.js';
import { propertyConditions } from './conditions/condition.js';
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
  const skipped: { rule: Rule; why: string }[] = [];
  const lines: string[] = [];
  let outcome = 'Denied: no rule matches.';
  for (const clause of all) {
    if (clause === verdict) {
      outcome = `${clause.allowed ? 'Allowed' : 'Denied'} by ${clause.name()}.`;
      break;
    }
    const why = asked.includes(clause)
      ? whyUnmatched(clause, hasRecord)
      : `it covers only ${clause.rule?.attributes?.join(', ') ?? ''}`;
    if (clause.rule) skipped.push({ rule: clause.rule, why });
    lines.push(`\n  Skipped ${clause.name()}: ${why}.`);
  }
  const { allowed, rule } = verdict;
  const reason = rule?.reason;
  const message = outcome + (reason ? ` ${reason}` : '') + lines.join('');
  return snapshot({ allowed, rule, reason, skipped, message });
}

function whyUnmatched({ condition }: Clause, hasRecord: boolean): string {
  if (!hasRecord) return 'it denies only some records';
  if (condition.kind === 'predicate') return 'its predicate said no';
  const properties = new Set(propertyConditions(condition).map(({ property }) => property));
  return `the record fails its conditions on ${[...properties].join(', ') || 'every record'}`;
}
