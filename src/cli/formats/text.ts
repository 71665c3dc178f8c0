import { groupBy } from '../../support/collections.js';
import type { AuditReport, Matrix } from '../report.js';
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

/** The gravest comes last, where a terminal leaves it in view. */
export function toText(report: AuditReport): string {
  return print(report, report.changes ? changeBlocks(report) : wholeBlocks(report));
}

/** Only what makes the audit fail. */
export function toFailures(report: AuditReport): string {
  const findings = sectionsOf(report).filter(({ fails }) => fails);
  const changes = changeSectionsOf(report).filter(({ fails }) => fails);
  return print(report, [...findings.map(sectionLines), ...changes.map(changeLines)].reverse());
}

function print(report: AuditReport, blocks: readonly string[][]): string {
  const all = [...blocks, [summaryOf(report)]];
  return `${all.map((lines) => lines.map(printable).join('\n')).join('\n\n')}\n`;
}

function wholeBlocks(report: AuditReport): string[][] {
  return [
    ...(report.matrix ? [matrixLines(report.matrix)] : []),
    ...sectionsOf(report).reverse().map(sectionLines),
  ];
}

function changeBlocks(report: AuditReport): string[][] {
  const news = sectionsOf(report).filter(({ isNews }) => isNews);
  return [
    ...news.filter(({ fails }) => fails).map(sectionLines),
    ...changeSectionsOf(report).map(changeLines),
    ...news.filter(({ fails }) => !fails).map(sectionLines),
  ].reverse();
}

function changeLines({ title, changes }: ChangeSection): string[] {
  return [`${title} (${changes.length})`, ...changes.map(({ message }) => `  ${message}`)];
}

function sectionLines({ title, findings }: Section): string[] {
  const rows = findings.map(({ location, coordinate = '', message }) => ({
    place: placeOf(location),
    coordinate,
    message,
  }));
  const widest = (column: 'place' | 'coordinate'): number =>
    rows.reduce((width, row) => Math.max(width, row[column].length), 0);
  const [placeWidth, nameWidth] = [widest('place'), Math.min(widest('coordinate'), 40)];
  return [
    `${title} (${findings.length})`,
    ...rows.map(({ place, coordinate, message }) =>
      coordinate
        ? `  ${place.padEnd(placeWidth)}  ${coordinate.padEnd(nameWidth)}  ${message}`
        : `  ${message}`,
    ),
  ];
}

function matrixLines({ roles, rows }: Matrix): string[] {
  const listed = rows.filter(({ isInherited }) => !isInherited);
  return [
    'Access (what is not listed is the same as its type or field)',
    ...listed.flatMap(({ name, cells }) => {
      const answers = cells.map((cell, index) => ({
        role: roles[index],
        words: cellInWords(cell),
      }));
      return [
        `  ${name}`,
        ...[...groupBy(answers, ({ words }) => words)].map(
          ([words, group]) => `    ${group.map(({ role }) => role).join(', ')}: ${words}`,
        ),
      ];
    }),
  ];
}
