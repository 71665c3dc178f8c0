import { isList, type Fields } from '../../support/values.js';
import { and, not, or, type Comparable, type Condition } from './condition.js';
import { isComparison, isNested } from './syntax.js';

/** Gives the condition that `{ $can: [action, subject] }` stands for. */
export type Expand = (action: string, subject: string) => Condition;

/** Builds the tree. It trusts its input's shape, which `readConditions` has validated. */
export function parseConditions(conditions: Fields, expand: Expand, property = ''): Condition {
  return and(
    Object.keys(conditions).map((key) => parseEntry(key, conditions[key], expand, property)),
  );
}

function parseEntry(key: string, value: unknown, expand: Expand, property: string): Condition {
  switch (key) {
    case '$and':
    case '$or':
      return (key === '$and' ? and : or)(
        (value as Fields[]).map((part) => parseConditions(part, expand, property)),
      );
    case '$not':
      return not(parseConditions(value as Fields, expand, property));
    case '$can':
      return expand(...(value as [string, string]));
    case '$eq':
      return { kind: 'equals', property, value: value as Comparable };
    case '$ne':
      return not(parseEntry('$eq', value, expand, property));
    case '$in':
      return { kind: 'in', property, values: value as Comparable[] };
    case '$nin':
      return not(parseEntry('$in', value, expand, property));
    case '$has':
      return { kind: 'has', property, values: (isList(value) ? value : [value]) as Comparable[] };
  }
  // The remaining operators are named as their nodes are.
  if (key[0] === '$') return { kind: key.slice(1), property, value } as Condition;
  if (!isNested(value)) return parseEntry(isList(value) ? '$in' : '$eq', value, expand, key);
  if (isComparison(value)) return parseConditions(value, expand, key);
  return { kind: 'relation', property: key, condition: parseConditions(value, expand) };
}
