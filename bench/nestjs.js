// The server's own processor time, so that the client's does not hide the difference.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { median, printTable } from './measure.js';
import { QUERY } from './workload.js';

const ROWS = 100;
const ROUNDS = 31;
const REQUESTS = 50;

async function start(name) {
  const child = fork('nestjs-server.js', [name, ROWS]);
  const [url] = await once(child, 'message');
  const request = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query: QUERY }),
  };
  const ask = async () => (await fetch(`${url}/graphql`, request)).text();
  return { name, child, ask, times: [] };
}

async function msUsed({ child }) {
  child.send('usage');
  const [{ user, system }] = await once(child, 'message');
  return (user + system) / 1000;
}

async function msPerRequest(server, requests) {
  const before = await msUsed(server);
  for (let index = 0; index < requests; index++) await server.ask();
  return ((await msUsed(server)) - before) / requests;
}

const servers = [await start('unguarded'), await start('guarded')];
const [expected, found] = await Promise.all(servers.map(({ ask }) => ask()));
assert.equal(found, expected);
assert.equal(JSON.parse(found).data.posts.length, ROWS);

for (const server of servers) await msPerRequest(server, 4000);
for (let round = 0; round < ROUNDS; round++)
  for (const server of servers) server.times.push(await msPerRequest(server, REQUESTS));
for (const { child } of servers) child.disconnect();

printTable(
  `NestJS with Apollo over HTTP on loopback, ${ROWS} rows`,
  servers.map(({ name, times }) => ({
    request: name,
    'server CPU, ms': median(times),
    'times unguarded': median(times.map((ms, round) => ms / servers[0].times[round])),
  })),
);
