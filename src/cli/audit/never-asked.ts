import { ownRulebook } from '../../ability/ability.js';
import { actionsCovering, subjectsCovering, type Definition } from '../../ability/definition.js';
import { isCaslAbility } from '../../ability/foreign/casl.js';
import type { Rule } from '../../ability/rule.js';
import type { Check } from '../../plan/plan.js';
import { ruleInWords, type Role } from '../../reach/role.js';
import { groupBy } from '../../support/collections.js';
import { isObject } from '../../support/values.js';
import type { Warning } from '../report.js';

/** The rules, or names in a rule, that no check of the plan can reach. */
export function neverAsked(checks: readonly Check[], roles: readonly Role[]): Warning[] {
  const found = roles.flatMap((role) =>
    unasked(checks, role).map((what) => ({ what, role: role.name })),
  );
  return [...groupBy(found, ({ what }) => what)].map(([what, holders]) => ({
    code: 'never-asked',
    message: `No directive asks about ${what}, held by ${[...new Set(holders.map(({ role }) => role))].join(', ')}.`,
  }));
}

function unasked(checks: readonly Check[], { ability }: Role): string[] {
  const rulebook = ownRulebook(ability);
  if (!rulebook) return unaskedInCasl(checks, ability);

  const { definition } = rulebook;
  const askers = new Map<Rule | undefined, Check[]>(definition.rules.map((rule) => [rule, []]));
  for (const check of checks) {
    for (const { rule } of rulebook.clauses(check.action, check.subject, check.attribute))
      askers.get(rule)?.push(check);
  }
  return definition.rules.flatMap((rule) => {
    const asking = askers.get(rule) ?? [];
    const whole = `the rule "${ruleInWords(rule)}"`;
    if (asking.length === 0) return [whole];
    return unaskedNames(definition, rule, asking).map((name) => `"${name}" in ${whole}`);
  });
}

/** A misspelt name in a list hides behind the others. */
function unaskedNames(definition: Definition, rule: Rule, asking: readonly Check[]): string[] {
  const missing = (
    names: readonly string[],
    covers: (check: Check, name: string) => boolean,
  ): string[] => names.filter((name) => !asking.some((check) => covers(check, name)));
  const { aliases, inherits } = definition;
  return [
    ...missing(rule.actions, ({ action }, name) =>
      actionsCovering(action, aliases).add('manage').has(name),
    ),
    ...missing(rule.subjects, ({ subject }, name) =>
      subjectsCovering(subject, inherits).add('all').has(name),
    ),
    ...missing(rule.attributes ?? [], ({ attribute }, name) => attribute === name),
  ];
}

/** Any other ability has no rules to read. */
function unaskedInCasl(checks: readonly Check[], ability: unknown): string[] {
  if (!isCaslAbility(ability)) return [];
  const asked = new Set(
    checks
      .flatMap(({ action, subject, attribute }) => ability.rulesFor(action, subject, attribute))
      .map(({ priority }) => ability.rules.length - 1 - priority),
  );
  return ability.rules.flatMap((rule: unknown, index) => {
    if (asked.has(index) || !isObject(rule)) return [];
    const { inverted, action, subject = 'all', fields = [] } = rule;
    const names = (value: unknown): string[] => [value].flat().map(String);
    const words = ruleInWords({
      effect: inverted ? 'cannot' : 'can',
      actions: names(action),
      subjects: names(subject),
      attributes: names(fields),
    });
    return [`the rule "${words}"`];
  });
}
