import { isObject, isPlainObject } from '../../support/values.js';
import type { Clause } from '../clause.js';
import { ALWAYS, type Condition } from '../conditions/condition.js';
import { nameRule, type Rule } from '../rule.js';
import type { Authority } from './authority.js';
import { readsNested, translateCasl } from './casl-conditions.js';
import { withLooseRules } from './loose-rules.js';

// The part of CASL that is read here, so that it need not be a dependency.
interface CaslRule {
  readonly action: string | string[];
  readonly subject?: string | string[];
  readonly inverted: boolean;
  readonly conditions?: unknown;
  readonly fields?: string[];
  readonly reason?: string;
  readonly priority: number;
  readonly ast?: unknown;
  matchesConditions(record: object): unknown;
}

export interface CaslAbility {
  readonly rules: readonly {
    readonly subject?: unknown;
    readonly inverted?: boolean;
    readonly fields?: string | string[];
    readonly conditions?: unknown;
  }[];
  /** Whatever fields they list. */
  possibleRulesFor(action: string, subject: string): readonly CaslRule[];
  rulesFor(action: string, subject: string, field?: string): readonly CaslRule[];
}

export function isCaslAbility(value: unknown): value is CaslAbility {
  return isObject(value) && typeof value.rulesFor === 'function' && Array.isArray(value.rules);
}

/** Reads CASL's rules by subject name, so that no record needs a tag. Its matcher judges them. */
export function caslClauses(ability: CaslAbility): Authority['clauses'] {
  // A lookup by name would miss such a rule, and missing a `cannot` grants access.
  if (
    ability.rules.some(({ subject }) => [subject].flat().some((each) => typeof each === 'function'))
  ) {
    throw new TypeError(
      "A CASL rule has a class as its subject. Use the name, as in can('read', 'Post').",
    );
  }
  const clauses = new Map<CaslRule, Clause>();
  const byName: Authority['clauses'] = (action, subject, attribute) =>
    ability.rulesFor(action, subject, attribute).map((caslRule) => {
      const clause =
        clauses.get(caslRule) ?? toClause(caslRule, ability.rules.length - 1 - caslRule.priority);
      clauses.set(caslRule, clause);
      return clause;
    });
  const rules = ability.rules.map(({ inverted, subject = 'all', fields }) => ({
    effect: inverted ? ('cannot' as const) : ('can' as const),
    subjects: [subject].flat().map(String),
    attributes: fields ? [fields].flat() : undefined,
  }));
  return withLooseRules(byName, rules, (subject) => [subject]);
}

function toClause(caslRule: CaslRule, index: number): Clause {
  const { action, subject = 'all', inverted, conditions, fields, reason } = caslRule;
  const rule: Rule = {
    effect: inverted ? 'cannot' : 'can',
    actions: [action].flat(),
    subjects: [subject].flat(),
    ...(fields && { attributes: fields }),
    ...(isPlainObject(conditions) && { conditions }),
    ...(reason && { reason }),
  };
  const matches = (record: object): unknown => caslRule.matchesConditions(record);
  const condition: Condition = conditions ? translateCasl(caslRule.ast, matches) : ALWAYS;
  const name = (): string => nameRule(rule, index);
  return {
    allowed: !inverted,
    rule,
    index,
    name,
    condition,
    matches,
    hidesRelation: readsNested(caslRule.ast),
  };
}
