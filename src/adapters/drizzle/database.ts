import { sql, type SQL } from 'drizzle-orm';
import { isObject, type Fields } from '../../support/values.js';
import { isSelect, run, type SelectConfig } from './select.js';
import type { SourceTable } from './tables.js';
import { id } from './writer.js';

/** A database or a transaction, of any driver. */
export interface Database {
  readonly _: { readonly fullSchema: Fields } | { readonly relations: Fields };
  select(): { from(source: never): unknown };
  /** Only SQLite has it. */
  run?(statement: SQL): unknown;
}

/** What it was given as `relations` in Drizzle 1, and as `schema` before. */
export function schemasOf(db: Database): Fields[] {
  const { relations, fullSchema }: Fields = db._;
  return [relations, fullSchema].filter(isObject);
}

/** Whole rows, unless `changes` says otherwise. */
export function selectFrom(
  db: Database,
  { handle }: SourceTable,
  changes: Partial<SelectConfig>,
): Promise<readonly Fields[]> {
  // Each dialect's `from` takes its own kind of table, which `openTable` has checked.
  const select = db.select().from(handle.entity as never);
  if (!isSelect(select)) throw new TypeError('drizzleSource needs a Drizzle database.');
  return run(select, { ...select.config, ...changes });
}

export async function writeNothing(db: Database, { handle }: SourceTable): Promise<void> {
  if (!db.run) throw new TypeError('drizzleSource needs a SQLite database for a SQLite table.');
  if ('rollback' in db && Reflect.get(db, 'resultKind') === 'sync') {
    throw new TypeError(
      "Cannot lock in a synchronous driver's db.transaction, which does not wait for a promise. " +
        'Run begin and commit yourself, or use an asynchronous driver.',
    );
  }
  await db.run(sql`delete from ${id(...handle.path)} where 1 = 0`);
}
