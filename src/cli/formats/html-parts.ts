import { groupBy } from '../../support/collections.js';
import type { Cell, Change, Matrix, Row } from '../report.js';
import { code, escape, mark } from './html-text.js';
import { cellInWords, placeOf, type ChangeSection, type Section } from './outline.js';

/** One table of the page. */
export interface Part {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly string[];
}

export function findingsPart({ title, findings, isNews }: Section): Part {
  const rows = findings.map(
    ({ coordinate, location, message }) =>
      `<tr${isNews ? ' class="changed"' : ''}><th scope="row">${coordinate ? code(coordinate) : 'Abilities'}</th><td>${escape(placeOf(location))}</td><td>${escape(message)}</td></tr>`,
  );
  return { title, columns: ['Element', 'Where', 'Detail'], rows };
}

export function changesPart({ title, changes }: ChangeSection): Part {
  const data = (cell: Cell | undefined): string =>
    cell
      ? `<td class="${cell.access}">${mark(cell.access)}${escape(cellInWords(cell))}</td>`
      : '<td></td>';
  const rows = changes.map(
    ({ message, before, after }) =>
      `<tr class="changed"><th scope="row">${escape(message)}</th>${data(before)}${data(after)}</tr>`,
  );
  return { title, columns: ['Change', 'Before', 'Now'], rows };
}

export function matrixPart({ roles, rows }: Matrix, changes: readonly Change[]): Part {
  const byRow = groupBy(changes, ({ name }) => name);
  return {
    title: 'Access',
    columns: ['Element', ...roles],
    rows: rows.map((row) => matrixRow(row, roles, byRow.get(row.name) ?? [])),
  };
}

function matrixRow(row: Row, roles: readonly string[], changes: readonly Change[]): string {
  const { name, kind, cells } = row;
  // A field that has just come to match its type is the very row to look at.
  const isFolded = row.isInherited && changes.every(({ isInherited }) => isInherited);
  const classes = `${kind}${isFolded ? ' inherited' : ''}${changes.length > 0 ? ' changed' : ''}`;
  const heading = `<th scope="row">${code(name)} <small>${kind}</small></th>`;
  const data = cells.map((cell, index) =>
    matrixCell(
      cell,
      changes.find(({ role }) => role === roles[index]),
    ),
  );
  return `<tr class="${classes}">${heading}${data.join('')}</tr>`;
}

function matrixCell({ access, conditions, notes }: Cell, change: Change | undefined): string {
  const parts = conditions.map(
    ({ on, words }) => `${on && `<em>${escape(on)}:</em> `}${escape(words)}`,
  );
  const answer = access === 'conditional' ? `if ${parts.join('; <br>and ')}` : access;
  const badge = change
    ? `<strong class="change ${change.verdict}">${change.verdict}</strong> `
    : '';
  const history =
    change && change.verdict !== 'unproven'
      ? [`Before: ${change.before ? cellInWords(change.before) : 'not there'}`]
      : [];
  const remarks = [...notes, ...history].map((note) => ` <small>${escape(note)}</small>`).join('');
  return `<td class="${access}">${badge}${mark(access)}${answer}${remarks}</td>`;
}
