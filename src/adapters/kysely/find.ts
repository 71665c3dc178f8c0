import { IdentifierNode, type Kysely } from 'kysely';
import { ALWAYS } from '../../ability/conditions/condition.js';
import type { FindOptions } from '../../source/source.js';
import type { Fields } from '../../support/values.js';
import { readKeys } from '../filter/find.js';
import { findRows } from '../sql/find.js';
import type { Tables } from './builder.js';
import type { Catalog } from './catalog.js';
import { expression, rowOf } from './writer.js';

export function find(
  catalog: Catalog,
  db: Kysely<Tables>,
  keys: readonly Fields[],
  options: FindOptions | undefined,
): Promise<readonly Fields[]> {
  const query = db.selectFrom(catalog.table).selectAll();
  return catalog.use(
    query,
    ALWAYS,
    (table) =>
      findRows(table.handle.writer, table, keys, options, {
        row: rowOf(table, IdentifierNode.create(catalog.alias)),
        select({ where, orderBy, forUpdate }) {
          const ordered = orderBy.reduce(
            (each, column) => each.orderBy(expression(column)),
            query.where(expression(where)),
          );
          return (forUpdate ? ordered.forUpdate() : ordered).execute();
        },
        writeNothing: () =>
          db
            .deleteFrom(catalog.table)
            .where(expression(table.handle.writer.sql`1 = 0`))
            .execute(),
      }),
    // A key that did not fit its column may do so since a migration.
    (table) => readKeys(table, keys, options).rows.length < keys.length,
  );
}
