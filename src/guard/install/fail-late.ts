// graphql 16 and Yoga's executor forget a list's pending items when a later non-null item fails at
// once. If one of those then fails too, Node ends on an unhandled rejection, and any client can
// arrange that with two denials. So in a list, a failure that would bubble is made to wait.
import { executeSync, graphqlSync, type GraphQLResolveInfo } from 'graphql';
import { isPromise, later } from '../../support/maybe-promise.js';
import { isList } from '../../support/values.js';
import type { Path } from '../request/path-map.js';
import type { Resolver } from '../request/runtime.js';
import { isAsyncIterable } from '../results/filter-stream.js';
import { isNothing } from '../results/lists.js';
import { initialCount, readAhead } from './read-ahead.js';

/** `nonNull` is for the field's value, then for each level of list items. */
export function failingLate(resolve: Resolver, nonNull: readonly boolean[]): Resolver {
  const [isNonNull, ...items] = nonNull;
  const hasNonNullItems = items.includes(true);
  if (!isNonNull && !hasNonNullItems) return resolve;

  return (parent, args, context, info) => {
    let value: unknown;
    try {
      value = resolve(parent, args, context, info);
    } catch (error) {
      if (!isNonNull || !followsAnItem(info, info.path) || mustNotWait()) throw error;
      return later(Promise.resolve(), () => {
        throw error;
      });
    }
    if (isNothing(value)) return isNonNull && followsAnItem(info, info.path) ? delay(value) : value;
    return hasNonNullItems ? delayItems(value, items, initialCount(info, info.path)) : value;
  };
}

function delayItems(list: unknown, levels: readonly boolean[], initial: number): unknown {
  const [isNonNull, ...inner] = levels;
  if (isPromise(list)) return later(list, delayItems, levels, initial);
  const delayItem = (item: unknown, index: number): unknown => {
    if (isNothing(item)) return isNonNull && index < initial ? delay(item) : item;
    return inner.includes(true) ? delayItems(item, inner, Infinity) : item;
  };
  if (isList(list)) return inner.length > 0 || list.some(isNothing) ? list.map(delayItem) : list;
  return isAsyncIterable(list) ? readAhead(list, isNonNull ? initial : 0, delayItem) : list;
}

/** Null or an `Error`, for the executor to raise. It does not reject, so it may be forgotten. */
function delay(failure: unknown): unknown {
  return mustNotWait() ? failure : Promise.resolve(failure);
}

/** An item that `@stream` sends by itself must not wait: two that do so leave Yoga's response open. */
function followsAnItem(info: GraphQLResolveInfo, path: Path | undefined): boolean {
  if (!path) return false;
  if (typeof path.key === 'string') return followsAnItem(info, path.prev);
  return (
    path.key < initialCount(info, path.prev) && (path.key > 0 || followsAnItem(info, path.prev))
  );
}

/**
 * Whether `graphqlSync` is running, which only the stack can tell. Waiting only once a promise has
 * been seen would not do: the guard does not see those of the fields that it leaves unwrapped.
 */
function mustNotWait(): boolean {
  const empty = callersOf(failingLate);
  return callersOf(graphqlSync) !== empty || callersOf(executeSync) !== empty;
}

/** A stack trace, which has no frames unless `fn` is running. */
function callersOf(fn: (...args: never) => unknown): string | undefined {
  const trace: { stack?: string } = {};
  (Error as Partial<ErrorConstructor>).captureStackTrace?.(trace, fn);
  return trace.stack;
}
