import { andThen, attempt, type MaybePromise } from '../../support/maybe-promise.js';
import { runSteps, wait, type Steps } from '../../support/steps.js';
import { isObject, type Fields } from '../../support/values.js';
import { admit } from '../inputs/admit.js';
import { startCall, type Call } from '../request/call.js';
import { SCOPES } from '../request/hand-down.js';
import { PathMap } from '../request/path-map.js';
import type { GuardedField, Resolver } from '../request/runtime.js';
import type { Scope } from '../request/scope.js';
import { argumentsOf } from '../results/arguments-of.js';
import { DROPPED, filterStream, isAsyncIterable } from '../results/filter-stream.js';
import { Refusal } from '../verdicts/refusal.js';
import { callResolver, toError } from '../verdicts/resolver-denial.js';
import { deliver, findAbility, runAhead } from './run-field.js';

/** Checks before the source opens, and resolves each event here, where a denied one can be left out. */
export function wrapSubscribe(field: GuardedField, subscribe: Resolver): Resolver {
  return (root, given: Fields, context, info) => {
    // graphql-jit passes the operation's variables where the field's arguments belong.
    const args = given === info.variableValues ? argumentsOf(info) : given;
    const session = field.runtime.sessions.renew(context, info);
    return runSteps(open(startCall(field, session, root, args, info), subscribe));
  };
}

function* open(call: Call, subscribe: Resolver): Steps<unknown> {
  const { args } = call;
  yield* findAbility(call);
  const outcome = (yield* admit(call)) ?? (yield* wait(callResolver(call, subscribe)));
  const source = yield* wait(deliver(outcome, call));
  if (!isAsyncIterable(source)) return source;
  return filterStream(source, (payload) => guardEvent(call, args, payload));
}

function guardEvent(
  { field, context, info }: Call,
  args: Fields,
  payload: unknown,
): MaybePromise<unknown> {
  const scopes = new PathMap<Scope>();
  const rootValue = standInFor(payload, scopes);
  const session = field.runtime.sessions.beginEvent(context, rootValue);
  const eventInfo = { [SCOPES]: scopes, ...info, rootValue: payload };
  const call = startCall(field, session, payload, args, eventInfo);
  return andThen(
    attempt(() => runAhead(call), toError),
    (result) => {
      if (result instanceof Refusal) return DROPPED;
      session.execution.event = { coordinate: field.plan.coordinate, result };
      return rootValue;
    },
  );
}

/** Subscribers share a payload, so each event needs a root of its own that reads like it. */
function standInFor(payload: unknown, scopes: PathMap<Scope>): object {
  const target = isObject(payload) ? payload : (Object(payload) as object);
  return new Proxy(target, {
    // Getters and methods may use private fields, which only the payload itself has.
    get(_, key) {
      if (key === SCOPES) return scopes;
      const value: unknown = Reflect.get(target, key);
      const isMethod = typeof value === 'function' && !Object.hasOwn(target, key);
      return isMethod && key !== 'constructor' ? (value.bind(target) as unknown) : value;
    },
  });
}
