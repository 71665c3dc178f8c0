import assert from 'node:assert/strict';
import { execute, parse } from 'graphql';
import { contenders, QUERIES } from './database-workload.js';

const REQUESTS = 200;

/** The statements that a new source runs to learn of its tables, under a burst of requests. */
export async function coldStart(pool, work) {
  const document = parse(QUERIES['a list']);
  const table = [];
  for (const [name, { schema, context }] of Object.entries(await contenders(pool, work))) {
    if (!name.endsWith('scoped')) continue;
    const before = pool.statements;
    const answers = await Promise.all(
      Array.from({ length: REQUESTS }, () =>
        execute({ schema, document, contextValue: context() }),
      ),
    );
    for (const { errors } of answers) assert.ifError(errors?.[0]);
    table.push({ request: name, 'catalog queries': String(pool.statements - before - REQUESTS) });
  }
  return table;
}
