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
  const columns = keyColumns(table, to);
  const rows: (Stored | null)[][] = [];
  const known = new Map<unknown, number>();
  const places = links.map((link, at) => {
    const row = columns.map((column) => parentKey(table, column, link));
    if (row.includes(null)) return undefined;
    // No key holds a NUL.
    const key = row.length === 1 ? row[0] : row.join('\0');
    const window = windows?.[at];
    const id = window ? `${window.offset} ${window.limit} ${String(key)}` : key;
    const place = known.get(id) ?? rows.push(row) - 1;
    known.set(id, place);
    return place;
  });
  return { columns, rows, places };
}

/** Whether some parent has a key that no row could have, as far as the table knows. */
export function hasMisfitKey(
  table: Table,
  to: readonly string[],
  links: readonly Fields[],
): boolean {
  return keyColumns(table, to).some((column) =>
    links.some((link) => parentKey(table, column, link) === null),
  );
}

function keyColumns(table: Table, to: readonly string[]): Column[] {
  const refuse = (why: string): never => refuseParents(table.name, why);
  return to.map((property) => {
    const column = columnOf(table, property, refuse);
    if (!isKeyType(column)) refuse(`"${property}" is not an integer, a decimal, text or a UUID`);
    return loosely(column);
  });
}

function parentKey(table: Table, column: Column, link: Fields): Stored | null {
  const key = link[column.property];
  if (mayBeRounded(key)) refuseParents(table.name, `a parent's key ${ROUNDED}`);
  const { value = null, reading } = pairedKey(column, key) ?? {};
  const labels = column.type.kind === 'text' ? column.type.labels : undefined;
  return reading || labels?.includes(String(value)) === false ? null : value;
}

export function refuseParents(table: string, why: string): never {
  throw new TypeError(`Cannot run this query on "${table}" for many parents at once: ${why}.`);
}
