import { fail } from '../support/values.js';
import { permittedBy, type Clause } from './clause.js';
import type { Condition } from './conditions/condition.js';
import { compile } from './conditions/match.js';
import { parseConditions } from './conditions/parse.js';
import { MAX_DEPTH } from './conditions/syntax.js';
import { actionsCovering, subjectsCovering, type Definition } from './definition.js';
import { nameRule, type Question, type Rule } from './rule.js';

// Each `$can` becomes a copy of the rules that it asks, so a few levels could multiply without end.
const MAX_REACHED = 1000;

/** The rules whose `$can` led here, and a count of all that the first of them has reached. */
interface Trail {
  readonly names: readonly string[];
  readonly reached: { count: number };
}

/** Compiles the rules for an action and a subject, highest rank first. */
export function clausesFor(
  definition: Definition,
  action: string,
  subject: string,
  trail?: Trail,
): Clause[] {
  const { rules, aliases, inherits } = definition;
  const actions = [...actionsCovering(action, aliases), 'manage'];
  const subjects = [...subjectsCovering(subject, inherits), 'all'];
  const clauses: Clause[] = [];
  for (let index = rules.length - 1; index >= 0; index--) {
    const rule = rules[index] as Rule;
    if (!namesAny(rule.subjects, subjects) || !namesAny(rule.actions, actions)) continue;
    // `$can` asks with no attribute.
    if (trail && rule.attributes && rule.effect === 'cannot') continue;
    clauses.push(clauseOf(definition, rule, index, { action, subject }, trail));
  }
  return clauses;
}

function namesAny(names: readonly string[], wanted: readonly string[]): boolean {
  for (const name of names) for (const each of wanted) if (name === each) return true;
  return false;
}

export function clauseOf(
  definition: Definition,
  rule: Rule,
  index: number,
  question: Question,
  from?: Trail,
): Clause {
  const { conditions = {}, predicate } = rule;
  const name = (): string => nameRule(rule, index);
  let trail = from && follow(from, name(), rule);
  const condition: Condition = predicate
    ? { kind: 'predicate', test: (record) => predicate(record, Object.freeze(question)) }
    : parseConditions(conditions, (action, subject) => {
        trail ??= { names: [name()], reached: { count: 0 } };
        return permittedBy(clausesFor(definition, action, subject, trail));
      });
  const matches = compile(condition, {
    name,
    missingIsNull: definition.missingAttributes === 'null',
  });
  return { allowed: rule.effect === 'can', rule, index, name, condition, matches };
}

function follow({ names, reached }: Trail, name: string, { predicate }: Rule): Trail {
  const trail = { names: [...names, name], reached };
  const refuse = (problem: string): never =>
    fail(`Cannot check $can from ${trail.names.join(' to ')}: it ${problem}. Use conditions.`);
  if (predicate) refuse('reaches a predicate');
  if (names.includes(name)) refuse('forms a circle');
  if (++reached.count > MAX_REACHED || names.length > MAX_DEPTH) {
    refuse(`reaches more than ${MAX_REACHED} rules or ${MAX_DEPTH} levels`);
  }
  return trail;
}
