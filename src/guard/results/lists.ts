import type { Clause } from '../../ability/clause.js';
import { andThen, isPromise, later, type MaybePromise } from '../../support/maybe-promise.js';
import { isIterable, kindOf } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { plainlyPermit } from '../request/plain-rules.js';
import { deny } from '../verdicts/denial.js';
import { Refusal } from '../verdicts/refusal.js';
import { settleValue, toError } from '../verdicts/resolver-denial.js';
import { DROPPED, filterStream, isAsyncIterable } from './filter-stream.js';

/** Gives the item that goes on, or a `Refusal`. It is not asked about null or an error. */
export type GuardItem = (call: Call, item: unknown) => MaybePromise<unknown>;

export function guardList(
  call: Call,
  list: unknown,
  hasNonNullItems: boolean,
  guard: GuardItem,
  plain?: readonly Clause[],
): MaybePromise<unknown> {
  if (isIterable(list)) return guardItems(call, list, hasNonNullItems, guard, plain);
  if (isAsyncIterable(list)) {
    return filterStream(list, (item, index) =>
      guardItem(call, item, index, hasNonNullItems, guard),
    );
  }
  throw new TypeError(
    `Expected a list from ${call.field.plan.coordinate}, but got ${kindOf(list)}. If it is a database query, add a source for its type.`,
  );
}

/** An item that the `plain` rules permit needs no `guard`. */
export function guardItems(
  call: Call,
  items: Iterable<unknown>,
  hasNonNullItems: boolean,
  guard: GuardItem,
  plain?: readonly Clause[],
): MaybePromise<unknown[]> {
  const kept: unknown[] = [];
  let isWaiting = false;
  let index = 0;
  for (const item of items) {
    const position = index++;
    if (plain && plainlyPermit(plain, item)) {
      kept.push(item);
      continue;
    }
    const result = guardItem(call, item, position, hasNonNullItems, guard);
    if (result === DROPPED) continue;
    isWaiting ||= result instanceof Promise;
    kept.push(result);
  }
  return isWaiting ? Promise.all(kept).then((all) => all.filter((each) => each !== DROPPED)) : kept;
}

/** Never fails: the executor raises an `Error` item at that item's own position. */
function guardItem(
  listCall: Call,
  item: unknown,
  index: number,
  isNonNull: boolean,
  guard: GuardItem,
): MaybePromise<unknown> {
  const call = listCall.scope.keepsPositions
    ? { ...listCall, path: { prev: listCall.path, key: index, typename: undefined } }
    : listCall;
  try {
    if (isNothing(item)) return item;
    const guarded = isPromise(item) ? undefined : guard(call, item);
    if (guarded === item) return item;
    const placed = isPromise(item)
      ? guardPromisedItem(call, item, isNonNull, guard)
      : place(guarded, call, isNonNull);
    return isPromise(placed) ? Promise.resolve(placed).catch(toError) : placed;
  } catch (error) {
    return toError(error);
  }
}

function guardPromisedItem(
  call: Call,
  item: PromiseLike<unknown>,
  isNonNull: boolean,
  guard: GuardItem,
): MaybePromise<unknown> {
  return andThen(settleValue(call, item), (value) =>
    value instanceof Refusal
      ? deny(call, value, isNonNull)
      : place(isNothing(value) ? value : guard(call, value), call, isNonNull),
  );
}

/** What stands in the list for a guarded item. */
function place(
  result: MaybePromise<unknown>,
  call: Call,
  isNonNull: boolean,
): MaybePromise<unknown> {
  if (isPromise(result)) return later(result, place, call, isNonNull);
  if (!(result instanceof Refusal)) return result;
  return call.scope.keepsPositions ? deny(call, result, isNonNull) : DROPPED;
}

/** Null, and errors in a value's place, have nothing to check. */
export function isNothing(value: unknown): boolean {
  return value === null || value === undefined || value instanceof Error;
}
