import { ownRulebook } from '../ability/ability.js';
import { isCaslAbility } from '../ability/foreign/casl.js';
import type { Rule } from '../ability/rule.js';

/** Of a CASL rule, only its names. A custom ability has no rules to read. */
export function rulesOf(ability: unknown): readonly Rule[] {
  if (!isCaslAbility(ability)) return ownRulebook(ability)?.definition.rules ?? [];
  const names = (value: unknown): string[] => [value].flat().map(String);
  return ability.rules.map((rule) => ({
    effect: rule.inverted ? 'cannot' : 'can',
    actions: names('action' in rule ? rule.action : []),
    subjects: names(rule.subject ?? 'all'),
    attributes: names(rule.fields ?? []),
  }));
}
