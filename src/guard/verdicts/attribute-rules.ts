import type { AttributeRule } from '../../plan/plan.js';
import { findInTurn } from '../../support/maybe-promise.js';
import type { Call } from '../request/call.js';
import { judge, type Objection } from './judge.js';

/** The checks that a field owes to its parent's type. */
export function obeyAttributeRules(call: Call): Objection {
  return findInTurn(call.field.plan.attributeRules, obey, call);
}

function obey(rule: AttributeRule, call: Call): Objection {
  const clauses = call.session.remainingClauses(rule);
  return clauses && judge(call, 'field', rule.check, call.parent, () => clauses);
}
