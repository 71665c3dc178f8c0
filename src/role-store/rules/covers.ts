import { ALWAYS, type Condition } from '../../ability/conditions/condition.js';
import { parseConditions } from '../../ability/conditions/parse.js';
import { actionsCovering, subjectsCovering } from '../../ability/definition.js';
import type { Rule } from '../../ability/rule.js';
import type { Settings } from '../../policies/settings.js';
import { implies } from './implies.js';
import { canonicalJSON, type CheckedRule } from './stored-rule.js';

/** Which questions and records a rule speaks to, made ready for comparing. */
export interface Reach {
  readonly pattern: Rule;
  /** For each of its actions and subjects, the names that would cover it. */
  readonly actions: readonly ReadonlySet<string>[];
  readonly subjects: readonly ReadonlySet<string>[];
  readonly condition: Condition;
  readonly filters: readonly string[];
}

export function reachOf({ json, pattern }: CheckedRule, { aliases, inherits }: Settings): Reach {
  return {
    pattern,
    actions: pattern.actions.map((action) => actionsCovering(action, aliases).add('manage')),
    subjects: pattern.subjects.map((subject) => subjectsCovering(subject, inherits).add('all')),
    condition: pattern.conditions ? parseConditions(pattern.conditions, opaqueCan) : ALWAYS,
    filters: Object.entries(json.filters ?? {}).map(canonicalJSON),
  };
}

/** What `$can` permits depends on the user's other roles, so it implies only itself. */
function opaqueCan(action: string, subject: string): Condition {
  return { kind: 'equals', property: '$can', value: JSON.stringify([action, subject]) };
}

/** Whether `wide` matches wherever `narrow` does. */
export function covers(wide: Reach, narrow: Reach): boolean {
  const { actions, subjects } = wide.pattern;
  return (
    narrow.subjects.every((names) => subjects.some((subject) => names.has(subject))) &&
    narrow.actions.every((names) => actions.some((action) => names.has(action))) &&
    coversAttributes(wide.pattern, narrow.pattern) &&
    wide.filters.every((call) => narrow.filters.includes(call)) &&
    implies(narrow.condition, wide.condition)
  );
}

function coversAttributes(wide: Rule, narrow: Rule): boolean {
  const listed = wide.attributes;
  if (!listed) return true;
  // A `can` with attributes also permits the record itself, which a `cannot` with them leaves alone.
  if (wide.effect === 'cannot' && narrow.effect === 'can') return false;
  return narrow.attributes?.every((attribute) => listed.includes(attribute)) ?? false;
}
