// Prints the peak resident memory of a process that serves one request for 100,000 rows.
import assert from 'node:assert/strict';
import { execute, parse } from 'graphql';
import * as contenders from './contenders.js';
import { makeRows, QUERY } from './workload.js';

const { schema, context } = contenders[process.argv[2]]({ rows: makeRows(100_000) });
assert.equal(
  execute({ schema, document: parse(QUERY), contextValue: context() }).data.posts.length,
  100_000,
);
console.log(String(process.resourceUsage().maxRSS));
