import { createClient as createSseClient } from 'graphql-sse';
import { createClient as createWsClient } from 'graphql-ws';
import { onTestFinished } from 'vitest';
import WebSocket from 'ws';

const headersFor = (user) => (user ? { 'x-user': user } : {});

export function post(url, user, body, accept = 'application/json') {
  return fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', accept, ...headersFor(user) },
    body: JSON.stringify(body),
  });
}

/** A whole response, with each error cut down to what every server agrees on. */
export function tidy({ errors, ...rest }) {
  const brief = ({ path, extensions }) => ({ code: extensions?.code, path });
  return errors ? { ...rest, errors: errors.map(brief) } : rest;
}

export async function ask(url, user, query, variables?) {
  return tidy(await (await post(url, user, { query, variables })).json());
}

export const transports = {
  'graphql-ws': (url, user) =>
    createWsClient({
      url: url.replace('http', 'ws'),
      webSocketImpl: WebSocket,
      connectionParams: { user },
      retryAttempts: 0,
    }),
  SSE: (url, user) => createSseClient({ url, headers: headersFor(user), retryAttempts: 0 }),
};

/** `received` grows as results arrive; `ended` gives it once the server has no more. */
export function listen(client, query, variables?) {
  const received = [];
  let stop;
  const ended = new Promise((resolve, reject) => {
    stop = client.subscribe(
      { query, variables },
      {
        next: (result) => received.push(tidy(result)),
        complete: () => resolve(received),
        // Some servers refuse with a result, and others with an error message.
        error: (errors) =>
          Array.isArray(errors) ? resolve([...received, tidy({ errors })]) : reject(errors),
      },
    );
  });
  onTestFinished(() => client.dispose());
  return { received, ended, stop };
}

/** Sends an operation with `@defer` or `@stream`, and puts its parts together as a client would. */
export async function askInParts(url, user, query) {
  const text = await (await post(url, user, { query }, 'multipart/mixed')).text();
  const parts = text
    .split('\r\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line));
  const { data } = structuredClone(parts[0]);
  const pending = new Map(parts.flatMap((part) => part.pending ?? []).map((p) => [p.id, p.path]));
  const patches = parts.flatMap((part) => part.incremental ?? []);
  const at = (path) => path.reduce((value, key) => value[key], data);

  // The older format gives each patch a path; the newer one announces paths under ids.
  for (const { id, path, subPath = [], items, data: fields } of patches) {
    if (items) at(path?.slice(0, -1) ?? pending.get(id)).push(...items);
    if (fields) Object.assign(at(path ?? [...pending.get(id), ...subPath]), fields);
  }
  const errors = [...parts, ...patches, ...parts.flatMap((part) => part.completed ?? [])].flatMap(
    (each) => each.errors ?? [],
  );
  return { text, first: parts[0].data, whole: tidy(errors.length ? { data, errors } : { data }) };
}
