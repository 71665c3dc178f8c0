import type { AttributeRule, Plan } from '../../plan/plan.js';
import type { CanCanOptions } from './options.js';

/** Whether a field obeys this rule itself. Without `attributeRules`, every one does. */
export function isListed({ attributeRules }: CanCanOptions, { check }: AttributeRule): boolean {
  const { subject, attribute = '' } = check;
  if (!attributeRules) return true;
  return Object.hasOwn(attributeRules, subject) && !!attributeRules[subject]?.includes(attribute);
}

/** By type, the rules that none of its fields obeys. */
export function unlistedRules(plan: Plan, options: CanCanOptions): Map<string, AttributeRule[]> {
  const byType = new Map<string, AttributeRule[]>();
  for (const { coordinate, attributeRules } of options.attributeRules ? plan.fields.values() : []) {
    const typeName = coordinate.slice(0, coordinate.indexOf('.'));
    const unlisted = attributeRules.filter((rule) => !isListed(options, rule));
    if (unlisted.length > 0) byType.set(typeName, [...(byType.get(typeName) ?? []), ...unlisted]);
  }
  return byType;
}
