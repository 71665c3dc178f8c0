import type { EntityManager } from 'typeorm';
import type { FindOptions } from '../../source/source.js';
import type { Fields } from '../../support/values.js';
import { findRows } from '../sql/find.js';
import { narrow, type Builder } from './builder.js';
import { entitiesOf } from './hydrate.js';
import { selectColumns } from './selection.js';
import { storedKeys, storedTable } from './stored.js';
import type { EntityTable } from './tables.js';
import { textWriter } from './writer.js';

const ALIAS = 'cancanrow';

/** Entities as `find` gives them, with their `select: false` columns, which a predicate may read. */
export function findEntities(
  manager: EntityManager,
  table: EntityTable,
  keys: readonly Fields[],
  options: FindOptions | undefined,
): Promise<readonly Fields[]> {
  const { metadata } = table.handle;
  const writer = textWriter(table.handle);
  const { id, dialect } = writer;

  return findRows(writer, storedTable(table), storedKeys(table, keys), options, {
    row: writer.rowOf(table.handle, id(ALIAS)),

    async select({ where, orderBy, forUpdate }) {
      const query = (loadEagerRelations: boolean): Builder => {
        const all = manager
          .createQueryBuilder(metadata.target, ALIAS)
          .setFindOptions({ withDeleted: options?.withDeleted, loadEagerRelations });
        for (const item of orderBy) all.addOrderBy(item);
        return narrow(selectColumns(all, metadata.columns), where, writer.parameters);
      };
      if (!forUpdate) return entitiesOf(table, query(true));
      // A lock over a join would take the related rows too, and could pair them with old keys.
      const locked = await entitiesOf(table, query(false).setLock('pessimistic_write'));
      if (metadata.eagerRelations.length === 0 || locked.length === 0) return locked;
      // MySQL shows the latest rows only to a read that locks.
      const whole = dialect === 'mysql' ? query(true).setLock('pessimistic_read') : query(true);
      return entitiesOf(table, whole);
    },

    writeNothing: () =>
      manager.query(`delete from ${id(...metadata.tablePath.split('.'))} where 0`),
  });
}
