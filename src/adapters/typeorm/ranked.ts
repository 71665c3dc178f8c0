import type { Fields } from '../../support/values.js';
import { RANK } from '../sql/per-parent.js';
import { PLACE } from '../sql/tuples.js';
import { copy, selectBeside, UNBOUNDED, unordered, type Builder } from './builder.js';
import { withoutTies, writeOrder } from './order.js';
import { selectAs } from './selection.js';
import { entityOf, shapeOf } from './shape.js';

const KEPT = 'cancankept';

/** Splits a query's rows among parents. Without it, they are all in one place. */
export interface Split {
  readonly join: (builder: Builder) => Builder;
  readonly place: string;
}

/**
 * The query, joined to those of its entities whose `RANK` in their `PLACE` passes `kept`.
 * An entity counts once, however many rows its joins give it.
 */
export function ranked(builder: Builder, kept: string, split?: Split): Builder {
  const id = (...names: string[]): string => names.map((name) => builder.escape(name)).join('.');
  const ordered = withoutTies(builder);
  const [rows, key] = withKey(ordered, split);
  const partition = split ? `partition by ${split.place} ` : '';
  rows.addSelect(`row_number() over (${partition}order by ${writeOrder(ordered)})`, RANK);

  const names = [...key, PLACE].map((name) => id(name)).join(', ');
  const rank = `row_number() over (partition by ${id(PLACE)} order by min(${id(RANK)}))`;
  const entities = shapeOf(builder).repeats
    ? `select ${names}, ${rank} as ${id(RANK)} from (${rows.getQuery()}) ${id(KEPT)} group by ${names}`
    : rows.getQuery();
  const page = `(select ${names}, ${id(RANK)} from (${entities}) ${id(KEPT)} where ${kept})`;
  const on = (entityOf(builder)?.primaryColumns ?? []).map(
    ({ databaseName }, at) => `${id(builder.alias, databaseName)} = ${id(KEPT, key[at] ?? '')}`,
  );

  const orderBys = { [id(KEPT, RANK)]: 'ASC' as const, ...ordered.expressionMap.allOrderBys };
  const joined = copy(ordered, { ...UNBOUNDED, orderBys }, rows.getParameters());
  joined.innerJoin(page, KEPT, on.join(' and '));
  return selectPerRow(selectPerRow(joined, id(KEPT, PLACE), PLACE), id(KEPT, RANK), RANK);
}

/** How many entities the query has in each `PLACE`, whatever its limit. */
export async function countEntities(
  builder: Builder,
  split?: Split,
): Promise<(readonly [place: unknown, count: unknown])[]> {
  const [rows, key] = withKey(builder, split);
  const place = builder.escape(PLACE);
  const names = [...key.map((name) => builder.escape(name)), place].join(', ');
  const from = shapeOf(builder).repeats
    ? `(select distinct ${names} from (${rows.getQuery()}) ${builder.escape(KEPT)})`
    : `(${rows.getQuery()})`;
  const what = { [PLACE]: split ? place : '0', total: 'count(*)' };
  const counting = selectBeside(builder, what, [from, 'counted'], rows.getParameters());
  if (split) counting.groupBy(place);
  return (await counting.getRawMany<Fields>()).map((row) => [row[PLACE], row.total]);
}

/** The query's rows as a subquery, with `PLACE` and with what tells its entities apart. */
function withKey(builder: Builder, split: Split | undefined): [Builder, string[]] {
  const { primaryColumns = [], columns = [] } = entityOf(builder) ?? {};
  // The order decides which rows a `distinct on` keeps, and not how many.
  const rows = split ? split.join(unordered(builder)) : unordered(builder).addSelect('0', PLACE);
  return [rows, selectAs(rows, primaryColumns.length > 0 ? primaryColumns : columns, 'cancanpk')];
}

/** Selects something that a `group by` must not merge. */
export function selectPerRow(builder: Builder, item: string, name: string): Builder {
  if (builder.expressionMap.groupBys.length > 0) builder.addGroupBy(item);
  return builder.addSelect(item, name);
}
