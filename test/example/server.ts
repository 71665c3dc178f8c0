import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Runs `npm start` on a free port, and waits until it has printed how to reach it. */
export async function startExample(databaseUrl = '') {
  const child = spawn('npm', ['start', '--silent'], {
    // In a process group of its own, so that the server ends together with npm.
    detached: true,
    cwd: root,
    env: { ...process.env, PORT: '0', DATABASE_URL: databaseUrl },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'close');
  const [output] = await Promise.race([
    once(child.stdout, 'data'),
    exited.then(([code]) => Promise.reject(new Error(`The example exited with code ${code}.`))),
  ]);
  const banner = String(output);
  const url = /http:\S+/.exec(banner)[0];

  const request = (role, path, { headers, ...init } = {}) =>
    fetch(new URL(path, url), {
      ...init,
      headers: { ...(role && { authorization: `Bearer demo-${role}` }), ...headers },
    });
  const post = (role, query, accept) =>
    request(role, url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', accept },
      body: JSON.stringify({ query }),
    });

  return {
    banner,
    url,
    request,
    ask: async (role, query) => (await post(role, query, 'application/json')).json(),
    subscribe: async (role, query) => eventsOf(await post(role, query, 'text/event-stream')),
    async stop() {
      process.kill(-child.pid);
      await exited;
    },
  };
}

async function* eventsOf(response) {
  let rest = '';
  for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
    const lines = (rest + text).split('\n');
    rest = lines.pop();
    for (const line of lines) if (line.startsWith('data: ')) yield JSON.parse(line.slice(6));
  }
}
