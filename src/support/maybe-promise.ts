export type MaybePromise<T> = T | PromiseLike<T>;

export function isPromise<T>(value: MaybePromise<T>): value is PromiseLike<T> {
  // Looking up `then` on a string or a number costs more than ruling them out.
  return (
    (typeof value === 'object' || typeof value === 'function') &&
    typeof (value as { then?: unknown } | null)?.then === 'function'
  );
}

/** Goes on at once unless `value` is a promise, so that synchronous work stays synchronous. */
export function andThen<T, R>(
  value: MaybePromise<T>,
  next: (value: T) => MaybePromise<R>,
): MaybePromise<R> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
}

/**
 * `andThen`'s slow half, for code that runs for every row. Passing `args` spares that code a
 * closure, which it would pay for even when there is no promise.
 */
export function later<T, R, Args extends unknown[]>(
  promise: PromiseLike<T>,
  next: (value: T, ...args: Args) => MaybePromise<R>,
  ...args: Args
): Promise<R> {
  return Promise.resolve(promise).then((value) => next(value, ...args));
}

/** `try`/`catch` for work that may throw or reject. */
export function attempt<T>(
  work: () => MaybePromise<T>,
  recover: (error: unknown) => MaybePromise<T>,
): MaybePromise<T> {
  try {
    const result = work();
    return isPromise(result) ? Promise.resolve(result).catch(recover) : result;
  } catch (error) {
    return recover(error);
  }
}

/** Starts the work for every item before waiting for any, so that a DataLoader can batch it. */
export function mapTogether<T, R>(
  items: Iterable<T>,
  work: (item: T, index: number) => MaybePromise<R>,
): MaybePromise<R[]> {
  const results: MaybePromise<R>[] = [];
  let waiting = false;
  try {
    for (const item of items) {
      const result = work(item, results.length);
      waiting ||= isPromise(result);
      results.push(result);
    }
  } catch (error) {
    results.forEach(abandon);
    throw error;
  }
  return waiting ? Promise.all(results) : (results as R[]);
}

/** The first result that is not `undefined`. Later items are not looked at. */
export function findInTurn<T, R, Args extends unknown[]>(
  items: readonly T[],
  work: (item: T, ...args: Args) => MaybePromise<R | undefined>,
  ...args: Args
): MaybePromise<R | undefined> {
  for (let index = 0; index < items.length; index++) {
    const result = work(items[index] as T, ...args);
    if (isPromise(result)) return findLater(result, items.slice(index + 1), work, args);
    if (result !== undefined) return result;
  }
  return undefined;
}

async function findLater<T, R, Args extends unknown[]>(
  result: PromiseLike<R | undefined>,
  rest: readonly T[],
  work: (item: T, ...args: Args) => MaybePromise<R | undefined>,
  args: Args,
): Promise<R | undefined> {
  return (await result) ?? findInTurn(rest, work, ...args);
}

/** Nobody will wait for this value, and its rejection must not end the process. */
export function abandon(value: unknown): void {
  if (value instanceof Promise) value.catch(() => undefined);
}
