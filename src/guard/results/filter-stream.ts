import type { MaybePromise } from '../../support/maybe-promise.js';
import { isObject } from '../../support/values.js';

/** Stands for an item that is left out of its list or stream. */
export const DROPPED = Symbol('dropped');

const DONE = Object.freeze({ done: true, value: undefined });

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return isObject(value) && Symbol.asyncIterator in value;
}

/**
 * Maps a stream, leaving out what maps to `DROPPED`. It is no generator, because a generator
 * cannot be closed while it waits, and a quiet source would stay open for good.
 */
export function filterStream(
  stream: AsyncIterable<unknown>,
  map: (item: unknown, index: number) => MaybePromise<unknown>,
): AsyncIterableIterator<unknown> {
  const source = stream[Symbol.asyncIterator]();
  const state = { isClosed: false, index: 0 };
  let previous: Promise<unknown> = Promise.resolve();

  const pull = async (): Promise<IteratorResult<unknown>> => {
    while (!state.isClosed) {
      const step = await source.next();
      if (step.done) break;
      const value = await map(step.value, state.index++);
      if (value !== DROPPED) return { done: false, value };
    }
    return DONE;
  };
  const close = async (): Promise<IteratorResult<unknown>> => {
    if (state.isClosed) return DONE;
    state.isClosed = true;
    await source.return?.();
    return DONE;
  };

  return {
    // One pull at a time, or a slow check would let a later item overtake.
    next: () => (previous = previous.then(pull, pull)),
    return: close,
    async throw(error: unknown) {
      await close();
      throw error;
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
