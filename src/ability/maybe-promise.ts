export type MaybePromise<T> = T | PromiseLike<T>;

export function isPromise<T>(value: MaybePromise<T>): value is PromiseLike<T> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === 'function';
}

/** Goes on at once unless `value` is a promise, so that synchronous work stays synchronous. */
export function andThen<T, R>(
  value: MaybePromise<T>,
  next: (value: T) => MaybePromise<R>,
): MaybePromise<R> {
  return isPromise(value) ? Promise.resolve(value).then(next) : next(value);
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
export function findInTurn<T, R>(
  items: readonly T[],
  work: (item: T) => MaybePromise<R | undefined>,
  start = 0,
): MaybePromise<R | undefined> {
  for (let index = start; index < items.length; index++) {
    const result = work(items[index] as T);
    if (result === undefined) continue;
    return andThen(result, (found) => found ?? findInTurn(items, work, index + 1));
  }
  return undefined;
}

/** Nobody will wait for this value, and its rejection must not end the process. */
export function abandon(value: unknown): void {
  if (value instanceof Promise) value.catch(() => undefined);
}
