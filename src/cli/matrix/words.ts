import { inspect } from 'node:util';
import type { Comparable, Condition } from '../../ability/conditions/condition.js';
import { isDate } from '../../support/values.js';

/** Every one of the lists must hold, and a list holds if any of its phrases does. */
export type Phrases = readonly (readonly string[])[];

interface Setting {
  readonly isNegated: boolean;
  readonly ruleName: string;
}

const COMPARISONS = { lt: 'less than', lte: 'at most', gt: 'more than', gte: 'at least' };

export function toPhrases(
  condition: Condition,
  setting: Setting = { isNegated: false, ruleName: 'a rule' },
): Phrases {
  const { isNegated } = setting;
  const is = isNegated ? 'is not' : 'is';
  switch (condition.kind) {
    case 'always':
    case 'never':
      return (condition.kind === 'always') === isNegated ? [['nothing']] : [];
    case 'rule':
      return toPhrases(condition.condition, { isNegated, ruleName: condition.name });
    case 'not':
      return toPhrases(condition.condition, { ...setting, isNegated: !isNegated });
    case 'and':
    case 'or': {
      const parts = condition.conditions.map((part) => toPhrases(part, setting));
      if ((condition.kind === 'and') !== isNegated) return parts.flat();
      return [[...new Set(parts.flatMap(asAlternatives))]];
    }
    case 'predicate':
      return [[`the code of ${setting.ruleName} ${isNegated ? 'does not match' : 'matches'}`]];
    case 'relation': {
      if (condition.condition.kind === 'never') return toPhrases(condition.condition, setting);
      const related = sentence(toPhrases(condition.condition));
      // A path reads better, but only one that is not negated can be taken in a single way.
      if (!isNegated && 'value' in condition.condition && condition.condition.value !== null)
        return [[`${condition.property}.${related}`]];
      const has = `has ${isNegated ? 'no ' : ''}${condition.property}`;
      return [[related ? `${has} (where ${related})` : has]];
    }
    case 'equals':
      return [[`${condition.property} ${is} ${show(condition.value)}`]];
    case 'in':
      return [[`${condition.property} ${is} one of [${condition.values.map(show).join(', ')}]`]];
    case 'has': {
      const values = condition.values.map(show).join(', ');
      const held = condition.values.length === 1 ? values : `any of [${values}]`;
      return [[`${condition.property} ${isNegated ? 'does not hold' : 'holds'} ${held}`]];
    }
    case 'startsWith': {
      const starts = isNegated ? 'does not start' : 'starts';
      return [[`${condition.property} ${starts} with ${show(condition.value)}`]];
    }
    default:
      return [
        [`${condition.property} ${is} ${COMPARISONS[condition.kind]} ${show(condition.value)}`],
      ];
  }
}

export function sentence(phrases: Phrases): string {
  const needed = withoutImplied(phrases);
  return needed
    .map((any) =>
      any.length > 1 && needed.length > 1 ? `(${any.join(' or ')})` : any.join(' or '),
    )
    .join(' and ');
}

function asAlternatives(phrases: Phrases): readonly string[] {
  const [first, ...others] = withoutImplied(phrases);
  return first && others.length === 0 ? first : [`(${sentence(phrases)})`];
}

/** "a and (a or b)" says no more than "a". */
function withoutImplied(phrases: Phrases): Phrases {
  const sets = phrases.map((any) => new Set(any));
  const implies = (one: readonly string[], index: number): boolean =>
    one.every((phrase) => sets[index]?.has(phrase));
  return phrases.filter(
    (any, index) =>
      !phrases.some(
        (other, at) => at !== index && implies(other, index) && (at < index || !implies(any, at)),
      ),
  );
}

function show(value: Comparable): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (isDate(value)) return value.toISOString();
  if (value === null || typeof value !== 'object') return String(value);
  // An id or a decimal of some library usually has a text of its own.
  const text = (value as { toString(): string }).toString();
  return text === '[object Object]' ? inspect(value, { breakLength: Infinity }) : text;
}
