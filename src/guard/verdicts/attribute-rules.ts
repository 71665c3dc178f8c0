import type { Clause } from '../../ability/clause.js';
import { ALWAYS } from '../../ability/conditions/condition.js';
import type { AttributeRule } from '../../plan/plan.js';
import { andThen, findInTurn } from '../../support/maybe-promise.js';
import { fail } from '../../support/values.js';
import type { Call } from '../request/call.js';
import type { OpenRule } from '../request/session.js';
import { judge, judgeInTurn, type Objection } from './judge.js';
import { selectsPart } from './selects-part.js';

/** The checks that a field owes to its parent's type. */
export function obeyAttributeRules(call: Call): Objection {
  const { session, parent } = call;
  const { attributeRules } = call.field;
  if (attributeRules.length === 0) return undefined;
  if (session.isOpen) return obeyOpenRules(call, session.openRules(attributeRules));
  // There is no ability, which each check must raise or report.
  const checks = attributeRules.map(({ check }) => check);
  return judgeInTurn(call, 'field', checks, parent);
}

function obeyOpenRules(call: Call, rules: readonly OpenRule[]): Objection {
  const only = rules.length === 1 ? rules[0] : undefined;
  return only ? obey(only, call) : findInTurn(rules, obey, call);
}

function obey({ check, clauses }: OpenRule, call: Call): Objection {
  const asked = clauses.some(isForPart)
    ? clauses.flatMap((each) => forSelection(each, call))
    : clauses;
  return judge(call, 'field', check, call.parent, () => asked);
}

function isForPart({ part }: Clause): boolean {
  return part !== undefined;
}

/** The guard cannot take one part out of a value, so a request may have the rest, or nothing. */
function forSelection(clause: Clause, { info, field }: Call): Clause[] {
  if (!clause.part) return [clause];
  if (!selectsPart(info, clause.part)) return [];
  return [
    failing(
      clause,
      `Cannot withhold "${clause.part.join('.')}" from ${field.plan.coordinate} for ${clause.name()}. ` +
        "Guard the field's own type and write the rule for that, or deny the whole field.",
    ),
  ];
}

/** Fields that `attributeRules` leaves out check nothing, so their object must not need them to. */
export function assertNothingUnlisted(
  call: Call,
  unlisted: readonly AttributeRule[],
  record: unknown,
): Objection {
  const { session } = call;
  const open = session.isOpen ? session.openRules(unlisted) : [];
  if (open.length === 0) return undefined;
  return findInTurn(open, ({ check, given, clauses }) => {
    const refusing = (clause: Clause, cause: string): Clause =>
      failing(
        clause,
        `${check.subject}.${check.attribute ?? ''} ${cause} ${clause.name()}, ` +
          `but options.attributeRules does not list it. Add it to attributeRules.${check.subject}.`,
      );
    return judge(call, 'field', check, record, () => [
      ...clauses.map((each) => (each.allowed ? each : refusing(each, 'is denied by'))),
      ...session
        .clauses(given)
        .filter(({ allowed }) => allowed)
        .map((each) => refusing(each, 'is left out of')),
      refusing(NO_RULE, 'is permitted by'),
    ]);
  });
}

const NO_RULE: Clause = Object.freeze({
  allowed: false,
  rule: undefined,
  name: () => 'no rule',
  condition: ALWAYS,
  matches: () => true,
});

function failing(clause: Clause, message: string): Clause {
  return {
    ...clause,
    matches: (record) => andThen(clause.matches(record), (matched) => matched && fail(message)),
  };
}
