import { extname } from 'node:path';
import { parseArgs } from 'node:util';
import type { PlanOptions } from '../plan/plan-schema.js';
import { didYouMean } from '../support/did-you-mean.js';
import { toHtml } from './formats/html.js';
import { toJson } from './formats/json.js';
import { toMarkdown } from './formats/markdown.js';
import { toText } from './formats/text.js';
import type { AuditReport } from './report.js';

export const HELP = `Usage: graphql-cancan audit <schema...> [options]

Lists what a schema guards, makes public and leaves unguarded, and warns of traps.

  <schema...>              SDL files, folders or globs, or one module that exports a schema

Options:
  --abilities <module>     a module of named abilities: adds the matrix of who may do what
  --baseline <file>        an earlier JSON report: shows what changed since
  --format <format>        text (the default), json, markdown or html
  --output <file>          write the report to this file; .json, .md or .html sets the format
  --default-action <name>  as applyCanCan's defaultAction
  --directive-name <name>  as applyCanCan's directiveName
  -h, --help               show this help

Exit codes:
  0  clean; warnings do not count
  1  something is unguarded, or a directive is misused;
     with a baseline: newly unguarded, misused, or access got wider
  2  bad usage, or input that cannot be read or parsed

Examples:
  graphql-cancan audit 'src/**/*.graphql'
  graphql-cancan audit schema.graphql --abilities roles.js --output audit.html
  graphql-cancan audit schema.graphql --abilities roles.js --baseline access.json
`;

const TEXT = { type: 'string' } as const;
const OPTIONS = {
  abilities: TEXT,
  baseline: TEXT,
  format: TEXT,
  output: TEXT,
  'default-action': TEXT,
  'directive-name': TEXT,
  help: { type: 'boolean', short: 'h' },
} as const;

const FORMATS = new Map<string, Command['format']>([
  ['text', toText],
  ['json', toJson],
  ['markdown', toMarkdown],
  ['html', toHtml],
]);

const EXTENSIONS = new Map([
  ['.json', 'json'],
  ['.md', 'markdown'],
  ['.markdown', 'markdown'],
  ['.html', 'html'],
  ['.htm', 'html'],
]);

export interface Command {
  readonly schema: readonly string[];
  readonly abilities: string | undefined;
  readonly baseline: string | undefined;
  readonly format: (report: AuditReport) => string;
  readonly output: string | undefined;
  readonly planOptions: PlanOptions;
}

/** `undefined` asks for the help. */
export function readCommand(args: readonly string[]): Command | undefined {
  checkOptions(args);
  const { values, positionals } = parseArgs({
    args: [...args],
    options: OPTIONS,
    allowPositionals: true,
  });
  if (values.help) return undefined;
  const [name, ...schema] = positionals;
  if (name === undefined) refuse('Name a command, as in: graphql-cancan audit schema.graphql.');
  if (name !== 'audit') refuse(`There is no command "${name}". The only one is "audit".`);
  if (schema.length === 0) refuse('Name the SDL files, or a module that exports the schema.');

  const { abilities, baseline, output } = values;
  const format = values.format ?? EXTENSIONS.get(extname(output ?? '').toLowerCase()) ?? 'text';
  return {
    schema,
    abilities,
    baseline,
    output,
    format:
      FORMATS.get(format) ??
      refuse(`There is no format "${format}". Choose from ${[...FORMATS.keys()].join(', ')}.`),
    planOptions: {
      defaultAction: values['default-action'],
      directiveName: values['directive-name'],
    },
  };
}

/** parseArgs would keep the last of a repeated option, and suggests nothing for a misspelt one. */
function checkOptions(args: readonly string[]): void {
  const { tokens } = parseArgs({ args: [...args], options: OPTIONS, strict: false, tokens: true });
  const known = Object.keys(OPTIONS);
  const seen = new Set<string>();
  for (const { name, rawName, value } of tokens.filter((token) => token.kind === 'option')) {
    if (!known.includes(name)) refuse(`There is no option ${rawName}.${didYouMean(name, known)}`);
    if (seen.has(name)) refuse(`Give ${rawName} only once.`);
    if (name !== 'help' && !value) refuse(`${rawName} needs a value.`);
    seen.add(name);
  }
}

function refuse(message: string): never {
  throw new Error(`${message}\nRun graphql-cancan --help for the usage.`);
}
