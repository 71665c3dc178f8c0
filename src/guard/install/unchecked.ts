import type { GraphQLResolveInfo } from 'graphql';
import { andThen, isPromise, type MaybePromise } from '../../support/maybe-promise.js';
import type { Fields } from '../../support/values.js';
import { startCall } from '../request/call.js';
import { isDelegatedResult, noteDelegated } from '../request/delegated.js';
import type { GuardedField, Resolver } from '../request/runtime.js';
import { refusalFrom } from '../verdicts/resolver-denial.js';
import { deliver } from './run-field.js';

type Invocation = [parent: unknown, args: Fields, context: unknown, info: GraphQLResolveInfo];

/** The field's own resolver, with no check. Even so, it may throw `AccessDenied`. */
export function unchecked(field: GuardedField): Resolver {
  const { resolve } = field;
  const returnsObjects = field.plan.result !== undefined;
  return (parent, args: Fields, context, info) => {
    try {
      const value = resolve(parent, args, context, info);
      if (isPromise(value)) return settleLater(value, field, parent, args, context, info);
      return returnsObjects ? noticeDelegation(value, field, context, info) : value;
    } catch (error) {
      return recover(error, field, parent, args, context, info);
    }
  };
}

function settleLater(
  promise: PromiseLike<unknown>,
  field: GuardedField,
  ...[parent, args, context, info]: Invocation
): Promise<unknown> {
  return Promise.resolve(promise).then(
    field.plan.result && ((value) => noticeDelegation(value, field, context, info)),
    (error: unknown) => recover(error, field, parent, args, context, info),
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
  field: GuardedField,
  ...[parent, args, context, info]: Invocation
): MaybePromise<unknown> {
  const call = startCall(field, field.runtime.sessions.get(context, info), parent, args, info);
  return andThen(refusalFrom(call, error), (refusal) => deliver(refusal, call));
}
