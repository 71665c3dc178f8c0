import type { MaybePromise } from '../../support/maybe-promise.js';
import { sameValue } from '../../support/same-value.js';

interface Shared {
  readonly variant: unknown;
  readonly value: unknown;
}

/** Lets the calls of one tick share their work. It caches nothing beyond that tick. */
export class Batcher {
  #open: { readonly topics: Map<unknown, Shared[]>; readonly closed: Promise<void> } | undefined;

  /** What its batches have failed with, whether or not a caller passed that on. */
  readonly failures: unknown[] = [];

  /** Calls with the same `topic` and an equal `variant` get the first one's value, so they must agree on its type. */
  share<Value>(topic: unknown, variant: unknown, make: (closed: Promise<void>) => Value): Value {
    const { topics, closed } = (this.#open ??= {
      topics: new Map<unknown, Shared[]>(),
      closed: endOfTick().then(() => (this.#open = undefined)),
    });
    const shared = topics.get(topic) ?? [];
    const known = shared.find((each) => sameValue(each.variant, variant));
    if (known) return known.value as Value;
    const value = make(closed);
    shared.push({ variant, value });
    topics.set(topic, shared);
    return value;
  }

  /** Gathers items into one `run`. Gives its result, and where in the batch these items start. */
  add<Item, Result>(
    topic: unknown,
    variant: unknown,
    items: readonly Item[],
    run: (items: Item[]) => MaybePromise<Result>,
  ): Promise<readonly [result: Result, start: number]> {
    const { gathered, result } = this.share(topic, variant, (closed) => {
      const all: Item[] = [];
      const running = closed.then(() => run(all));
      running.catch((error: unknown) => this.failures.push(error));
      return { gathered: all, result: running };
    });
    const start = gathered.length;
    for (const item of items) gathered.push(item);
    return result.then((value) => [value, start]);
  }
}

/** After every promise job that is ready to run, however long its chain. */
async function endOfTick(): Promise<void> {
  await Promise.resolve();
  await new Promise((resolve) => {
    const { process } = globalThis as { process?: Partial<NodeJS.Process> };
    if (process?.nextTick) process.nextTick(resolve);
    else setTimeout(resolve, 0);
  });
}
