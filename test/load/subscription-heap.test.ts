import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { parse, subscribe } from 'graphql';
import { expect, it } from 'vitest';
import { guarded, only } from '../support/graphql.js';

const WARM_UP = 10_000;
const EVENTS = 100_000;
// Keeping as little as one small object for each event would exceed this.
const MAX_GROWTH = 1_000_000;

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function heapUsed() {
  collectGarbage();
  return process.memoryUsage().heapUsed;
}

// Both readings are taken while the subscription is open: closing it would free any leak.
it.each([
  ['half of them are denied', (id) => id % 2 === 0, (WARM_UP + EVENTS) / 2],
  ['all of them are denied in one run', (id) => id <= WARM_UP, WARM_UP],
])(`${EVENTS} events leave the heap flat when %s`, async (_, isPublished, expected) => {
  const readings = [];
  async function* source() {
    for (let id = 1; id <= WARM_UP + EVENTS; id++) {
      yield { changed: { __typename: 'Post', id, published: isPublished(id) } };
      if (id === WARM_UP || id === WARM_UP + EVENTS) readings.push(heapUsed());
    }
  }
  const schema = guarded(
    `type Post @canCan(action: "read") { id: Int }
     union Item = Post
     type Query { item: Item }
     type Subscription { changed: Item }`,
    { Subscription: { changed: { subscribe: source } } },
  );
  const stream = await subscribe({
    schema,
    document: parse('subscription { changed { ... on Post { id } } }'),
    contextValue: { ability: only('read', 'Post', async ({ published }) => published) },
  });

  const counts = { permitted: 0, denied: 0 };
  for await (const { data } of stream)
    counts[isPublished(data.changed.id) ? 'permitted' : 'denied']++;

  expect(counts).toEqual({ permitted: expected, denied: 0 });
  expect(readings[1] - readings[0]).toBeLessThan(MAX_GROWTH);
});
