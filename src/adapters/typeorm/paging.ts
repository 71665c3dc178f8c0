import { assertNeedsNoOrder, countWithin, within, type Window } from '../filter/queries.js';
import { RANK } from '../sql/per-parent.js';
import { copy, UNBOUNDED, type Builder } from './builder.js';
import { entitiesOf } from './hydrate.js';
import { isOrderedByOwnColumns, withoutTies } from './order.js';
import { countEntities, ranked } from './ranked.js';
import { shapeOf } from './shape.js';
import type { EntityTable } from './tables.js';

/** A window on the query's entities, rather than on the rows of its joins. */
export async function pageOf(
  table: EntityTable,
  builder: Builder,
  window: Window,
): Promise<readonly object[]> {
  const { bounds, repeats, cutsJoinedRows } = shapeOf(builder);
  const ordered = withoutTies(builder);
  if (Object.keys(ordered.expressionMap.orderBys).length === 0) {
    assertNeedsNoOrder(table.name, window);
  }
  if (cutsJoinedRows || (repeats && table.primaryKey.length === 0)) {
    return (await entitiesOf(table, ordered)).slice(window.offset, window.offset + window.limit);
  }
  const { limit, offset } = within(bounds, window);
  if (limit === 0) return [];
  if (!repeats) {
    // `ordered` is a copy already.
    Object.assign(ordered.expressionMap, UNBOUNDED, { limit, offset: offset || undefined });
    return entitiesOf(table, ordered);
  }
  const page = isOrderedByOwnColumns(ordered)
    ? copy(ordered, { ...UNBOUNDED, take: limit, skip: offset })
    : ranked(builder, `${builder.escape(RANK)} between ${offset + 1} and ${offset + limit}`);
  return entitiesOf(table, page);
}

export async function countOf(table: EntityTable, builder: Builder): Promise<number> {
  const { bounds, cutsJoinedRows } = shapeOf(builder);
  if (cutsJoinedRows) return (await entitiesOf(table, withoutTies(builder))).length;
  const [[, total] = []] = await countEntities(builder);
  return countWithin(bounds, Number(total));
}
