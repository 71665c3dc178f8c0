import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { messageOf } from '../../plan/message-of.js';
import { readList, readObject, readString } from '../../support/read.js';
import { fail, type Fields } from '../../support/values.js';
import { decode } from '../input/decode.js';
import type { Cell, Coverage, Finding, Matrix, Row, Waiver } from '../report.js';
import { sideOf, type Conditions, type Side } from './side.js';

/** What a comparison needs of an earlier report. */
export interface Baseline {
  readonly coverage: readonly Coverage[];
  readonly warnings: readonly (Finding & { readonly code: unknown })[];
  /** Unknown for a report from 0.1. */
  readonly waivers: readonly Pick<Waiver, 'name' | 'what' | 'how'>[] | undefined;
  readonly side: Side;
  readonly conditions: Conditions;
}

export async function readBaseline(file: string): Promise<Baseline> {
  try {
    if (!existsSync(file)) fail('There is no such file. Write one with --format json.');
    return parseBaseline(decode(await readFile(file), file));
  } catch (cause) {
    throw new Error(`Cannot use the baseline ${file}: ${messageOf(cause)}`, { cause });
  }
}

function parseJson(text: string): unknown {
  if (text.trim() === '') fail('It is empty.');
  try {
    return JSON.parse(text);
  } catch (error) {
    return text.trimStart().startsWith('{')
      ? fail(`It is cut short or damaged. ${messageOf(error)}`)
      : fail('It is not JSON. Write it with --format json.');
  }
}

export function parseBaseline(text: string): Baseline {
  const report = readObject(parseJson(text), 'The report');
  const { version } = report;
  if (typeof version === 'number' && version > 1)
    fail(`It is version ${version}, from a newer release. Upgrade graphql-cancan.`);
  if (version !== 1) fail('It is not an audit report, which has "version": 1.');

  const conditions: Conditions = new Map();
  const matrix = report.matrix === undefined ? undefined : readMatrix(report.matrix);
  const meanings =
    report.meanings === undefined ? undefined : readObject(report.meanings, 'meanings');
  return {
    coverage: readObjects(report.coverage, 'coverage', (entry, place) => ({
      coordinate: readString(entry.coordinate, `${place}.coordinate`),
      status: readOneOf(entry.status, `${place}.status`, ['guarded', 'public', 'unguarded']),
      message: readString(entry.message, `${place}.message`),
    })),
    warnings: readObjects(
      report.warnings,
      'warnings',
      ({ coordinate = '', message, code }, place) => ({
        code,
        coordinate: readString(coordinate, `${place}.coordinate`),
        message: readString(message, `${place}.message`),
      }),
    ),
    waivers:
      report.waivers === undefined
        ? undefined
        : readObjects(report.waivers, 'waivers', ({ name, what, how }, place) => ({
            name: readString(name, `${place}.name`),
            what: readString(what, `${place}.what`),
            how: how === undefined ? how : readString(how, `${place}.how`),
          })),
    side: sideOf(matrix, meanings, conditions),
    conditions,
  };
}

function readMatrix(json: unknown): Matrix {
  const matrix = readObject(json, 'matrix');
  const roles = readList(matrix.roles, 'matrix.roles', readString);
  const rows = readObjects(matrix.rows, 'matrix.rows', (row, place): Row => {
    const cells = readObjects(row.cells, `${place}.cells`, readCell);
    if (cells.length !== roles.length) fail(`${place}.cells must have one cell for each role.`);
    const kinds = ['type', 'field', 'query', 'mutation', 'subscription', 'argument'] as const;
    return {
      name: readString(row.name, `${place}.name`),
      kind: readOneOf(row.kind, `${place}.kind`, kinds),
      isInherited: row.isInherited === true,
      cells,
    };
  });
  return { roles, rows };
}

function readCell(cell: Fields, place: string): Cell {
  return {
    access: readOneOf(cell.access, `${place}.access`, ['always', 'conditional', 'never']),
    conditions: readObjects(cell.conditions, `${place}.conditions`, ({ on, words }, at) => ({
      on: readString(on, `${at}.on`),
      words: readString(words, `${at}.words`),
    })),
    notes: readList(cell.notes, `${place}.notes`, readString),
  };
}

function readObjects<T>(json: unknown, place: string, read: (each: Fields, at: string) => T): T[] {
  return readList(json, place, (each, at) => read(readObject(each, at), at));
}

function readOneOf<const T extends string>(json: unknown, place: string, choices: readonly T[]): T {
  return (
    choices.find((each) => each === json) ?? fail(`${place} must be one of ${choices.join(', ')}.`)
  );
}
