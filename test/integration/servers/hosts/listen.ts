import { once } from 'node:events';
import { useServer } from 'graphql-ws/use/ws';
import { onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';

/** Serves on loopback until the test ends, and gives the endpoint. */
export async function listenOnLoopback(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}/graphql`;
}

export function addWebSockets(server, options) {
  const sockets = useServer(options, new WebSocketServer({ server, path: '/graphql' }));
  onTestFinished(() => sockets.dispose());
}
