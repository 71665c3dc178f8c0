import type { MaybePromise } from '../../support/maybe-promise.js';
import { sameValue } from '../../support/same-value.js';

interface Batch {
  readonly variant: unknown;
  readonly items: unknown[];
  readonly result: Promise<unknown>;
}

/** Gathers the items that are asked for in one tick into one call. It caches nothing. */
export class Batcher {
  #open: Map<unknown, Batch[]> | undefined;

  /**
   * Calls with the same `topic` and an equal `variant` share the first one's `run`, so they must
   * agree on its types. Gives the batch's result, and where in the batch these items start.
   */
  async add<Item, Result>(
    topic: unknown,
    variant: unknown,
    items: readonly Item[],
    run: (items: Item[]) => MaybePromise<Result>,
  ): Promise<readonly [result: Result, start: number]> {
    const open = (this.#open ??= new Map<unknown, Batch[]>());
    const batches = open.get(topic) ?? [];
    let batch = batches.find((each) => sameValue(each.variant, variant));
    if (!batch) {
      const gathered: Item[] = [];
      const result = endOfTick().then(() => {
        if (open.get(topic) === batches) open.delete(topic);
        return run(gathered);
      });
      batch = { variant, items: gathered, result };
      batches.push(batch);
      open.set(topic, batches);
    }
    const start = batch.items.length;
    for (const item of items) batch.items.push(item);
    return [(await batch.result) as Result, start];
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
