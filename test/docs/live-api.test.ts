import { appendFileSync, readFileSync } from 'node:fs';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { graphql } from 'graphql';
import { canCanTypeDefs } from 'graphql-cancan';
import { expect, it, vi } from 'vitest';
import { plain } from '../support/graphql.js';
import { blocksIn, read } from './pages.js';
import { newReader } from './reader.js';

const steps = read('docs/live-api.md').split(/^## \d\. /m);
const { pathOf, write, audit } = newReader();

const rows = [
  { id: '1', customerId: 7 },
  { id: '2', customerId: 8 },
];
const resolvers = { Query: { orders: () => rows, invoices: () => rows, version: () => 'v1' } };
const [mine, both] = [[{ id: '1' }], [{ id: '1' }, { id: '2' }]];

/** Serves the folder's files as they stand, and asks as customer 7. */
async function ask(step) {
  const { guard } = await import(`${pathOf('guard.js')}?step=${step}`);
  const typeDefs = [canCanTypeDefs, readFileSync(pathOf('schema.graphql'), 'utf8')];
  const log = [];
  vi.spyOn(console, 'warn').mockImplementation((line) => log.push(line));
  const response = await graphql({
    schema: guard(makeExecutableSchema({ typeDefs, resolvers })),
    source: '{ orders { id } invoices { id } version }',
    contextValue: { user: { id: 7 } },
  });
  return { ...plain(response), log };
}

it('each step does what the page says', async () => {
  write(steps[0]);
  expect(await audit(steps[1])).toHaveLength(2);
  appendFileSync(pathOf('schema.graphql'), 'extend type Query { secret: String }');
  await audit('npx graphql-cancan audit schema.graphql --baseline access.json # exits 1');

  write(steps[2]);
  expect(await ask(2)).toEqual({
    data: { orders: both, invoices: both, version: 'v1' },
    log: [
      blocksIn('docs/live-api.md', 'text')[0].trim(),
      'Would deny read Invoice 2 at Query.invoices',
    ],
  });
  expect(await audit(steps[2])).toHaveLength(2);

  write(steps[3]);
  expect(await ask(3)).toEqual({
    data: { orders: mine, invoices: both, version: 'v1' },
    log: ['Denied read Order 2 at Query.orders', 'Would deny read Invoice 2 at Query.invoices'],
  });

  write(steps[4]);
  expect(await ask(4)).toEqual({
    data: { orders: mine, invoices: mine, version: 'v1' },
    log: ['Denied read Order 2 at Query.orders', 'Denied read Invoice 2 at Query.invoices'],
  });
  expect(await audit(steps[4])).toHaveLength(1);
  appendFileSync(pathOf('schema.graphql'), 'extend type Query { secret: String }');
  await expect(ask(4)).rejects.toThrow('Query.secret');
});
