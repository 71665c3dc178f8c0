import type { FindOptions } from '../../source/source.js';
import type { Fields } from '../../support/values.js';
import { readKeys, type Keys } from '../filter/find.js';
import { equalKey } from '../filter/keys.js';
import type { Table } from '../filter/table.js';
import { refuseUnencodable } from './encodings.js';
import { writeKeys } from './keys.js';
import type { Row, Writer } from './writer.js';

/** The statements that a library runs for `find`. */
export interface Finder<Sql> {
  /** The table's columns, as `select` names them. */
  readonly row: Row<Sql>;
  /** The whole rows; with `for update`, if `forUpdate`. */
  readonly select: (query: {
    readonly where: Sql;
    readonly orderBy: readonly Sql[];
    readonly forUpdate: boolean;
  }) => PromiseLike<readonly Fields[]>;
  /** A write to the table that changes no row. SQLite has no other way to lock in a transaction. */
  readonly writeNothing: () => PromiseLike<unknown>;
}

export async function findRows<Sql, Handle>(
  writer: Writer<Sql, Handle>,
  table: Table<Handle>,
  given: readonly Fields[],
  options: FindOptions | undefined,
  { row, select, writeNothing }: Finder<Sql>,
): Promise<readonly Fields[]> {
  const { dialect } = writer;
  const { primaryKey } = table;
  const read = async (keys: Keys, lock: boolean): Promise<readonly Fields[]> => {
    if (keys.rows.length === 0) return [];
    return select({
      where: writeKeys(writer, table, keys, row),
      orderBy: lock ? primaryKey.map(row) : [],
      forUpdate: lock && dialect !== 'sqlite',
    }).then(undefined, refuseUnencodable);
  };
  const keys = readKeys(table, given, options);
  const lock = options?.lock === true;

  if (lock && dialect === 'sqlite' && keys.rows.length > 0) await writeNothing();
  const isPrimary = keys.columns.every(({ property }) => primaryKey.includes(property));
  if (lock && dialect === 'mysql' && !isPrimary && primaryKey.length > 0 && keys.rows.length > 1) {
    // It locks in the order of the index that it reads, so these are first locked by the primary one.
    const found = (await read(keys, false)).map((each) =>
      Object.fromEntries(primaryKey.map((property) => [property, each[property]])),
    );
    await read(readKeys(table, found), true);
  }
  return identical(keys, await read(keys, lock));
}

/** A composite key is compared by its columns' collations, which may ignore letter case. */
function identical({ columns, rows }: Keys, found: readonly Fields[]): readonly Fields[] {
  const isLoose = columns.some(({ type }) => type.kind === 'text' && type.isLoose);
  if (!isLoose || columns.length === 1) return found;
  const wanted = new Set(rows.map((row) => JSON.stringify(row)));
  return found.filter((row) =>
    wanted.has(JSON.stringify(columns.map((column) => equalKey(column, row[column.property])))),
  );
}
