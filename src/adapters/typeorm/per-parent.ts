import type { QueryPerParent } from '../../source/source.js';
import type { Fields } from '../../support/values.js';
import { refuseParents } from '../filter/parents.js';
import { PARENTS, perParent, type ParentJoin } from '../sql/per-parent.js';
import { PLACE } from '../sql/tuples.js';
import { copy, freePrefix, UNBOUNDED, type Builder } from './builder.js';
import { rowsOf } from './hydrate.js';
import { countEntities, ranked, selectPerRow, type Split } from './ranked.js';
import { shapeOf } from './shape.js';
import { storedKeys, storedTable } from './stored.js';
import type { EntityTable } from './tables.js';
import { textWriter } from './writer.js';

export function queryPerParent(
  table: EntityTable,
  builder: Builder,
  to: readonly string[],
  links: readonly Fields[],
): QueryPerParent {
  const refuse = (why: string): never => refuseParents(table.name, why);
  const { selects, selectDistinctOn, orderBys } = builder.expressionMap;
  const { bounds, cutsJoinedRows } = shapeOf(builder);
  if (selectDistinctOn.length > 0) refuse('its distinctOn() would span the parents');
  if (cutsJoinedRows) refuse('its limit() or offset() counts joined rows. Use take() and skip()');
  const items = [...selects.map(({ selection }) => selection), ...Object.keys(orderBys)];
  if (items.some((item) => /\)\s*over\b/i.test(item))) {
    refuse('its window function would span the parents');
  }

  const writer = textWriter(table.handle, freePrefix(builder));
  const row = writer.rowOf(table.handle, writer.id(builder.alias));
  const splitBy = ({ parents, on, place }: ParentJoin<string>): Split => ({
    place,
    join(query) {
      const joined = copy(query, UNBOUNDED).innerJoin(parents, PARENTS, on(row), writer.parameters);
      return selectPerRow(joined, place, PLACE);
    },
  });

  const query = { ...bounds, to, links: storedKeys(table, links) };
  return perParent(writer, storedTable(table), query, {
    async rows(join, kept) {
      if (kept && table.primaryKey.length === 0) refuse('a page for each needs a primary key');
      const split = splitBy(join);
      const rows = await rowsOf(table, kept ? ranked(builder, kept, split) : split.join(builder));
      const places = new Map<object, Set<unknown>>();
      return rows.flatMap(([{ [PLACE]: place }, entity]) => {
        const seen = places.get(entity) ?? new Set();
        if (seen.has(place)) return [];
        places.set(entity, seen.add(place));
        return [[place, entity] as const];
      });
    },
    counts: (join) => countEntities(builder, splitBy(join)),
  });
}
