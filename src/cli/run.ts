import { writeFile } from 'node:fs/promises';
import { messageOf } from '../plan/message-of.js';
import { auditSchema } from './audit/audit-schema.js';
import { assertRoles, compareReports } from './baseline/compare-reports.js';
import { readBaseline } from './baseline/read-baseline.js';
import { HELP, readCommand } from './command.js';
import { printable } from './formats/printable.js';
import { toFailures } from './formats/text.js';
import { readAbilities } from './input/read-abilities.js';
import { readSchema } from './input/read-schema.js';

export interface Outcome {
  readonly exitCode: 0 | 1 | 2;
  readonly stdout: string;
  readonly stderr: string;
}

/** The whole command, but for the process that it runs in. It never rejects. */
export async function run(args: readonly string[]): Promise<Outcome> {
  try {
    const command = readCommand(args);
    if (!command) return { exitCode: 0, stdout: HELP, stderr: '' };

    const baseline =
      command.baseline === undefined ? undefined : await readBaseline(command.baseline);
    const input = await readSchema(command.schema);
    const abilities =
      command.abilities === undefined ? undefined : await readAbilities(command.abilities);
    if (baseline) assertRoles(baseline, [...(abilities?.keys() ?? [])]);
    const audit = await auditSchema(input, command.planOptions, abilities);
    const report = baseline ? compareReports(baseline, audit, input.schema) : audit;
    const text = command.format(report);
    const { output } = command;
    if (output !== undefined) await writeFile(output, text);
    return {
      exitCode: report.passed ? 0 : 1,
      stdout: output === undefined ? text : '',
      stderr: output === undefined || report.passed ? '' : toFailures(report),
    };
  } catch (error) {
    const message = messageOf(error).split('\n').map(printable).join('\n');
    return { exitCode: 2, stdout: '', stderr: `graphql-cancan: ${message}\n` };
  }
}
