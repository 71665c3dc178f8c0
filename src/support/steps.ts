import { isPromise, type MaybePromise } from './maybe-promise.js';

/**
 * Work that reads like an async function, with `yield* wait(x)` for `await x`, and that stays
 * synchronous until it meets a promise. Too slow for what runs on every row.
 */
export type Steps<T> = Generator<PromiseLike<unknown>, T, unknown>;

export function* wait<T>(value: MaybePromise<T>): Steps<T> {
  return isPromise(value) ? ((yield value) as T) : value;
}

export function runSteps<T>(steps: Steps<T>): MaybePromise<T> {
  const step = steps.next();
  return step.done ? step.value : finish(steps, step);
}

async function finish<T>(steps: Steps<T>, step: ReturnType<Steps<T>['next']>): Promise<T> {
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => steps.next(value),
      (error: unknown) => steps.throw(error),
    );
  }
  return step.value;
}
