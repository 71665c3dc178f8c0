import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import autocannon from 'autocannon';
import { median, printTable } from './measure.js';
import { QUERY } from './workload.js';

const request = {
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify({ query: QUERY }),
};

async function start(name, rows) {
  const child = fork('http-server.js', [name, rows]);
  const [port] = await once(child, 'message');
  const url = `http://127.0.0.1:${port}/graphql`;
  return { name, child, url, body: await (await fetch(url, request)).text(), runs: [] };
}

async function load({ url }) {
  // autocannon's own histogram rounds to whole milliseconds.
  const times = [];
  const run = autocannon({ url, ...request, connections: 10, duration: 2 });
  run.on('response', (_client, _status, _bytes, ms) => times.push(ms));
  const { errors, non2xx, duration } = await run;
  assert.equal(errors + non2xx, 0);
  return {
    rate: times.length / duration,
    p99: times.sort((a, b) => a - b)[Math.floor(times.length * 0.99)],
  };
}

const table = [];
for (const rows of [10, 1000]) {
  const servers = [await start('bare', rows), await start('cancan', rows)];
  assert.equal(servers[0].body, servers[1].body);
  assert.equal(JSON.parse(servers[0].body).data.posts.length, rows);
  for (const server of servers) await load(server);
  for (let round = 0; round < 5; round++)
    for (const server of servers) server.runs.push(await load(server));
  for (const { name, child, runs } of servers) {
    child.disconnect();
    table.push({
      work: `${rows} rows, ${name === 'bare' ? 'unguarded' : 'guarded'}`,
      'requests per second': median(runs.map(({ rate }) => rate)).toFixed(0),
      'p99, ms': median(runs.map(({ p99 }) => p99)),
    });
  }
}
printTable('Yoga over HTTP on loopback, 10 connections', table);
