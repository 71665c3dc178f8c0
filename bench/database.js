// A page of 50 from PostgreSQL through GraphQL: the rules as a scope, beside SQL written by hand.
// It needs the server that `.ci/databases` starts. BENCH_ROWS=5000,50000 sets other table sizes.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { execute, parse } from 'graphql';
import pg from 'pg';
import { coldStart } from './database-catalog.js';
import { measureParents } from './database-parents.js';
import { contenders, createTables, QUERIES, WORK } from './database-workload.js';
import { interleave, median, printTable } from './measure.js';

const SIZES = (process.env.BENCH_ROWS ?? '100000,1000000').split(',').map(Number);

/** One connection for all contenders, which counts its statements and remembers the latest. */
function connect(connectionString) {
  const pool = new pg.Pool({ connectionString, max: 1, idleTimeoutMillis: 0 });
  pool.statements = 0;
  pool.on('connect', (client) => {
    const query = client.query.bind(client);
    client.query = (statement, values, callback) => {
      pool.statements++;
      pool.latest = { text: statement.text ?? statement, values: statement.values ?? values };
      return query(statement, values, callback);
    };
  });
  return pool;
}

/** How the latest statement reads each table: by which index, or without one. */
async function scansOf(pool) {
  const { text, values } = pool.latest;
  const { rows } = await pool.query(`explain (format json) ${text}`, values);
  const scans = (node) => [
    node['Index Name'] ?? (node['Node Type'] === 'Seq Scan' ? `all ${node['Relation Name']}` : []),
    (node.Plans ?? []).map(scans),
  ];
  return scans(rows[0]['QUERY PLAN'][0].Plan).flat(Infinity).sort().join(', ');
}

/** The heap that one request adds, garbage included, and the heap that is live after it. */
async function memoryOf(request) {
  const liveHeap = () => (globalThis.gc(), process.memoryUsage().heapUsed);
  const added = [];
  for (let run = 0; run < 5; run++) {
    const before = liveHeap();
    await request();
    added.push(process.memoryUsage().heapUsed - before);
  }
  return { 'heap per request, kB': median(added) / 1e3, 'live heap, MB': liveHeap() / 1e6 };
}

async function measure(pool, size, work, shape) {
  const document = parse(QUERIES[shape]);
  const { rows } = await pool.query(`select count(*)::int from posts where ${work.where}`, [3]);
  assert.equal(rows[0].count, size / 100);

  const requests = {};
  const scans = {};
  let expected;
  for (const [name, { schema, context }] of Object.entries(await contenders(pool, work))) {
    requests[name] = () => execute({ schema, document, contextValue: context() });
    const answer = await requests[name]();
    assert.ifError(answer.errors?.[0]);
    assert.equal((answer.data.page.edges ?? answer.data.page).length, 50);
    assert.deepEqual(answer, (expected ??= answer), `${name} answers differently`);
    scans[name] = await scansOf(pool);
  }
  // Code that runs once in a request takes thousands of them to be compiled.
  const times = await interleave(requests, { warmUpMs: 3000, rounds: 201 });
  const table = [];
  for (const [name, { ms, ratio, to }] of Object.entries(times)) {
    table.push({
      request: name,
      ms,
      'to pg by hand': ratio,
      'to its library by hand': to(name.replace('scoped', 'by hand')),
      ...(await memoryOf(requests[name])),
      reads: scans[name],
    });
  }
  printTable(`${size.toLocaleString('en')} rows, 1% permitted by ${work.name}, as ${shape}`, table);
  assert.equal(new Set(Object.values(scans)).size, 1, 'A scope reads by another index.');
}

const serverUrl = process.env.TEST_POSTGRES_URL;
if (!serverUrl || !SIZES.every((size) => size > 0 && size % 5000 === 0)) {
  console.error('Run this under .ci/databases, with table sizes that are multiples of 5,000.');
  process.exit(2);
}
const admin = new pg.Client(serverUrl);
await admin.connect();
console.log(`PostgreSQL ${(await admin.query('show server_version')).rows[0].server_version}`);
for (const size of SIZES) {
  const name = `bench_${randomUUID().replaceAll('-', '')}`;
  await admin.query(`create database ${name}`);
  const pool = connect(new URL(`/${name}`, serverUrl).href);
  try {
    await createTables(pool, size);
    printTable('200 requests at once on a new source', await coldStart(pool, WORK.at(-1)));
    if (size === SIZES[0]) await measureParents(pool);
    for (const work of WORK)
      for (const shape of Object.keys(QUERIES)) await measure(pool, size, work, shape);
  } finally {
    await pool.end();
    await admin.query(`drop database ${name}`);
  }
}
await admin.end();
