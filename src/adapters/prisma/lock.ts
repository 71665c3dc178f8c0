import type { Fields } from '../../support/values.js';
import { findRows } from '../sql/find.js';
import { rawClient } from './raw.js';
import type { PrismaTable } from './tables.js';

const ALIAS = 'cancan';

/** Prisma has no locking read. Gives the number of rows that it locked. */
export async function lockRows(
  client: unknown,
  table: PrismaTable,
  keys: readonly Fields[],
): Promise<number> {
  const { handle } = table;
  const db = rawClient(client, handle.dialect);
  const { sql, id, join } = db;
  const row = db.rowAs(handle, ALIAS);
  const isMysql = handle.dialect === 'mysql';
  const selected = (isMysql ? [...table.columns.keys()] : table.primaryKey).map(
    (property) => sql`${row(property)} as ${id(property)}`,
  );

  const options = { lock: true, withDeleted: true };
  const locked = await findRows(db, table, keys, options, {
    row,
    writeNothing: () => db.run(sql`delete from ${db.table(handle)} where 1 = 0`),
    async select({ where, orderBy, forUpdate }) {
      const order = orderBy.length > 0 ? sql` order by ${join(orderBy, ', ')}` : sql``;
      const read = sql`select ${join(selected, ', ')} from ${db.table(handle)} ${id(ALIAS)} where ${where}${order}`;
      if (!forUpdate) return db.run(read);
      const latest = await db.run(sql`${read} for update`);
      if (isMysql) assertCurrent(table, latest, await db.run(read));
      return latest;
    },
  });
  return locked.length;
}

/** In MySQL, a read that does not lock goes on seeing the rows as the transaction first did. */
function assertCurrent(table: PrismaTable, latest: unknown, visible: unknown): void {
  const spell = (rows: unknown): string =>
    JSON.stringify(rows, (_, value: unknown) =>
      typeof value === 'bigint' ? String(value) : value,
    );
  if (spell(latest) === spell(visible)) return;
  throw new Error(
    `A "${table.name}" has changed since this transaction first read from the database. ` +
      "Try again, or give $transaction { isolationLevel: 'ReadCommitted' }.",
  );
}
