import type { AuditReport, Cell, Matrix } from '../report.js';
import {
  cellInWords,
  changeSectionsOf,
  placeOf,
  sectionsOf,
  summaryOf,
  type ChangeSection,
  type Section,
} from './outline.js';
import { printable } from './printable.js';

interface Table {
  readonly title: string;
  readonly heading: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

// A comment on GitHub holds 65,536 characters.
const COMMENT_LENGTH = 60_000;
const CELL_LENGTH = 300;

/**
 * Made for diffs: sorted, with no padding, and no line numbers in a report that passes.
 * With a baseline it is what changed, short enough to post as a comment.
 */
export function toMarkdown(report: AuditReport): string {
  const { matrix, changes } = report;
  const tables = changes
    ? changeTables(report)
    : [...(matrix ? [matrixTable(matrix)] : []), ...sectionsOf(report).map(sectionTable)];
  const room = changes ? COMMENT_LENGTH / tables.length : Infinity;
  const blocks = [
    '# Authorization audit',
    summaryOf(report),
    ...tables.flatMap((table) => render(table, room)),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function changeTables(report: AuditReport): Table[] {
  const news = sectionsOf(report).filter(({ isNews }) => isNews);
  return [
    ...news.filter(({ fails }) => fails).map(sectionTable),
    ...changeSectionsOf(report).map(changeTable),
    ...news.filter(({ fails }) => !fails).map(sectionTable),
  ];
}

function changeTable({ title, changes }: ChangeSection): Table {
  const inShort = (cell: Cell | undefined): string => {
    const words = cell ? cellInWords(cell) : '';
    return words.length > CELL_LENGTH ? `${words.slice(0, CELL_LENGTH)}…` : words;
  };
  return {
    title,
    heading: ['Change', 'Before', 'Now'],
    rows: changes.map(({ message, before, after }) =>
      [message, inShort(before), inShort(after)].map(escape),
    ),
  };
}

function matrixTable({ roles, rows }: Matrix): Table {
  return {
    title: 'Access',
    heading: ['Element', 'Kind', ...roles.map(escape)],
    rows: rows.map(({ name, kind, cells }) => [
      code(name),
      kind,
      ...cells.map(cellInWords).map(escape),
    ]),
  };
}

function sectionTable({ title, findings, fails }: Section): Table {
  return {
    title,
    heading: ['Element', 'Where', 'Detail'],
    rows: findings.map(({ coordinate, location, message }) => [
      coordinate ? code(coordinate) : '',
      escape(fails ? placeOf(location) : (location?.file ?? '')),
      escape(message),
    ]),
  };
}

function render({ title, heading, rows }: Table, room: number): string[] {
  const toLine = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  let used = 0;
  const shown = rows.map(toLine).filter((line) => (used += line.length + 1) <= room);
  const rest = rows.length - shown.length;
  return [
    `## ${title}`,
    [toLine(heading), toLine(heading.map(() => '---')), ...shown].join('\n'),
    ...(rest > 0 ? [`And ${rest} more, which the other formats list.`] : []),
  ];
}

/** For coordinates alone: a valid schema's names hold nothing that could end the span. */
function code(coordinate: string): string {
  return `\`${coordinate}\``;
}

/** Also breaks what GitHub would turn into a link. Only as code is a mention, an issue or an emoji left alone. */
function escape(text: string): string {
  return printable(text)
    .replace(/[\\`*_~[\]<>|&$@#]|:(?=\/\/)|(?<=www)\./gi, '\\$&')
    .replace(/\\[@#][a-z\d]+|:(?!\d\d:)(?:[a-z\d+-]|\\_)+:/gi, '<code>$&</code>');
}
