import type { EntityMetadata } from 'typeorm';
import type { Hop, Relation, Table } from '../filter/table.js';
import type { ColumnMetadata } from './columns.js';
import { isOwn } from './properties.js';

/** What a relation needs to know of the entities at its ends. */
interface End {
  readonly metadata: EntityMetadata;
  readonly properties: ReadonlyMap<string, ColumnMetadata>;
}

/** Pairs the rows that TypeORM's own join would. */
export function relationOf<Entity extends End>(
  owner: Entity,
  property: string,
  open: (metadata: EntityMetadata) => Table<Entity>,
): Relation<Entity> | undefined {
  const relation = owner.metadata.findRelationWithPropertyPath(property);
  const owning = relation?.isOwning ? relation : relation?.inverseRelation;
  if (!relation || !owning?.joinColumns.length || !isOwn(owner.metadata, relation))
    return undefined;
  const related = open(relation.inverseEntityMetadata);
  const isMany = relation.isOneToMany || relation.isManyToMany;

  /** From a table that holds the foreign keys to the one that they refer to. */
  const along = (start: End, keys: ColumnMetadata[], table: Table<Entity>): Hop<Entity> => ({
    table,
    from: keys.map((key) => nameIn(start, key)),
    to: keys.map((key) => nameIn(table.handle, key.referencedColumn)),
  });
  const against = (keys: ColumnMetadata[], table: Table<Entity>): Hop<Entity> => ({
    table,
    from: keys.map((key) => nameIn(owner, key.referencedColumn)),
    to: keys.map((key) => nameIn(table.handle, key)),
  });

  const { joinColumns, inverseJoinColumns, junctionEntityMetadata } = owning;
  if (junctionEntityMetadata) {
    const junction = open(junctionEntityMetadata);
    const [near, far] = relation.isOwning
      ? [joinColumns, inverseJoinColumns]
      : [inverseJoinColumns, joinColumns];
    const target = along(junction.handle, far, related);
    return { property, isMany, through: against(near, junction), target };
  }
  if (relation.isOwning) return { property, isMany, target: along(owner, joinColumns, related) };
  const isOneClass = relation.inverseEntityMetadata.tableType === 'entity-child';
  const table = { ...related, handle: { ...related.handle, isOneClass } };
  return { property, isMany, target: against(joinColumns, table) };
}

/** By its stored name, since TypeORM copies a column that two relations share. */
function nameIn({ metadata, properties }: End, column: ColumnMetadata | undefined): string {
  for (const [name, { databaseName }] of properties) {
    if (databaseName === column?.databaseName) return name;
  }
  throw new TypeError(`"${metadata.name}" has no column "${String(column?.databaseName)}".`);
}
