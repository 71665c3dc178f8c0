import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import { read, root } from './pages.js';
import { newReader } from './reader.js';

const page = read('docs/tutorial.md');
const { pathOf, write, audit } = newReader();
write(page);

it('the server answers each request as the page says', async () => {
  vi.stubEnv('PORT', '0');
  vi.spyOn(console, 'log').mockImplementation(() => {});
  const { server } = await import(pathOf('server.js'));
  const { db } = await import(pathOf('database.js'));
  onTestFinished(() => Promise.all([server.close(), db.$client.close()]));
  if (!server.listening) await once(server, 'listening');

  const requests = [
    ...page.matchAll(/^curl \S+ (?:-H 'Authorization: (.*)' \\\n +)?--json '(.*)'\n# (.*)$/gm),
  ];
  expect(requests).toHaveLength(page.match(/^curl /gm).length);
  for (const [, authorization, body, answer] of requests) {
    const response = await fetch(`http://127.0.0.1:${server.address().port}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...(authorization && { authorization }) },
      body,
    });
    expect(await response.text()).toBe(answer);
  }
});

it("the page's tests pass under node --test", async () => {
  // From the root, tsx maps the package's name to the source.
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--import', 'tsx', '--test', '--test-reporter', 'tap', pathOf('posts.test.js')],
    { cwd: root },
  );
  expect(stdout).toContain('# pass 3\n# fail 0\n');
});

it('the audit passes, and shows both roles', async () => {
  expect(await audit(page)).toEqual([expect.stringMatching(/guest.*author/s)]);
});

it('the tarball is named for this version, here and in the README', () => {
  const tarball = `graphql-cancan-${JSON.parse(read('package.json')).version}.tgz`;
  expect(page).toContain(tarball);
  expect(read('README.md')).toContain(tarball);
});
