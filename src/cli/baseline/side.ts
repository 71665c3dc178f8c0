import { NEVER, type Condition } from '../../ability/conditions/condition.js';
import type { Demand } from '../../reach/demand.js';
import { memoize } from '../../support/collections.js';
import { readList, readObject, readString } from '../../support/read.js';
import type { Cell, Matrix, Meanings, Row } from '../report.js';
import type { Elements } from './elements.js';
import { readCondition } from './read-condition.js';

/** One role's access to one element, on one side of a comparison. */
export interface Standing {
  readonly cell: Cell;
  /** Unknown for a condition in a report that has only its words. */
  readonly demands: readonly Demand[] | undefined;
  readonly isCasl: boolean;
  /** On one side, equal keys mean equal access. */
  readonly key: string;
}

/** A report's matrix, with what each cell means. */
export interface Side {
  readonly roles: readonly string[];
  readonly rows: ReadonlyMap<string, { kind: Row['kind']; standings: readonly Standing[] }>;
  /** Empty for a report that has only words. */
  readonly elements: Elements;
}

/** Conditions by their JSON. Both sides share them, so that most cells are seen to be alike at once. */
export type Conditions = Map<string, Condition>;

export const OPEN = inWordsAlone({ access: 'always', conditions: [], notes: [] });
export const ABSENT = { ...inWordsAlone({ ...OPEN.cell, access: 'never' }), key: 'absent' };

export function sideOf(
  matrix: Matrix | undefined,
  meanings: Partial<Record<keyof Meanings, unknown>> | undefined,
  known: Conditions,
): Side {
  const entry = (table: keyof Meanings, id: string): [value: unknown, place: string] => [
    readObject(meanings?.[table], `meanings.${table}`)[id],
    `meanings.${table}.${id}`,
  ];
  const conditionOf = memoize((id: string): Condition => {
    const [json, place] = entry('conditions', id);
    const text = JSON.stringify(json);
    const condition = known.get(text) ?? readCondition(json, place);
    known.set(text, condition);
    return condition;
  });
  const demandsOf = memoize((id: string): Demand[] =>
    readList(...entry('demands', id), (json, place) => {
      const { on, when, condition } = readObject(json, place);
      return {
        on: readString(on, `${place}.on`),
        when: readList(when, `${place}.when`, readString),
        condition: conditionOf(readString(condition, `${place}.condition`)),
      };
    }),
  );
  const casl = new Set(meanings && readList(meanings.casl, 'meanings.casl', readString));
  const standingsOf = ({ name, cells }: Row): Standing[] => {
    if (!meanings) return cells.map(inWordsAlone);
    const [json, place] = entry('rows', name);
    const ids = readList(json, place, readString);
    return cells.map((cell, index) => {
      const id = readString(ids[index], `${place}[${index}]`);
      const isCasl = casl.has(matrix?.roles[index] ?? '');
      return {
        cell,
        demands: demandsOf(id),
        isCasl,
        key: `${cell.access} ${id} ${String(isCasl)}`,
      };
    });
  };
  return {
    roles: matrix?.roles ?? [],
    rows: new Map(
      matrix?.rows.map((row) => [row.name, { kind: row.kind, standings: standingsOf(row) }]),
    ),
    elements: readTable(meanings ? meanings.elements : {}, 'meanings.elements', (members, place) =>
      readTable(members, place, readString),
    ),
  };
}

function readTable<T>(
  json: unknown,
  place: string,
  read: (each: unknown, at: string) => T,
): Record<string, T> {
  const entries = Object.entries(readObject(json, place));
  return Object.fromEntries(entries.map(([key, each]) => [key, read(each, `${place}.${key}`)]));
}

function inWordsAlone(cell: Cell): Standing {
  const { access, conditions } = cell;
  const demands = {
    always: [],
    never: [{ on: '', when: [], condition: NEVER }],
    conditional: undefined,
  };
  return {
    cell,
    demands: demands[access],
    isCasl: false,
    key: `${access} ${JSON.stringify(conditions)}`,
  };
}
