import { createServer } from 'node:http';
import { createYoga } from 'graphql-yoga';
import * as contenders from './contenders.js';
import { makeRows } from './workload.js';

const [name, count] = process.argv.slice(2);
const { schema, context } = contenders[name]({ rows: makeRows(Number(count)) });
const server = createServer(createYoga({ schema, context, logging: false }));
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
