import type { Clause } from '../ability/clause.js';
import { NEVER, type Condition } from '../ability/conditions/condition.js';
import { isCaslAbility } from '../ability/foreign/casl.js';
import type { Check } from '../plan/plan.js';
import { checkInWords } from './audited.js';
import type { Code } from './demand.js';

/** The records that the clauses permit, unsimplified: it reads what `can` reads, in that order. */
export function speltOut(clauses: readonly Clause[], ability: unknown, check: Check): Condition {
  let rest = NEVER;
  let run: Condition[] = [];
  for (const [index, { allowed, condition, rule, index: place = -1 }] of [
    ...clauses.entries(),
  ].reverse()) {
    const own: Condition | Code =
      condition.kind === 'predicate'
        ? { ...condition, source: rule?.predicate ?? foreignSource(ability, check, place) }
        : condition;
    run.push(allowed ? own : { kind: 'not', condition: own });
    // A run of one effect shares a node, to keep the tree shallow.
    if (clauses[index - 1]?.allowed === allowed) continue;
    rest = { kind: allowed ? 'or' : 'and', conditions: [...run.reverse(), rest] };
    run = [];
  }
  return rest;
}

function foreignSource(ability: unknown, check: Check, place: number): unknown {
  // A custom ability is one function, which may answer each question in another way.
  return isCaslAbility(ability) ? ability.rules[place]?.conditions : checkInWords(check);
}
