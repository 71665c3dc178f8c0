import { AccessDenied } from '../../ability/access-denied.js';
import { NO_MATCH } from '../../ability/clause.js';
import { andThen, isPromise, type MaybePromise } from '../../support/maybe-promise.js';
import type { Call } from '../request/call.js';
import type { Resolver } from '../request/runtime.js';
import { announce } from './decision.js';
import { Refusal } from './refusal.js';

/** The resolver's value, or a `Refusal` if it threw `AccessDenied`. */
export function callResolver(call: Call, resolve: Resolver): MaybePromise<unknown> {
  try {
    return settleValue(call, resolve(call.parent, call.args, call.context, call.info));
  } catch (error) {
    return refusalFrom(call, error);
  }
}

/** For a value that a resolver made, which may yet reject. */
export function settleValue(call: Call, value: unknown): MaybePromise<unknown> {
  return isPromise(value) ? settleLater(call, value) : value;
}

function settleLater(call: Call, promise: PromiseLike<unknown>): Promise<unknown> {
  return Promise.resolve(promise).catch((error: unknown) => refusalFrom(call, error));
}

/** Any other exception is no denial, and is thrown on as itself. */
export function refusalFrom(call: Call, error: unknown): MaybePromise<Refusal> {
  if (!(error instanceof AccessDenied)) throw error;
  return andThen(
    announce(call, 'resolver', error, NO_MATCH, true),
    () => new Refusal('resolver', error),
  );
}

export function toError(thrown: unknown): Error {
  return thrown instanceof Error
    ? thrown
    : new Error('Something that is not an Error was thrown.', { cause: thrown });
}
