// These helpers are internal, but every check in a request runs through them.
import { describe, expect, test, vi } from 'vitest';
import { andThen, attempt, findInTurn, mapTogether } from '../../src/support/maybe-promise.js';
import { unhandledDuring } from '../ability/support.js';

const error = new Error('Down.');
const raise = () => {
  throw error;
};

test('andThen waits only for a promise or a thenable', async () => {
  expect(andThen(null, String)).toBe('null');
  expect(await andThen({ then: (resolve) => void resolve(1) }, String)).toBe('1');
});

test('attempt recovers from a throw and from a rejection', async () => {
  const recover = (caught) => [caught];
  expect(attempt(() => 1, recover)).toBe(1);
  expect(attempt(raise, recover)).toEqual([error]);
  expect(await attempt(async () => raise(), recover)).toEqual([error]);
});

describe('mapTogether', () => {
  test('stays synchronous with no promise', () => {
    expect(mapTogether(new Set('ab'), (item, index) => item + index)).toEqual(['a0', 'b1']);
  });

  test('starts all the work before it waits', async () => {
    const work = vi.fn((item) => (item === 1 ? Promise.resolve(item) : item));
    const result = mapTogether([1, 2], work);
    expect(work).toHaveBeenCalledTimes(2);
    expect(await result).toEqual([1, 2]);
  });

  test('leaves no unhandled rejection when a later item throws', async () => {
    const run = () => mapTogether([async () => raise(), raise], (work) => work());
    expect(await unhandledDuring(() => expect(run).toThrow(error))).toEqual([]);
  });
});

test('findInTurn stops at the first result, waiting where it must', async () => {
  const find = (...steps) => findInTurn(steps, (step) => step());
  const none = () => undefined;
  expect(find(none, none)).toBeUndefined();
  expect(find(none, () => 0, raise)).toBe(0);
  expect(
    await find(
      async () => undefined,
      async () => 'found',
      raise,
    ),
  ).toBe('found');
});
