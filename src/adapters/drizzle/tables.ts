import { Column, is, type SQL } from 'drizzle-orm';
import * as mysql from 'drizzle-orm/mysql-core';
import * as pg from 'drizzle-orm/pg-core';
import * as sqlite from 'drizzle-orm/sqlite-core';
import type { Fields } from '../../support/values.js';
import { declared, toRelation, type DeclaredRelations } from '../filter/declared-relations.js';
import type { Relation, Table } from '../filter/table.js';
import type { Dialect } from '../sql/writer.js';
import { typeOf } from './columns.js';
import { fieldName, fieldsOf, internal, nameOf, storedName } from './entities.js';
import type { Entity, Field } from './entities.js';
import { schemaRelation } from './relations.js';

/** A table or a view, read once. */
export interface Handle {
  readonly entity: Entity;
  readonly dialect: Dialect;
  readonly fields: ReadonlyMap<string, Field>;
  /** Its schema, if it has one, and its name. */
  readonly path: readonly string[];
  /** As the target of a relation with a `where`: the rows that belong to it, under an alias. */
  readonly only?: ((alias: string) => SQL | undefined) | undefined;
}

export type SourceTable = Table<Handle>;

/** A relation is one of those declared, or else one of the schemas'. */
export function openTable(
  entity: Entity,
  schemas: readonly Fields[] = [],
  relations?: DeclaredRelations<Entity>,
): SourceTable {
  const dialect = dialectOf(entity);
  const fields = fieldsOf(entity);
  const { schema, name } = storedName(entity);
  const known = new Map<string, Relation<Handle> | undefined>();

  const findRelation = (property: string): Relation<Handle> | undefined => {
    const own = declared(relations, property);
    const found = own ? { options: own } : schemaRelation(entity, schemas, property);
    if (!found) return undefined;
    const relation = toRelation(table, property, found.options, (related, nested) =>
      openTable(related, schemas, nested),
    );
    const { target } = relation;
    const handle = { ...target.table.handle, only: found.only };
    const { refusal } = found;
    return { ...relation, refusal, target: { ...target, table: { ...target.table, handle } } };
  };

  const table: SourceTable = {
    name: nameOf(entity),
    handle: { entity, dialect, fields, path: schema ? [schema, name] : [name] },
    columns: new Map(
      [...fields].map(([property, field]) => [
        property,
        { property, type: typeOf(dialect, field) },
      ]),
    ),
    primaryKey: primaryKeyOf(entity, fields),
    relation(property) {
      if (fields.has(property) && !declared(relations, property)) return undefined;
      const relation = known.get(property) ?? findRelation(property);
      if (relation) known.set(property, relation);
      return relation;
    },
  };
  return table;
}

function dialectOf(entity: unknown): Dialect {
  if (is(entity, pg.PgTable) || is(entity, pg.PgView) || is(entity, pg.PgMaterializedView)) {
    return 'postgres';
  }
  if (is(entity, mysql.MySqlTable) || is(entity, mysql.MySqlView)) return 'mysql';
  if (is(entity, sqlite.SQLiteTable) || is(entity, sqlite.SQLiteView)) return 'sqlite';
  throw new TypeError('drizzleSource needs a table or a view of PostgreSQL, MySQL or SQLite.');
}

function primaryKeyOf(entity: Entity, fields: ReadonlyMap<string, Field>): string[] {
  const composite = compositeKeys(entity).flatMap(({ columns }) => columns.map(fieldName));
  // The key of a table that a view selects from may repeat in the view.
  const isOwn = ({ table }: Column): boolean =>
    !internal(entity, 'ViewBaseConfig') || internal(table, 'BaseName') === storedName(entity).name;
  const isKey = (field: Field): boolean =>
    is(field, Column) && ((field.primary && isOwn(field)) || composite.includes(field.name));
  return [...fields].filter(([, field]) => isKey(field)).map(([property]) => property);
}

function compositeKeys(entity: Entity): readonly { readonly columns: readonly Column[] }[] {
  if (is(entity, pg.PgTable)) return pg.getTableConfig(entity).primaryKeys;
  if (is(entity, mysql.MySqlTable)) return mysql.getTableConfig(entity).primaryKeys;
  return is(entity, sqlite.SQLiteTable) ? sqlite.getTableConfig(entity).primaryKeys : [];
}
