import { ALWAYS, NEVER, type Condition } from '../../ability/conditions/condition.js';
import type { Code } from '../demand.js';

/** The most that the condition can match, whatever its code answers. */
export function atMost(condition: Condition): Condition {
  return replaceCode(condition, (_, isNegated) => (isNegated ? NEVER : ALWAYS));
}

/** What the condition matches for certain, whatever its code answers. */
export function atLeast(condition: Condition): Condition {
  return replaceCode(condition, (_, isNegated) => (isNegated ? ALWAYS : NEVER));
}

/** The condition, if code with the same source always gave the same answer. */
export function bySource(condition: Condition): Condition {
  return replaceCode(condition, ({ source }) => ({
    kind: 'equals',
    property: `\0${String(source)}`,
    value: true,
  }));
}

export function replaceCode(
  condition: Condition,
  replace: (code: Code, isNegated: boolean) => Condition,
  isNegated = false,
): Condition {
  if (condition.kind === 'predicate') return replace(condition, isNegated);
  if ('conditions' in condition) {
    const conditions = condition.conditions.map((part) => replaceCode(part, replace, isNegated));
    return { ...condition, conditions };
  }
  if (!('condition' in condition)) return condition;
  const flips = condition.kind === 'not';
  return {
    ...condition,
    condition: replaceCode(condition.condition, replace, isNegated !== flips),
  };
}
