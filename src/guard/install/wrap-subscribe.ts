import type { GraphQLResolveInfo } from 'graphql';
import { andThen, attempt, type MaybePromise } from '../../support/maybe-promise.js';
import { isPlainObject, type Fields } from '../../support/values.js';
import { startCall, type GuardedField } from '../request/call.js';
import type { Resolver } from '../request/runtime.js';
import { argumentsOf } from '../results/arguments-of.js';
import { Carrier } from '../results/carrier.js';
import { DROPPED, filterStream, isAsyncIterable } from '../results/filter-stream.js';
import { Refusal } from '../verdicts/refusal.js';
import { callResolver, toError } from '../verdicts/resolver-denial.js';
import { runField, whenAdmitted } from './run-field.js';
import { deliver } from './wrap-resolver.js';

/** Checks before the source opens, and resolves each event here, where a denied one can be left out. */
export function wrapSubscribe(field: GuardedField, subscribe: Resolver): Resolver {
  return (root, given: Fields, context, info) => {
    // graphql-jit passes the operation's variables where the field's arguments belong.
    const args = given === info.variableValues ? argumentsOf(info) : given;
    const call = startCall(field, field.runtime.sessions.renew(context, info), root, args, info);
    const opened = deliver(
      whenAdmitted(call, (admitted) => callResolver(admitted, subscribe)),
      call,
    );
    return andThen(opened, (source) =>
      isAsyncIterable(source)
        ? filterStream(source, (event) => guardEvent(field, event, args, context, info))
        : source,
    );
  };
}

function guardEvent(
  field: GuardedField,
  event: unknown,
  args: Fields,
  context: unknown,
  info: GraphQLResolveInfo,
): MaybePromise<unknown> {
  const payload = Carrier.unpack(event);
  const session = field.runtime.sessions.renew(context, info);
  const call = startCall(field, session, payload, args, { ...info, rootValue: payload });

  return andThen(
    attempt(() => runField(call), toError),
    (result) => {
      if (result instanceof Refusal) return DROPPED;
      const carrier = new Carrier(payload, {
        resolved: { coordinate: field.plan.coordinate, result },
      });
      field.runtime.sessions.keepForEvent(carrier, session);
      // The carrier becomes `info.rootValue`, where nested resolvers may look for the payload.
      return isPlainObject(payload) ? Object.assign(carrier, payload) : carrier;
    },
  );
}
