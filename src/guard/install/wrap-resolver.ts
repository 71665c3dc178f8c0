import { andThen, type MaybePromise } from '../../support/maybe-promise.js';
import { runSteps } from '../../support/steps.js';
import type { Fields } from '../../support/values.js';
import { startCall, type Call } from '../request/call.js';
import { scopeAbove } from '../request/hand-down.js';
import type { GuardedField, Resolver } from '../request/runtime.js';
import { obeyOpenRules } from '../verdicts/attribute-rules.js';
import type { Objection } from '../verdicts/judge.js';
import { deliver, runField } from './run-field.js';
import { unchecked } from './unchecked.js';

/** The resolver that takes the field's place. It does no more than the field's plan asks. */
export function wrapResolver(field: GuardedField): Resolver {
  const { plan, guardsResult, needsAbility } = field;
  const isPlain =
    !guardsResult && plan.inConnection !== 'link' && (plan.operation ?? 'query') === 'query';
  if (isPlain && !needsAbility) return unchecked(field);
  const hasOnlyAttributeRules =
    isPlain && !plan.input && !plan.hint && plan.requirements.length === 0;
  return hasOnlyAttributeRules ? withAttributeRules(field) : withChecks(field);
}

function withChecks(field: GuardedField): Resolver {
  const { sessions } = field.runtime;
  const { coordinate, operation, inConnection } = field.plan;

  return (parent, args: Fields, context, info) => {
    const session =
      operation === 'mutation' ? sessions.renew(context, info) : sessions.get(context, info);
    // An event's value and an edge's node have been through `runAhead` already.
    const { event } = session.execution;
    if (event?.coordinate === coordinate && !info.path.prev) return event.result;
    const scope = inConnection === 'link' ? scopeAbove(field.runtime, session, info) : undefined;
    if (scope?.nodes?.has(parent) && info.fieldName === 'node') return scope.nodes.get(parent);
    return runSteps(runField(startCall(field, session, parent, args, info, scope)));
  };
}

/** `runField`, cut down for most fields of every row. Mostly no rule is open, and they pass at once. */
function withAttributeRules(field: GuardedField): Resolver {
  const { sessions } = field.runtime;
  const resolve = unchecked(field);
  // A number, not the session, so that the schema keeps nothing of a request alive.
  let passingSession = 0;

  return (parent, args: Fields, context, info) => {
    const session = sessions.get(context, info);
    if (session.id === passingSession) return resolve(parent, args, context, info);
    const call = startCall(field, session, parent, args, info);
    if (!session.isOpen) return runSteps(runField(call));
    const open = session.openRules(field.attributeRules);
    if (open.length === 0) passingSession = session.id;
    const objection = obeyOpenRules(call, open);
    return objection
      ? afterObjection(objection, call, resolve)
      : resolve(parent, args, context, info);
  };
}

function afterObjection(
  objection: Objection,
  call: Call,
  resolve: Resolver,
): MaybePromise<unknown> {
  return andThen(objection, (refusal) =>
    refusal ? deliver(refusal, call) : resolve(call.parent, call.args, call.context, call.info),
  );
}
