import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

const root = fileURLToPath(new URL('../../..', import.meta.url));

/** The output of the built command, run at the root of the repository. */
export function audit(schema, abilities, format, ...options) {
  const command = ['dist/esm/cli/bin.js', 'audit', schema, '--abilities', abilities, ...options];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', 'tsx', ...command, '--format', format],
    {
      cwd: root,
      encoding: 'utf8',
    },
  );
  if (status !== 0 && status !== 1) throw new Error(stderr);
  return stdout;
}

export function auditExample(format) {
  return audit('example-server/schema.graphql', 'example-server/demo-abilities.ts', format);
}

export function launch() {
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
    .find((file) => existsSync(file));
  if (!executablePath) throw new Error('Install Chromium, and put it on PATH.');
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-lcd-text',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
}
