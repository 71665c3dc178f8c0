import { GraphQLStreamDirective } from '@graphql-tools/utils';
import { getDirectiveValues, type GraphQLResolveInfo } from 'graphql';
import type { Path } from '../request/path-map.js';
import { fieldsAt } from '../request/selections.js';
import { IS_HIDDEN } from '../request/view.js';
import { toError } from '../verdicts/resolver-denial.js';

/** How many items of the list at `path` the executor waits for. It sends each later one by itself. */
export function initialCount(info: GraphQLResolveInfo, path: Path | undefined): number {
  // A server adds the directive to the schema that it is given, and a view's `info` has the whole one.
  const directive =
    info.schema.getDirective('stream') ?? (IS_HIDDEN in info && GraphQLStreamDirective);
  if (!directive || typeof path?.key !== 'string') return Infinity;
  const counts = fieldsAt(info, path).map((node) => {
    const stream = getDirectiveValues(directive, node, info.variableValues);
    return stream && stream.if !== false ? Number(stream.initialCount ?? 0) : Infinity;
  });
  return counts.length > 0 ? counts.reduce((most, each) => Math.max(most, each)) : Infinity;
}

/**
 * Maps a stream, and reads `count` items before it gives the first. Yoga's executor does not listen
 * to the items that it has begun while it waits for the next, so none of them may fail meanwhile.
 */
export function readAhead(
  stream: AsyncIterable<unknown>,
  count: number,
  map: (item: unknown, index: number) => unknown,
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
      const index = given++;
      const step = ready[index] ?? (await source.next());
      return step.done ? step : { done: false, value: map(step.value, index) };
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
