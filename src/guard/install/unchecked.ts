import type { GraphQLResolveInfo } from 'graphql';
import { andThen, isPromise } from '../../support/maybe-promise.js';
import type { Fields } from '../../support/values.js';
import { startCall } from '../request/call.js';
import { mayBeDelegated, noteDelegated } from '../request/delegated.js';
import type { GuardedField, Resolver } from '../request/runtime.js';
import { refusalFrom } from '../verdicts/resolver-denial.js';
import { deliver } from './run-field.js';

type Step = (
  given: unknown,
  parent: unknown,
  args: Fields,
  context: unknown,
  info: GraphQLResolveInfo,
) => unknown;

/** The field's own resolver, with no check. Even so, it may throw `AccessDenied`. */
export function unchecked(field: GuardedField): Resolver {
  const { resolve, runtime } = field;
  const returnsObjects = field.plan.result !== undefined;

  const recover: Step = (error, parent, args, context, info) => {
    const call = startCall(field, runtime.sessions.get(context, info), parent, args, info);
    return andThen(refusalFrom(call, error), (refusal) => deliver(refusal, call));
  };

  // What this field returns is not checked, but the objects within it may be.
  const notice = (value: unknown, context: unknown, info: GraphQLResolveInfo): unknown => {
    if (mayBeDelegated(value)) noteDelegated(runtime.sessions.get(context, info).execution, value);
    return value;
  };

  // Apart, so that a value that is no promise costs no closure.
  const settle: Step = (promise, parent, args, context, info) =>
    Promise.resolve(promise).then(
      returnsObjects ? (value) => notice(value, context, info) : undefined,
      (error: unknown) => recover(error, parent, args, context, info),
    );

  return (parent, args: Fields, context, info) => {
    try {
      const value = resolve(parent, args, context, info);
      if (isPromise(value)) return settle(value, parent, args, context, info);
      return returnsObjects ? notice(value, context, info) : value;
    } catch (error) {
      return recover(error, parent, args, context, info);
    }
  };
}
