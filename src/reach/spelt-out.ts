import type { Clause } from '../ability/clause.js';
import { hasPredicate, NEVER, type Condition } from '../ability/conditions/condition.js';
import { isCaslAbility } from '../ability/foreign/casl.js';
import { isCustomAbility } from '../ability/foreign/custom.js';
import type { Check } from '../plan/plan.js';
import { checkInWords } from './audited.js';
import { replaceCode } from './compare/code.js';
import type { Code } from './demand.js';
import { rulesOf } from './rules-of.js';

/** The records that the clauses permit, unsimplified: it reads what `can` reads, in that order. */
export function speltOut(clauses: readonly Clause[], ability: unknown, check: Check): Condition {
  let rest = NEVER;
  let run: Condition[] = [];
  for (const [index, { allowed, condition, rule, index: place = -1 }] of [
    ...clauses.entries(),
  ].reverse()) {
    const own =
      condition.kind === 'predicate'
        ? withSource(condition, rule?.predicate ?? foreignSource(ability, check, place))
        : withInnerSources(condition, ability);
    run.push(allowed ? own : { kind: 'not', condition: own });
    // A run of one effect shares a node, to keep the tree shallow.
    if (clauses[index - 1]?.allowed === allowed) continue;
    rest = { kind: allowed ? 'or' : 'and', conditions: [...run.reverse(), rest] };
    run = [];
  }
  return rest;
}

function withSource(code: Code, source: unknown): Code {
  return { ...code, source };
}

function foreignSource(ability: unknown, check: Check, place: number): unknown {
  if (isCaslAbility(ability)) return ability.rules[place]?.conditions;
  // A custom ability is one function, which may answer each question in another way.
  return [checkInWords(check), isCustomAbility(ability) && ability.can];
}

/** A `cannot` for a pattern or a path takes in later rules, and does not say whose code is whose. */
function withInnerSources(condition: Condition, ability: unknown): Condition {
  if (!hasPredicate(condition)) return condition;
  const all = isCaslAbility(ability)
    ? ability.rules.map(({ conditions }) => conditions)
    : rulesOf(ability).flatMap(({ predicate }) => predicate ?? []);
  let count = 0;
  return replaceCode(condition, (code) => withSource(code, [count++, all]));
}
