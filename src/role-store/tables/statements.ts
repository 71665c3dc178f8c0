import { sql, type Kysely } from 'kysely';
import type { Tables as AnyTables } from '../../adapters/kysely/builder.js';
import { isObject } from '../../support/values.js';
import type { Connection, Tables } from './tables.js';

const MAX_ATTEMPTS = 10;

/** One statement. A row whose `key` exists already is kept, with `refresh` taken from the new one. */
export async function insertRows<Table extends keyof Tables>(
  connection: Connection,
  table: Table,
  key: readonly [keyof Tables[Table] & string, ...(keyof Tables[Table] & string)[]],
  rows: readonly Tables[Table][],
  refresh?: keyof Tables[Table] & string,
): Promise<void> {
  if (rows.length === 0) return;
  // Each key once, and in one order for every writer, so that their locks do not cross.
  const byKey = new Map(rows.map((row) => [JSON.stringify(key.map((name) => row[name])), row]));
  const sorted = [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, row]) => row);
  const db = connection.db as Kysely<unknown> as Kysely<AnyTables>;
  const insert = db.insertInto<string>(table).values(sorted);

  // Not `insert ignore`, which would hide every other error too.
  const statement =
    connection.dialect === 'mysql'
      ? insert.onDuplicateKeyUpdate(
          refresh ? { [refresh]: sql`values(${sql.ref(refresh)})` } : { [key[0]]: sql.ref(key[0]) },
        )
      : insert.onConflict((conflict) =>
          refresh
            ? conflict.columns(key).doUpdateSet({ [refresh]: sql.ref(`excluded.${refresh}`) })
            : conflict.columns(key).doNothing(),
        );
  await run(connection, statement);
}

/** Runs a write, again if it lost a deadlock. In the caller's transaction, only the caller can retry. */
export async function run(
  { db }: Connection,
  statement: { execute(): Promise<unknown> },
): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      await statement.execute();
      return;
    } catch (error) {
      if (db.isTransaction || attempt === MAX_ATTEMPTS || !isDeadlock(error)) throw error;
    }
  }
}

function isDeadlock(error: unknown): boolean {
  return isObject(error) && (error.code === 'ER_LOCK_DEADLOCK' || error.code === '40P01');
}
