import { runSteps } from '../../support/steps.js';
import type { Fields } from '../../support/values.js';
import { startCall, type Call } from '../request/call.js';
import { scopeAbove } from '../request/hand-down.js';
import { plainlyPermit } from '../request/plain-rules.js';
import type { GuardedField, Resolver } from '../request/runtime.js';
import type { OpenRule } from '../request/session.js';
import { clearedNode } from '../results/edges.js';
import { runField } from './run-field.js';
import { isSimpleField, runSimpleField } from './run-simple-field.js';
import { unchecked } from './unchecked.js';

/** The resolver that takes the field's place. It does no more than the field's plan asks. */
export function wrapResolver(field: GuardedField): Resolver {
  const { plan, guardsResult, needsAbility } = field;
  const isPlain =
    !guardsResult && plan.inConnection !== 'link' && (plan.operation ?? 'query') === 'query';
  if (isPlain && !needsAbility) return unchecked(field);
  const isOfRecord = !plan.operation && plan.result?.shape !== 'connection';
  const hasOnlyAttributeRules =
    isPlain && isOfRecord && isSimpleField(field) && plan.requirements.length === 0;
  return hasOnlyAttributeRules ? unlessNoRuleIsOpen(field) : withChecks(field);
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
    const scope = inConnection === 'link' ? scopeAbove(session, info) : undefined;
    if (scope?.nodes && info.fieldName === 'node') {
      // The executor is told an abstract node's type by the node's own guard.
      const row = scope.cleared?.as.isAbstract ? undefined : clearedNode(field, parent, scope);
      if (row !== undefined) return row;
      if (scope.nodes.has(parent)) return scope.nodes.get(parent);
    }
    return run(startCall(field, session, parent, args, info, scope));
  };
}

/** Most fields of a guarded type are named by no attribute rule, and pass at once. */
function unlessNoRuleIsOpen(field: GuardedField): Resolver {
  const { sessions } = field.runtime;
  const resolve = unchecked(field);
  // A number, not the session, so that the schema keeps nothing of a request alive.
  let passingSession = 0;

  return (parent, args: Fields, context, info) => {
    const session = sessions.get(context, info);
    if (session.id === passingSession) return resolve(parent, args, context, info);
    const open = session.isOpen ? session.openRules(field.attributeRules) : undefined;
    if (open?.length === 0) passingSession = session.id;
    const mayBeShaped = field.hasDelegatedParent || session.execution.delegated;
    return open && (open.length === 0 || (!mayBeShaped && allPermit(open, parent)))
      ? resolve(parent, args, context, info)
      : run(startCall(field, session, parent, args, info));
  };
}

function allPermit(rules: readonly OpenRule[], record: unknown): boolean {
  for (const { isPlain, clauses } of rules)
    if (!isPlain || !plainlyPermit(clauses, record)) return false;
  return true;
}

function run(call: Call): unknown {
  return isSimpleField(call.field) ? runSimpleField(call) : runSteps(runField(call));
}
