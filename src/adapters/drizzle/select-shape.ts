import { Column, is, sql, type SQL } from 'drizzle-orm';
import { isPlainObject } from '../../support/values.js';
import { fieldName, fieldsOf, isEntity, isSameEntity, nameOf, type Entity } from './entities.js';
import type { SelectConfig } from './select.js';
import type { SourceTable } from './tables.js';
import { rowOf } from './writer.js';

export function entitiesIn({ table, joins = [] }: SelectConfig): Entity[] {
  return [table, ...joins.map((join) => join.table)].filter(isEntity);
}

/** The table, or the alias of it, whose rows the query returns; or why there is none. */
export function findOwner(
  table: SourceTable,
  config: SelectConfig,
  decisive: Iterable<string>,
): Entity | string {
  const { fields } = config;
  if (config.setOperators.length > 0) return 'it is a union, intersect or except';
  const candidates = entitiesIn(config).filter((each) => isSameEntity(each, table.handle.entity));
  if (candidates.length === 0) return 'it does not select from that table directly';

  const holds = (candidate: Entity, property: string): boolean => {
    const [field, own] = [fields[property], table.handle.fields.get(property)];
    if (field === own) return own !== undefined && nameOf(candidate) === table.name;
    return (
      is(field, Column) &&
      own !== undefined &&
      nameOf(field.table) === nameOf(candidate) &&
      field.name === fieldName(own)
    );
  };
  const [owner, another] = candidates.filter((candidate) =>
    Object.keys(fields).some((property) => holds(candidate, property)),
  );
  if (!owner) return 'it selects no column of that table. With a join, select(getTableColumns(…))';
  if (another) return 'it selects columns from that table under two names';
  const shadowed = [...decisive].find((property) => property in fields && !holds(owner, property));
  return shadowed ? `it selects something else under the name of the column "${shadowed}"` : owner;
}

/** A union keeps its order and limit with its last operator. */
export function outermost(config: SelectConfig): SelectConfig['setOperators'][number] {
  return config.setOperators.at(-1) ?? config;
}

/** The query's own order, and then what tells its rows apart. */
export function stableOrder(table: SourceTable, config: SelectConfig): (Column | SQL)[] {
  const { distinct, groupBy, fields } = config;
  const own = outermost(config).orderBy ?? [];
  if (config.setOperators.length > 0) return [...own];
  const owner = findOwner(table, config, table.primaryKey);
  // `distinct` can be ordered only by what it selects.
  const hasKey =
    typeof owner !== 'string' &&
    (distinct !== true || table.primaryKey.every((key) => key in fields));
  const isNew = (key: string): boolean => !own.some((item) => item === fields[key]);
  const key = hasKey ? table.primaryKey.filter(isNew).map(rowOf(table, owner)) : [];
  return [
    ...own,
    ...(typeof distinct === 'object' ? distinct.on : []),
    ...(groupBy?.length && distinct !== true ? groupBy : key),
  ];
}

/** A query with as many rows. MySQL refuses a subquery that selects two columns of one name. */
export function countable(config: SelectConfig): SelectConfig {
  if (config.setOperators.length > 0) return config;
  const rename = (field: unknown, index: number): unknown =>
    is(field, Column) ? sql`${field}`.as(`cancan_${index}`) : field;
  const fields = config.joins
    ? Object.fromEntries(leaves(config.fields).map((field, index) => [index, rename(field, index)]))
    : config.fields;
  return { ...config, fields, orderBy: undefined };
}

/** What the statement selects, in its order. */
export function leaves(field: unknown): unknown[] {
  if (isEntity(field)) return [...fieldsOf(field).values()];
  return isPlainObject(field) ? Object.values(field).flatMap(leaves) : [field];
}
