import type { GraphQLResolveInfo } from 'graphql';
import { andThen, isPromise, type MaybePromise } from '../../support/maybe-promise.js';
import { runSteps } from '../../support/steps.js';
import type { Fields } from '../../support/values.js';
import { startCall } from '../request/call.js';
import { isDelegatedResult, noteDelegated } from '../request/delegated.js';
import { scopeAbove } from '../request/hand-down.js';
import type { GuardedField, Resolver } from '../request/runtime.js';
import { refusalFrom } from '../verdicts/resolver-denial.js';
import { deliver, runField } from './run-field.js';

/** The resolver that takes the field's place. It does no more than the field's plan asks. */
export function wrapResolver(field: GuardedField): Resolver {
  const { plan, guardsResult, needsAbility } = field;
  const isPlain =
    !guardsResult && plan.inConnection !== 'link' && (plan.operation ?? 'query') === 'query';
  if (isPlain && !needsAbility) return resolveUnchecked.bind(undefined, field);
  const hasOnlyAttributeRules =
    isPlain && !plan.input && !plan.hint && plan.requirements.length === 0;
  return hasOnlyAttributeRules ? unlessUntouched(field) : withChecks(field);
}

function withChecks(field: GuardedField): Resolver {
  const { sessions } = field.runtime;
  const { coordinate, operation, inConnection } = field.plan;

  return (parent, args: Fields, context, info) => {
    const session =
      operation === 'mutation' ? sessions.renew(context, info) : sessions.get(context, info);
    const { event } = session.execution;
    if (event?.coordinate === coordinate && !info.path.prev) return event.result;
    const scope = inConnection === 'link' ? scopeAbove(field.runtime, session, info) : undefined;
    if (scope?.nodes?.has(parent) && info.fieldName === 'node') return scope.nodes.get(parent);
    return runSteps(runField(startCall(field, session, parent, args, info, scope)));
  };
}

/** Most fields of a guarded type are named by no attribute rule, and pass at once. */
function unlessUntouched(field: GuardedField): Resolver {
  const { sessions } = field.runtime;
  return (parent, args: Fields, context, info) => {
    const session = sessions.get(context, info);
    if (session.isOpen && session.openRules(field.attributeRules).length === 0)
      return resolveUnchecked(field, parent, args, context, info);
    return runSteps(runField(startCall(field, session, parent, args, info)));
  };
}

/** Any resolver may throw `AccessDenied`. */
function resolveUnchecked(
  field: GuardedField,
  parent: unknown,
  args: Fields,
  context: unknown,
  info: GraphQLResolveInfo,
): MaybePromise<unknown> {
  const { resolve } = field;
  try {
    const value = resolve(parent, args, context, info);
    if (isPromise(value)) return settleLater(value, field, parent, args, context, info);
    return field.plan.result ? noticeDelegation(value, field, context, info) : value;
  } catch (error) {
    return recover(error, field, parent, args, context, info);
  }
}

type Invocation = Parameters<typeof resolveUnchecked>;

function settleLater(promise: PromiseLike<unknown>, ...invocation: Invocation): Promise<unknown> {
  const [field, , , context, info] = invocation;
  return Promise.resolve(promise).then(
    field.plan.result && ((value) => noticeDelegation(value, field, context, info)),
    (error: unknown) => recover(error, ...invocation),
  );
}

/** What this field returns is not checked, but the objects within it may be. */
function noticeDelegation(
  value: unknown,
  { runtime }: GuardedField,
  context: unknown,
  info: GraphQLResolveInfo,
): unknown {
  if (isDelegatedResult(value)) noteDelegated(runtime.sessions.get(context, info).execution, value);
  return value;
}

function recover(
  error: unknown,
  ...[field, parent, args, context, info]: Invocation
): MaybePromise<unknown> {
  const call = startCall(field, field.runtime.sessions.get(context, info), parent, args, info);
  return andThen(refusalFrom(call, error), (refusal) => deliver(refusal, call));
}
