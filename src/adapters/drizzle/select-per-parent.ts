import { Column, is, SQL, sql, type SQLChunk } from 'drizzle-orm';
import type { QueryPerParent } from '../../source/source.js';
import type { Fields } from '../../support/values.js';
import { refuseParents } from '../filter/parents.js';
import { PLACE } from '../sql/tuples.js';
import { nameOf, propertyOf, type Entity } from './entities.js';
import { forParents, TOTAL, type Nestable } from './per-parent.js';
import { entitiesIn, findOwner, leaves, stableOrder } from './select-shape.js';
import { runAs, sqlOf, type Select, type SelectConfig } from './select.js';
import { openTable, type SourceTable } from './tables.js';
import { both, rowOf } from './writer.js';

export function selectPerParent(
  table: SourceTable,
  select: Select,
  config: SelectConfig,
  to: readonly string[],
  links: readonly Fields[],
): QueryPerParent {
  const { distinct, groupBy, fields, limit, offset } = config;
  const { keyTable, entity, properties } = findKeys(table, config, to);
  const order = stableOrder(table, config).map((item) => sql`${spelledOut(item, leaves(fields))}`);
  const raw = sql``;

  const nest: Nestable['nest'] = (addition) => {
    const keys = properties.map(rowOf(keyTable, entity));
    const added = addition.fields(keys, order);
    const selected = { ...fields, ...added };
    const isDistinctOn = typeof distinct === 'object';
    return {
      query: sqlOf(select, {
        ...config,
        fields: selected,
        where: both(addition.where(keys), config.where),
        groupBy: groupBy?.length ? [...groupBy, ...keys] : undefined,
        distinct: isDistinctOn ? { on: [...keys, ...distinct.on] } : distinct,
        orderBy: isDistinctOn ? [...keys, ...order] : undefined,
        limit: undefined,
        offset: undefined,
      }),
      names: [...leaves(fields).map((_, at) => `cancan${at}`), ...Object.keys(added)],
      run: (statement) => runAs(select, { ...selected, [PLACE]: raw }, statement),
    };
  };
  const nestable: Nestable = {
    limit,
    offset,
    nest,
    selected: leaves(fields),
    hasOrder: () => order.length > 0,
    count: (statement) => runAs(select, { [TOTAL]: raw, [PLACE]: raw }, statement),
  };
  const renamed = links.map((link) =>
    Object.fromEntries(properties.map((property, at) => [property, link[to[at] ?? '']])),
  );
  return forParents(keyTable, nestable, properties, renamed);
}

/** The columns that the rows have as `to`: the subject's own, or those of a table that is joined. */
function findKeys(
  table: SourceTable,
  config: SelectConfig,
  to: readonly string[],
): { keyTable: SourceTable; entity: Entity; properties: readonly string[] } {
  const owner = findOwner(table, config, to);
  if (typeof owner !== 'string') return { keyTable: table, entity: owner, properties: to };
  const columns = to.map((key) => config.fields[key]).filter((field) => is(field, Column));
  const entity = entitiesIn(config).find((each) =>
    columns.every((column) => nameOf(column.table) === nameOf(each)),
  );
  if (!entity || columns.length < to.length || config.setOperators.length > 0) {
    return refuseParents(table.name, owner);
  }
  const keyTable = openTable(entity);
  const properties = columns.map((column) => propertyOf(keyTable.handle.fields, column));
  return { keyTable, entity, properties };
}

/** A window's order cannot use the names that the query gives to its expressions. */
function spelledOut(chunk: SQLChunk, selected: readonly unknown[]): SQLChunk {
  if (is(chunk, SQL)) return new SQL(chunk.queryChunks.map((each) => spelledOut(each, selected)));
  if (!is(chunk, SQL.Aliased)) return chunk;
  const own = selected
    .filter((field) => is(field, SQL.Aliased))
    .find((field) => field.fieldAlias === chunk.fieldAlias);
  // The field of a subquery is a column here.
  return own && !Reflect.get(own, 'isSelectionField') ? sql`(${own.sql})` : chunk;
}
