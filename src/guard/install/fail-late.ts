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
      if (!isNonNull || !followsAnItem(info.path) || mustNotWait()) throw error;
      return later(Promise.resolve(), () => {
        throw error;
      });
    }
    if (isNothing(value)) return isNonNull && followsAnItem(info.path) ? delay(value) : value;
    return hasNonNullItems ? delayItems(value, items, info) : value;
  };
}

/** `info` is given for the outermost list, the only one that `@stream` applies to. */
function delayItems(list: unknown, levels: readonly boolean[], info?: GraphQLResolveInfo): unknown {
  const [isNonNull, ...inner] = levels;
  if (isPromise(list)) return later(list, delayItems, levels, info);
  const delayItem = (item: unknown): unknown => {
    if (isNothing(item)) return isNonNull ? delay(item) : item;
    return inner.includes(true) ? delayItems(item, inner) : item;
  };
  if (isList(list)) return inner.length > 0 || list.some(isNothing) ? list.map(delayItem) : list;
  if (!isAsyncIterable(list)) return list;
  return readAhead(list, isNonNull ? initialCount(info) : 0, delayItem);
}

/** Null or an `Error`, for the executor to raise. It does not reject, so it may be forgotten. */
function delay(failure: unknown): unknown {
  return mustNotWait() ? failure : Promise.resolve(failure);
}

function followsAnItem(path: Path | undefined): boolean {
  return !!path && ((typeof path.key === 'number' && path.key > 0) || followsAnItem(path.prev));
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
