import type { Fields } from '../../support/values.js';
import type { Stored } from './filter.js';
import { isKeyType, loosely, mayBeRounded, pairedKey, ROUNDED, type Tuples } from './keys.js';
import type { Window } from './queries.js';
import { columnOf, type Column, type Table } from './table.js';

/** The distinct keys of some parents. One key with two windows counts as two. */
export interface Parents extends Tuples {
  /** For each link, its place in `rows`; `undefined` for a key that no row could have. */
  readonly places: readonly (number | undefined)[];
}

export function readParents(
  table: Table,
  to: readonly string[],
  links: readonly Fields[],
  windows?: readonly Window[],
): Parents {
  const refuse = (why: string): never => refuseParents(table.name, why);
  const columns = to.map((property) => {
    const column = columnOf(table, property, refuse);
    if (!isKeyType(column)) refuse(`"${property}" is not an integer, a decimal, text or a UUID`);
    return loosely(column);
  });
  const rows: (Stored | null)[][] = [];
  const known = new Map<string, number>();
  const places = links.map((link, at) => {
    if (to.some((key) => mayBeRounded(link[key]))) refuse(`a parent's key ${ROUNDED}`);
    const row = columns.map((column) => parentKey(column, link[column.property]));
    if (row.includes(null)) return undefined;
    const { offset, limit } = windows?.[at] ?? {};
    // No key holds a NUL.
    const id = `${offset} ${limit} ${row.join('\0')}`;
    const place = known.get(id) ?? rows.push(row) - 1;
    known.set(id, place);
    return place;
  });
  return { columns, rows, places };
}

function parentKey(column: Column, key: unknown): Stored | null {
  const { value = null, reading } = pairedKey(column, key) ?? {};
  const labels = column.type.kind === 'text' ? column.type.labels : undefined;
  return reading || labels?.includes(String(value)) === false ? null : value;
}

export function refuseParents(table: string, why: string): never {
  throw new TypeError(`Cannot run this query on "${table}" for many parents at once: ${why}.`);
}
