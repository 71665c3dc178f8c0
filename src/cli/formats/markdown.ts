import type { AuditReport, Matrix } from '../report.js';
import { cellInWords, placeOf, sectionsOf, summaryOf, type Section } from './outline.js';
import { printable } from './printable.js';

/** Made for diffs: sorted, with no padding, and no line numbers in a report that passes. */
export function toMarkdown(report: AuditReport): string {
  const blocks = [
    '# Authorization audit',
    summaryOf(report),
    ...(report.matrix ? ['## Access', matrixTable(report.matrix)] : []),
    ...sectionsOf(report).flatMap((section) => [`## ${section.title}`, sectionTable(section)]),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function matrixTable({ roles, rows }: Matrix): string {
  return table(
    ['Element', 'Kind', ...roles.map(escape)],
    rows.map(({ name, kind, cells }) => [code(name), kind, ...cells.map(cellInWords).map(escape)]),
  );
}

function sectionTable({ findings, fails }: Section): string {
  return table(
    ['Element', 'Where', 'Detail'],
    findings.map(({ coordinate, location, message }) => [
      coordinate ? code(coordinate) : '',
      escape(fails ? placeOf(location) : (location?.file ?? '')),
      escape(message),
    ]),
  );
}

function table(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heading, heading.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** For coordinates alone: a valid schema's names hold nothing that could end the span. */
function code(coordinate: string): string {
  return `\`${coordinate}\``;
}

/** Also breaks what GitHub would turn into a link. */
function escape(text: string): string {
  return printable(text).replace(/[\\`*_~[\]<>|&$@#]|:(?=\/\/)|(?<=www)\./gi, '\\$&');
}
