/** A value that a property can be compared with. An object needs `equals()`. */
export type Comparable = string | number | bigint | boolean | Date | Equatable | null;

export interface Equatable {
  equals(other: never): boolean;
}

/**
 * A parsed condition. Logic has two values, so `not` is an exact complement, nulls included.
 *
 * @example
 * ability.accessibleBy('read', 'Post');
 * // { kind: 'rule', name: 'rule 1 (can read Post)',
 * //   condition: { kind: 'equals', property: 'published', value: true } }
 */
export type Condition =
  | { readonly kind: 'always' }
  | { readonly kind: 'never' }
  | { readonly kind: 'and' | 'or'; readonly conditions: readonly Condition[] }
  | { readonly kind: 'not'; readonly condition: Condition }
  /** Means the same as its condition; the name is for error messages. */
  | { readonly kind: 'rule'; readonly name: string; readonly condition: Condition }
  | { readonly kind: 'predicate'; readonly test: (record: object) => unknown }
  | PropertyCondition;

export type PropertyCondition =
  | { readonly kind: 'equals' | Order; readonly property: string; readonly value: Comparable }
  | { readonly kind: 'in'; readonly property: string; readonly values: readonly Comparable[] }
  /** The property is a list, and an element equals one of `values`. Null holds nothing. */
  | { readonly kind: 'has'; readonly property: string; readonly values: readonly Comparable[] }
  /** The property is text that begins with exactly this. Null begins with nothing. */
  | { readonly kind: 'startsWith'; readonly property: string; readonly value: string }
  /** The related record matches; for a to-many relation, some element does. */
  | {
      readonly kind: 'relation';
      readonly property: string;
      readonly condition: Condition;
      /** It was restated from a rule that matches only in a list. */
      readonly needsMany?: boolean;
    };

export type Order = 'lt' | 'lte' | 'gt' | 'gte';

export const ALWAYS: Condition = Object.freeze({ kind: 'always' });
export const NEVER: Condition = Object.freeze({ kind: 'never' });

export function and(conditions: readonly Condition[]): Condition {
  return combine('and', conditions, ALWAYS, NEVER);
}

export function or(conditions: readonly Condition[]): Condition {
  return combine('or', conditions, NEVER, ALWAYS);
}

export function not(condition: Condition): Condition {
  if (condition.kind === 'always') return NEVER;
  if (condition.kind === 'never') return ALWAYS;
  return condition.kind === 'not' ? condition.condition : { kind: 'not', condition };
}

export function named(name: string, condition: Condition): Condition {
  if (condition.kind === 'always' || condition.kind === 'never') return condition;
  return { kind: 'rule', name, condition };
}

function combine(
  kind: 'and' | 'or',
  parts: readonly Condition[],
  neutral: Condition,
  decisive: Condition,
): Condition {
  const conditions: Condition[] = [];
  for (const part of parts) {
    if (part.kind === decisive.kind) return decisive;
    if (part.kind !== neutral.kind) conditions.push(part);
  }
  return conditions.length > 1 ? { kind, conditions } : (conditions[0] ?? neutral);
}

/** The parts of a condition that read the record itself, without entering its relations. */
export function propertyConditions(
  condition: Condition,
  found: PropertyCondition[] = [],
): PropertyCondition[] {
  if ('property' in condition) found.push(condition);
  else if ('condition' in condition) propertyConditions(condition.condition, found);
  else if ('conditions' in condition)
    for (const part of condition.conditions) propertyConditions(part, found);
  return found;
}

/** The names of the properties that these conditions read, sorted. */
export function propertiesOf(conditions: readonly Condition[]): string[] {
  const parts = propertyConditions({ kind: 'and', conditions });
  return [...new Set(parts.map(({ property }) => property))].sort();
}

export function hasPredicate(condition: Condition): boolean {
  if ('conditions' in condition) return condition.conditions.some(hasPredicate);
  return 'condition' in condition
    ? hasPredicate(condition.condition)
    : condition.kind === 'predicate';
}
