import { copy, type Builder } from './builder.js';
import { isSelected, selectColumns } from './selection.js';
import { entityOf } from './shape.js';

/** A copy with the primary key at the end of its order, so that ties neither repeat nor skip rows. */
export function withoutTies(builder: Builder): Builder {
  const key = entityOf(builder)?.primaryColumns ?? [];
  const { allOrderBys, selectDistinctOn } = builder.expressionMap;
  const orderBys = { ...allOrderBys };
  const paths = key.map(({ propertyPath }) => `${builder.alias}.${propertyPath}`);
  for (const item of [...selectDistinctOn, ...paths]) orderBys[item] ??= 'ASC';
  return selectColumns(copy(builder, { orderBys }), key);
}

/** TypeORM's `take` over joins gives short pages, or fails, under any other order. */
export function isOrderedByOwnColumns(builder: Builder): boolean {
  const own = (entityOf(builder)?.columns ?? [])
    .filter((column) => isSelected(builder, column))
    .map(({ propertyPath }) => `${builder.alias}.${propertyPath}`);
  return Object.keys(builder.expressionMap.allOrderBys).every((item) => own.includes(item));
}

/** The order for an `over (…)`, where the names of the `select` list mean nothing. */
export function writeOrder(builder: Builder): string {
  const items = Object.entries(builder.expressionMap.allOrderBys).map(([item, order]) => {
    const direction = typeof order === 'string' ? order : `${order.order} ${order.nulls ?? ''}`;
    return `${selectedAs(builder, item.replace(/^["`]([^"`]*)["`]$/, '$1')) ?? item} ${direction}`;
  });
  return items.join(', ');
}

function selectedAs({ expressionMap }: Builder, name: string): string | undefined {
  if (/^\d+$/.test(name)) throw new TypeError('Cannot page a query that is ordered by a position.');
  const selected = expressionMap.selects.find(({ aliasName }) => aliasName === name);
  if (selected) return `(${selected.selection})`;
  for (const alias of expressionMap.aliases.filter(({ hasMetadata }) => hasMetadata)) {
    const column = alias.metadata.columns.find(
      ({ databaseName }) => `${alias.name}_${databaseName}` === name,
    );
    if (column) return `${alias.name}.${column.propertyPath}`;
  }
  return undefined;
}
