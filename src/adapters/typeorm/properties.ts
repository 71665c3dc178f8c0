import type { EntityMetadata } from 'typeorm';
import type { Fields } from '../../support/values.js';
import type { ColumnMetadata } from './columns.js';

/** Under single-table inheritance, a parent lists its children's members, which its own rows lack. */
export function isOwn(metadata: EntityMetadata, { target }: { readonly target: unknown }): boolean {
  return !metadata.childEntityMetadatas.some((child) => child.target === target);
}

/** The entity's columns, each by its path, such as `address.city`. */
export function propertiesOf(metadata: EntityMetadata): Map<string, ColumnMetadata> {
  const properties = new Map<string, ColumnMetadata>();
  for (const column of metadata.columns) {
    if (!isOwn(metadata, column.isVirtual ? (column.relationMetadata ?? column) : column)) continue;
    if (!column.isVirtual || metadata.isJunction) properties.set(column.propertyPath, column);
    else if (column.relationMetadata) properties.set(keyName(metadata, column), column);
  }
  return properties;
}

/** A relation's key that the entity has no property for is given one: `authorId`, for `author.id`. */
function keyName(metadata: EntityMetadata, column: ColumnMetadata): string {
  const { relationMetadata, referencedColumn, propertyName, embeddedMetadata } = column;
  const declared = metadata.relationIds.find(
    ({ relation, queryBuilderFactory }) =>
      relation === relationMetadata && relation.joinColumns.length === 1 && !queryBuilderFactory,
  );
  if (declared) return declared.propertyName;
  const key = referencedColumn?.propertyName ?? '';
  const name = propertyName + key.charAt(0).toUpperCase() + key.slice(1);
  const members = [metadata.columns, metadata.relations, metadata.relationIds, metadata.embeddeds];
  const isTaken = members.flat().some((member) => member.propertyName === name);
  return isTaken || embeddedMetadata ? column.propertyPath : name;
}

/** The columns whose properties have a value before TypeORM fills them, as in `locked = false`. */
export function initializedColumns(metadata: EntityMetadata): ColumnMetadata[] {
  const blank = metadata.create(undefined, { fromDeserializer: true }) as Fields;
  return metadata.columns.filter(({ isVirtual, embeddedMetadata, propertyName }) => {
    const owner = (embeddedMetadata?.create() ?? blank) as Fields;
    return !isVirtual && owner[propertyName] !== undefined;
  });
}
