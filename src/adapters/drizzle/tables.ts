import {
  createTableRelationsHelpers,
  extractTablesRelationalConfig,
  getTableColumns,
  getTableName,
  is,
  Many,
  normalizeRelation,
  type Column as DrizzleColumn,
  type Table as DrizzleTable,
} from 'drizzle-orm';
import { MySqlTable } from 'drizzle-orm/mysql-core';
import { PgTable } from 'drizzle-orm/pg-core';
import { SQLiteTable } from 'drizzle-orm/sqlite-core';
import type { Fields } from '../../support/values.js';
import {
  declared,
  toRelation,
  type DeclaredRelations,
  type RelationOptions,
} from '../filter/declared-relations.js';
import type { Relation, Table } from '../filter/table.js';
import type { Dialect } from '../sql/writer.js';
import { typeOf } from './columns.js';

export type SourceTable = Table<DrizzleTable>;

export function dialectOf(table: unknown): Dialect {
  if (is(table, PgTable)) return 'postgres';
  if (is(table, MySqlTable)) return 'mysql';
  if (is(table, SQLiteTable)) return 'sqlite';
  throw new TypeError('drizzleSource needs a table made by pgTable, mysqlTable or sqliteTable.');
}

/** The table's name and schema in the database, whatever its alias. */
export function storedName(table: DrizzleTable): { name: string; schema: unknown } {
  return {
    name: String(Reflect.get(table, Symbol.for('drizzle:OriginalName'))),
    schema: Reflect.get(table, Symbol.for('drizzle:Schema')),
  };
}

export function isSameTable(left: DrizzleTable, right: DrizzleTable): boolean {
  const [first, second] = [storedName(left), storedName(right)];
  return first.name === second.name && first.schema === second.schema;
}

/** Reads a table. A relation is one of those declared, or else one of the schema's. */
export function openTable(
  handle: DrizzleTable,
  schema: Fields,
  relations?: DeclaredRelations<DrizzleTable>,
): SourceTable {
  const dialect = dialectOf(handle);
  const columns = Object.entries<DrizzleColumn>(getTableColumns(handle));
  const [own] = Object.values(relationalConfig({ handle }).tables);
  const keyNames = own?.primaryKey.map(({ name }) => name) ?? [];
  const known = new Map<string, Relation<DrizzleTable>>();

  const table: SourceTable = {
    name: getTableName(handle),
    handle,
    columns: new Map(
      columns.map(([property, column]) => [property, { property, type: typeOf(dialect, column) }]),
    ),
    primaryKey: columns.filter(([, { name }]) => keyNames.includes(name)).map(([key]) => key),
    relation(property) {
      if (known.has(property)) return known.get(property);
      const isColumn = table.columns.has(property);
      const options =
        declared(relations, property) ??
        (isColumn ? undefined : fromSchema(handle, schema, property));
      if (!options) return undefined;
      const relation = toRelation(table, property, options, (related, nested) =>
        openTable(related, schema, nested),
      );
      known.set(property, relation);
      return relation;
    },
  };
  return table;
}

function relationalConfig(schema: Fields): ReturnType<typeof extractTablesRelationalConfig> {
  return extractTablesRelationalConfig(schema, createTableRelationsHelpers);
}

function fromSchema(
  table: DrizzleTable,
  schema: Fields,
  property: string,
): RelationOptions<DrizzleTable> | undefined {
  const { tables, tableNamesMap } = relationalConfig(schema);
  const relation = Object.values(tables)
    .flatMap(({ relations }) => Object.values(relations))
    .find(
      ({ sourceTable, fieldName }) => fieldName === property && isSameTable(sourceTable, table),
    );
  if (!relation) return undefined;
  const { fields, references } = normalizeRelation(tables, tableNamesMap, relation);
  return {
    table: relation.referencedTable,
    from: fields.map(propertyOf),
    to: references.map(propertyOf),
    many: is(relation, Many),
  };
}

function propertyOf(column: DrizzleColumn): string {
  const columns = Object.entries<DrizzleColumn>(getTableColumns(column.table));
  return columns.find(([, { name }]) => name === column.name)?.[0] ?? column.name;
}
