import { createServer } from 'node:http';
import { createHandler } from 'graphql-sse/lib/use/http';
import { addWebSockets, listenOnLoopback } from './listen.js';

/** The reference servers of both protocols, on graphql's own executor. */
export function startStreamServers({ schema, contextFor }) {
  const server = createServer(
    createHandler({ schema, context: ({ headers }) => contextFor(headers.get('x-user')) }),
  );
  addWebSockets(server, {
    schema,
    context: ({ connectionParams }) => contextFor(connectionParams.user),
  });
  return listenOnLoopback(server);
}
