// The audit of GitHub's schema for four roles of 200 rules, with and without a baseline.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median, printTable } from './measure.js';

const SCHEMA = 'node_modules/@octokit/graphql-schema/schema.graphql';
const ROUNDS = 5;
const folder = mkdtempSync(join(tmpdir(), 'cancan-bench-'));

function audit(subjects, edit, ...options) {
  const abilities = join(folder, 'abilities.mjs');
  writeFileSync(
    abilities,
    `import { rolesFor } from '${new URL('audit-roles.js', import.meta.url)}';
     export const abilities = rolesFor('${SCHEMA}', ${subjects}, '${edit}');`,
  );
  const command = ['../dist/esm/cli/bin.js', 'audit', SCHEMA, '--default-action', 'read'];
  const start = performance.now();
  try {
    execFileSync(process.execPath, [...command, '--abilities', abilities, ...options], {
      stdio: 'pipe',
      maxBuffer: Infinity,
    });
  } catch (error) {
    if (error.status !== 1) throw error;
  }
  return (performance.now() - start) / 1000;
}

const rows = [];
for (const subjects of [50, 2]) {
  const baseline = join(folder, 'baseline.json');
  const output = ['--output', join(folder, 'report.txt')];
  audit(subjects, 'none', '--output', baseline);
  for (const edit of ['none', 'all respelt', 'all widened']) {
    const rounds = Array.from({ length: ROUNDS }, () => [
      audit(subjects, edit, ...output),
      audit(subjects, edit, ...output, '--baseline', baseline),
    ]);
    rows.push({
      'subjects with rules': String(subjects),
      'rules changed': edit,
      'plain, s': median(rounds.map(([plain]) => plain)),
      '`--baseline`, s': median(rounds.map(([, compared]) => compared)),
      ratio: median(rounds.map(([plain, compared]) => compared / plain)),
    });
  }
}
rmSync(folder, { recursive: true });
printTable("Audit of GitHub's schema, four roles of 200 rules", rows);
