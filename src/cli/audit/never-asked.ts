import { ownRulebook } from '../../ability/ability.js';
import { actionsCovering, subjectsCovering, type Definition } from '../../ability/definition.js';
import { partsAimedAt } from '../../ability/foreign/loose-rules.js';
import type { Rule } from '../../ability/rule.js';
import type { Check } from '../../plan/plan.js';
import type { Audited } from '../../reach/audited.js';
import { ruleInWords, type Role } from '../../reach/role.js';
import { rulesOf } from '../../reach/rules-of.js';
import { groupBy } from '../../support/collections.js';
import type { Warning } from '../report.js';
import { askedChecks } from './asked-checks.js';
import { hasPart } from './has-part.js';

/** The rules, or names in a rule, that no check of the plan can reach. */
export function neverAsked(
  audited: Audited,
  checks: readonly Check[],
  roles: readonly Role[],
): Warning[] {
  const found = roles.flatMap((role) =>
    unasked(audited, checks, role).map((what) => ({ what, role: role.name })),
  );
  return [...groupBy(found, ({ what }) => what)].map(([what, holders]) => ({
    code: 'never-asked',
    message: `No directive asks about ${what}, held by ${[...new Set(holders.map(({ role }) => role))].join(', ')}.`,
  }));
}

function unasked(audited: Audited, checks: readonly Check[], role: Role): string[] {
  const definition = ownRulebook(role.ability)?.definition;
  const rules = rulesOf(role.ability);
  if (rules.length === 0) return [];
  const askers = rules.map((): Check[] => []);
  for (const check of askedChecks(audited, checks, role, rules)) {
    for (const { index = -1, part } of role.clauses(check))
      if (!part || hasPart(audited, check, part)) askers[index]?.push(check);
  }
  return rules.flatMap((rule, index) => {
    const asking = askers[index] ?? [];
    const whole = `the rule "${ruleInWords(rule)}"`;
    if (asking.length === 0) return [whole];
    const names = definition ? unaskedNames(audited, definition, rule, asking) : [];
    return names.map((name) => `"${name}" in ${whole}`);
  });
}

/** A misspelt name in a list hides behind the others. */
function unaskedNames(
  audited: Audited,
  definition: Definition,
  rule: Rule,
  asking: readonly Check[],
): string[] {
  const missing = (
    names: readonly string[],
    covers: (check: Check, name: string) => boolean,
  ): string[] => names.filter((name) => !asking.some((check) => covers(check, name)));
  const { aliases, inherits } = definition;
  const lineage = ({ subject }: Check): string[] => [...subjectsCovering(subject, inherits), 'all'];
  const aimsAt = (check: Check, subject: string, attribute: string | undefined): boolean =>
    rule.effect === 'cannot' &&
    partsAimedAt([subject, attribute], lineage(check), check.attribute).some((part) =>
      hasPart(audited, check, part),
    );
  return [
    ...missing(rule.actions, ({ action }, name) =>
      actionsCovering(action, aliases).add('manage').has(name),
    ),
    ...missing(
      rule.subjects,
      (check, name) =>
        lineage(check).includes(name) ||
        (rule.attributes ?? [undefined]).some((each) => aimsAt(check, name, each)),
    ),
    ...missing(
      rule.attributes ?? [],
      (check, name) =>
        check.attribute === name || rule.subjects.some((each) => aimsAt(check, each, name)),
    ),
  ];
}
