import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { openDatabase } from './database.js';
import { createExampleServer } from './server.js';

const db = await openDatabase(process.env.DATABASE_URL);
const server = createExampleServer(db).listen(Number(process.env.PORT || 4000), '127.0.0.1');
await once(server, 'listening');

const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`;
console.log(`GraphiQL is at ${url}

Or try this, with demo-guest, demo-employee, demo-manager or demo-admin:
curl ${url} -H 'Authorization: Bearer demo-employee' -d 'query={ companies { name employees { name salary } } }'`);
