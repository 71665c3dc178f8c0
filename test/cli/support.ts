import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Source } from 'graphql';
import { defineAbility } from 'graphql-cancan';
import { onTestFinished } from 'vitest';
import { auditSchema } from '../../src/cli/audit/audit-schema.js';
import { compareReports } from '../../src/cli/baseline/compare-reports.js';
import { parseBaseline } from '../../src/cli/baseline/read-baseline.js';
import { toJson } from '../../src/cli/formats/json.js';
import { buildFromSdl } from '../../src/cli/input/build-from-sdl.js';

const schemaOf = (sdl) => buildFromSdl([new Source(sdl, 'schema.graphql')]);

/** Audits SDL. A role is an ability, or the callback that defines one. */
export function audit(sdl, roles = {}) {
  const abilities = Object.entries(roles).map(([name, role]) => [
    name,
    typeof role === 'function' ? defineAbility(role) : role,
  ]);
  return auditSchema({ schema: schemaOf(sdl) }, {}, new Map(abilities));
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

/** Audits twice, the second time against the JSON of the first. Each side is `[sdl, roles]`. */
export async function compare([oldSdl, oldRoles], [sdl, roles]) {
  return compareWith(toJson(await audit(oldSdl, oldRoles)), sdl, roles);
}

export async function compareWith(json, sdl, roles) {
  return compareReports(parseBaseline(json), await audit(sdl, roles), schemaOf(sdl));
}
