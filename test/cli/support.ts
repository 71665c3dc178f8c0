import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Source } from 'graphql';
import { defineAbility } from 'graphql-cancan';
import { onTestFinished } from 'vitest';
import { auditSchema } from '../../src/cli/audit/audit-schema.js';
import { buildFromSdl } from '../../src/cli/input/build-from-sdl.js';

/** Audits SDL. A role is an ability, or the callback that defines one. */
export function audit(sdl, roles = {}) {
  const abilities = Object.entries(roles).map(([name, role]) => [
    name,
    typeof role === 'function' ? defineAbility(role) : role,
  ]);
  const schema = buildFromSdl([new Source(sdl, 'schema.graphql')]);
  return auditSchema({ schema }, {}, new Map(abilities));
}

/** Makes a folder with these files the working folder, until the test ends. */
export function enterFolder(files) {
  const before = process.cwd();
  const folder = mkdtempSync(join(tmpdir(), 'cancan-audit-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  process.chdir(folder);
  onTestFinished(() => {
    process.chdir(before);
    rmSync(folder, { recursive: true });
  });
}
