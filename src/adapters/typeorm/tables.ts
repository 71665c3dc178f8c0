import type { EntityMetadata } from 'typeorm';
import type { Column, Relation, Table } from '../filter/table.js';
import { storedTypeOf, typeOf, type ColumnMetadata } from './columns.js';
import { initializedColumns, propertiesOf } from './properties.js';
import { driverReading } from './reading.js';
import { relationOf } from './relations.js';

export interface Entity {
  readonly metadata: EntityMetadata;
  /** Every column by its path, those of embedded objects too. */
  readonly properties: ReadonlyMap<string, ColumnMetadata>;
  /** The same columns as they are stored, with no transformer. */
  readonly stored: ReadonlyMap<string, Column>;
  readonly initialized: readonly ColumnMetadata[];
  /** The entities that the source read, in which no initializer's value is left. */
  readonly cleared: WeakSet<object>;
  /** Of the rows of a shared table, only those of exactly this class count. */
  readonly isOneClass?: boolean;
}

export type EntityTable = Table<Entity>;

/** Reads each entity's metadata once. */
export function tableOpener(): (metadata: EntityMetadata) => EntityTable {
  const tables = new WeakMap<EntityMetadata, EntityTable>();
  const cleared = new WeakSet();
  const open = (metadata: EntityMetadata): EntityTable => {
    const table = tables.get(metadata) ?? tableAt(readEntity(metadata, cleared), '', open);
    tables.set(metadata, table);
    return table;
  };
  return open;
}

function readEntity(metadata: EntityMetadata, cleared: Entity['cleared']): Entity {
  const reading = driverReading(metadata);
  const properties = propertiesOf(metadata);
  const stored = [...properties].map(
    ([property, column]) => [property, { property, type: storedTypeOf(column, reading) }] as const,
  );
  return {
    metadata,
    properties,
    stored: new Map(stored),
    initialized: initializedColumns(metadata),
    cleared,
  };
}

/** The entity itself, or the embedded object at the path `prefix`. */
function tableAt(
  entity: Entity,
  prefix: string,
  open: (metadata: EntityMetadata) => EntityTable,
): EntityTable {
  const { metadata, properties, stored } = entity;
  const columns = new Map<string, Column>();
  for (const [path, { type }] of stored) {
    const [column, name] = [properties.get(path), path.slice(prefix.length)];
    if (!column || !path.startsWith(prefix) || name.includes('.')) continue;
    columns.set(name, { property: path, type: typeOf(column, type) });
  }
  const embedded = new Map(
    metadata.allEmbeddeds
      .filter(({ propertyPath, propertyName }) => propertyPath === prefix + propertyName)
      .map((each) => [each.propertyName, tableAt(entity, `${each.propertyPath}.`, open)]),
  );
  const known = new Map<string, Relation<Entity>>();

  return {
    name: metadata.name + (prefix && `.${prefix.slice(0, -1)}`),
    handle: entity,
    columns,
    primaryKey: [...properties].filter(([, { isPrimary }]) => isPrimary).map(([path]) => path),
    embedded: (property) => embedded.get(property),
    relation(property) {
      const relation = known.get(property) ?? relationOf(entity, prefix + property, open);
      if (relation) known.set(property, relation);
      return relation;
    },
  };
}
