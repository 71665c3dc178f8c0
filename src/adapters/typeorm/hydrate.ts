import type { ObjectLiteral } from 'typeorm';
import { isObject, type Fields } from '../../support/values.js';
import { copy, type Builder } from './builder.js';
import { transformersOf, type ColumnMetadata } from './columns.js';
import { dataSourceOf } from './connection.js';
import { isSelected, isShadowed, selectAs, selectColumns } from './selection.js';
import type { EntityTable } from './tables.js';

/** Runs the query. Each entity also gets those keys of its relations that it has no property for. */
export async function entitiesOf(table: EntityTable, builder: Builder): Promise<ObjectLiteral[]> {
  if (impliedKeys(table).length === 0)
    return forgetUnselected(table, builder, await builder.getMany());
  return [...new Set((await rowsOf(table, builder)).map(([, entity]) => entity))];
}

/** Runs the query, and gives each of its rows with the entity that TypeORM made of it. */
export async function rowsOf(
  table: EntityTable,
  builder: Builder,
): Promise<(readonly [row: Fields, entity: ObjectLiteral])[]> {
  const { metadata } = table.handle;
  const identity = metadata.primaryColumns.length > 0 ? metadata.primaryColumns : metadata.columns;
  const implied = impliedKeys(table);
  const query = selectColumns(copy(builder), identity);
  const identityNames = selectAs(query, identity, 'cancanid');
  const impliedNames = selectAs(
    query,
    implied.map(([, column]) => column),
    'cancanref',
  );
  const { raw, entities } = await query.getRawAndEntities<Fields>();
  forgetUnselected(table, query, entities);

  // TypeORM makes its entities in the order in which they first appear.
  const places = new Map<string, number>();
  const rows = raw.flatMap((row) => {
    const id = JSON.stringify(identityNames.map((name) => spell(row[name])));
    const isNew = !places.has(id);
    if (isNew) places.set(id, places.size);
    const entity = entities[places.get(id) ?? -1];
    if (!entity) return [];
    for (const [at, [property, column]] of isNew ? implied.entries() : []) {
      const value = hydrated(column, row[impliedNames[at] ?? '']);
      // Not enumerable, since TypeORM's `update` refuses a property that it does not know.
      Object.defineProperty(entity, property, { value, writable: true, configurable: true });
    }
    return [[row, entity] as const];
  });
  if (places.size === entities.length) return rows;
  throw new TypeError(`Cannot tell the rows of this query on "${table.name}" apart by their keys.`);
}

/** A property's initializer would pass, with the rules, for the column that was not selected. */
function forgetUnselected(
  { handle }: EntityTable,
  builder: Builder,
  entities: ObjectLiteral[],
): ObjectLiteral[] {
  if (handle.initialized.length > 0) for (const entity of entities) handle.cleared.add(entity);
  for (const column of handle.initialized) {
    if (isSelected(builder, column) || isShadowed(builder, column)) continue;
    const path = column.embeddedMetadata?.parentPropertyNames ?? [];
    for (const entity of entities) {
      const owner = path.reduce<unknown>((each, name) => isObject(each) && each[name], entity);
      if (isObject(owner)) Reflect.deleteProperty(owner, column.propertyName);
    }
  }
  return entities;
}

function impliedKeys({ handle, columns }: EntityTable): [string, ColumnMetadata][] {
  return [...handle.properties].filter(([name, { isVirtual }]) => isVirtual && columns.has(name));
}

function hydrated(column: ColumnMetadata, value: unknown): unknown {
  const { driver } = dataSourceOf(column.entityMetadata);
  return transformersOf(column).reduceRight<unknown>(
    (each, transformer) => transformer.from(each),
    driver.prepareHydratedValue(value, column),
  );
}

function spell(value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}
