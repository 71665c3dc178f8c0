import { getDirectiveValues, type GraphQLResolveInfo } from 'graphql';
import { toError } from '../verdicts/resolver-denial.js';

/** How many items of a streamed list the executor will wait for before it answers. */
export function initialCount(info: GraphQLResolveInfo | undefined): number {
  const directive = info?.schema.getDirective('stream');
  const [node] = info?.fieldNodes ?? [];
  const stream = directive && node && getDirectiveValues(directive, node, info?.variableValues);
  return stream && stream.if !== false ? Number(stream.initialCount ?? 0) : Infinity;
}

/**
 * Maps a stream, and reads `count` items before it gives the first. Yoga's executor does not listen
 * to the items that it has begun while it waits for the next, so none of them may fail meanwhile.
 */
export function readAhead(
  stream: AsyncIterable<unknown>,
  count: number,
  map: (item: unknown) => unknown,
): AsyncIterableIterator<unknown> {
  const source = stream[Symbol.asyncIterator]();
  const ready: IteratorResult<unknown>[] = [];
  let given = 0;
  let filled: Promise<void> | undefined;

  const fill = async (): Promise<void> => {
    try {
      while (ready.length < count && !ready.at(-1)?.done) ready.push(await source.next());
    } catch (error) {
      ready.push({ value: toError(error) }, { done: true, value: undefined });
    }
  };

  return {
    async next() {
      await (filled ??= fill());
      const step = ready[given++] ?? (await source.next());
      return step.done ? step : { done: false, value: map(step.value) };
    },
    async return() {
      count = 0;
      return (await source.return?.()) ?? { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
