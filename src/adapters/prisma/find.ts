import type { FindOptions } from '../../source/source.js';
import type { Fields } from '../../support/values.js';
import { keysFilter, readKeys, type Keys } from '../filter/find.js';
import { refuseUnencodable } from '../sql/encodings.js';
import { delegateOf, everyView, findInParts, omittedBy } from './client.js';
import { lockRows } from './lock.js';
import { witnessed } from './seal.js';
import type { PrismaTable } from './tables.js';
import { toWhere } from './where.js';

// Each is an `or`, and Prisma takes long to compile many.
const MOST_COMPOSITE_KEYS = 500;

export async function find(
  client: unknown,
  table: PrismaTable,
  given: readonly Fields[],
  options: FindOptions = {},
): Promise<readonly Fields[]> {
  const keys = readKeys(table, given, options);
  const read = async (): Promise<readonly Fields[]> => {
    if (!options.withDeleted) return identical(keys, await wholeRows(client, table, keys, options));
    const found = new Map<string, Fields>();
    for (const view of everyView(client).reverse()) {
      for (const row of await wholeRows(view, table, keys, options)) {
        found.set(spell(table.primaryKey.map((property) => row[property])), row);
      }
    }
    return [...found.values()];
  };
  if (!options.lock) return read();

  // A row may appear between the lock and the read.
  for (let attempt = 0; attempt < 3; attempt++) {
    const locked = await lockRows(client, table, given);
    const rows = await read();
    if (rows.length <= locked) return rows;
  }
  throw new Error(`Cannot lock a "${table.name}": SQL does not find the rows that Prisma does.`);
}

function wholeRows(
  client: unknown,
  table: PrismaTable,
  keys: Keys,
  { lock }: FindOptions,
): Promise<Fields[]> {
  const { columns, rows } = keys;
  // A date takes two values.
  const most = table.handle.maxValues / 2 / columns.length;
  const size = columns.length > 1 ? Math.min(most, MOST_COMPOSITE_KEYS) : most;
  const distinct = [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];
  return findInParts(distinct, size, (part) => {
    const delegate = delegateOf(client, table);
    const omit = Object.fromEntries(omittedBy(delegate).map((field) => [field, false]));
    const where = toWhere(keysFilter({ columns, rows: part }), table);
    const orderBy = table.primaryKey.map((property) => ({ [property]: 'asc' }));
    const read = (sent: Fields): PromiseLike<readonly Fields[]> =>
      delegate.findMany({ where: sent, orderBy, omit }).then(undefined, refuseUnencodable);
    // A row from a cache is not the one that was locked, or written.
    return lock ? witnessed(where, table, read) : read(where);
  });
}

/** MySQL may have compared text by a collation that ignores letter case. */
function identical({ columns, rows }: Keys, found: readonly Fields[]): readonly Fields[] {
  const loose = [...columns.entries()].filter(
    ([, { type }]) => type.kind === 'text' && type.isLoose,
  );
  if (loose.length === 0) return found;
  const wanted = new Set(rows.map((row) => spell(loose.map(([at]) => row[at]?.value))));
  return found.filter((row) => wanted.has(spell(loose.map(([, { property }]) => row[property]))));
}

function spell(values: readonly unknown[]): string {
  return JSON.stringify(values.map((value) => (typeof value === 'bigint' ? `${value}` : value)));
}
