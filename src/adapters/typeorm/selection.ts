import type { Builder } from './builder.js';
import type { ColumnMetadata } from './columns.js';

export function isSelected({ alias, expressionMap }: Builder, column: ColumnMetadata): boolean {
  return expressionMap.selects.some(
    ({ selection, aliasName }) =>
      (selection === alias && column.isSelect) ||
      (selection === `${alias}.${column.propertyPath}` && aliasName === undefined),
  );
}

/** Whether something else is selected under the name from which TypeORM fills the property. */
export function isShadowed({ alias, expressionMap }: Builder, column: ColumnMetadata): boolean {
  return expressionMap.selects.some(
    ({ selection, aliasName }) =>
      aliasName === `${alias}_${column.databaseName}` &&
      selection !== `${alias}.${column.propertyPath}`,
  );
}

/** Selects those of the columns that the query leaves out. */
export function selectColumns(query: Builder, columns: readonly ColumnMetadata[]): Builder {
  const missing = columns.filter((column) => !column.isVirtual && !isSelected(query, column));
  return query.addSelect(missing.map(({ propertyPath }) => `${query.alias}.${propertyPath}`));
}

/** Selects the columns under names of our own, which it returns. */
export function selectAs(
  query: Builder,
  columns: readonly ColumnMetadata[],
  prefix: string,
): string[] {
  return columns.map(({ databaseName }, at) => {
    query.addSelect(`${query.escape(query.alias)}.${query.escape(databaseName)}`, `${prefix}${at}`);
    return `${prefix}${at}`;
  });
}
