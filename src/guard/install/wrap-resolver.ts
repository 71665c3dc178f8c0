import { isNonNullType, type GraphQLResolveInfo } from 'graphql';
import { isPromise, later, type MaybePromise } from '../../support/maybe-promise.js';
import type { Fields } from '../../support/values.js';
import { startCall, type Call, type GuardedField } from '../request/call.js';
import type { Resolver } from '../request/runtime.js';
import { Carrier } from '../results/carrier.js';
import { deny } from '../verdicts/denial.js';
import { Refusal } from '../verdicts/refusal.js';
import { refusalFrom } from '../verdicts/resolver-denial.js';
import { runField } from './run-field.js';

/** The resolver that takes the field's place. It does no more than the field's plan asks. */
export function wrapResolver(field: GuardedField): Resolver {
  const { plan, guardsResult, needsAbility } = field;
  const isPlain = !guardsResult && !plan.inConnection && (plan.operation ?? 'query') === 'query';
  if (isPlain && !needsAbility) return resolveUnchecked.bind(undefined, field);
  const hasOnlyAttributeRules =
    isPlain && !plan.input && !plan.hint && plan.requirements.length === 0;
  return hasOnlyAttributeRules ? unlessUntouched(field) : withChecks(field);
}

function withChecks(field: GuardedField): Resolver {
  const { sessions } = field.runtime;
  const { coordinate, operation, inConnection } = field.plan;

  return (source, args: Fields, context, info) => {
    const cargo = Carrier.cargoOf(source);
    const session =
      operation === 'mutation' ? sessions.renew(context, info) : sessions.get(context, info);
    if (cargo?.resolved?.coordinate === coordinate) return cargo.resolved.result;
    const scope = inConnection === 'link' ? cargo?.scope : undefined;
    const call = startCall(
      field,
      session,
      cargo ? Carrier.unpack(source) : source,
      args,
      info,
      scope,
    );
    return deliver(runField(call), call);
  };
}

/** Most fields of a guarded type are named by no attribute rule, and pass at once. */
function unlessUntouched(field: GuardedField): Resolver {
  const { sessions } = field.runtime;
  // A number, not the session, so that the schema keeps nothing of a request alive.
  let sessionId: number | undefined;
  let isUntouched = false;

  return (parent, args: Fields, context, info) => {
    const session = sessions.get(context, info);
    if (session.id !== sessionId) {
      isUntouched = session.isUntouched(field.plan);
      sessionId = session.id;
    }
    if (isUntouched) return resolveUnchecked(field, parent, args, context, info);
    const call = startCall(field, session, parent, args, info);
    return deliver(runField(call), call);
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
    return isPromise(value) ? recoverLater(value, field, parent, args, context, info) : value;
  } catch (error) {
    return recover(error, field, parent, args, context, info);
  }
}

type Invocation = Parameters<typeof resolveUnchecked>;

function recoverLater(value: PromiseLike<unknown>, ...invocation: Invocation): Promise<unknown> {
  return Promise.resolve(value).catch((error: unknown) => recover(error, ...invocation));
}

function recover(
  error: unknown,
  ...[field, parent, args, context, info]: Invocation
): MaybePromise<unknown> {
  const call = startCall(field, field.runtime.sessions.get(context, info), parent, args, info);
  return deliver(refusalFrom(call, error), call);
}

export function deliver(outcome: MaybePromise<unknown>, call: Call): MaybePromise<unknown> {
  if (isPromise(outcome)) return later(outcome, deliver, call);
  return outcome instanceof Refusal
    ? deny(call, outcome, isNonNullType(call.info.returnType))
    : outcome;
}
