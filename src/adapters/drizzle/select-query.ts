import { Column, count, getTableName, is, sql, Table, type SQL } from 'drizzle-orm';
import { ALWAYS, type Condition } from '../../ability/conditions/condition.js';
import type { SourceQuery } from '../../source/source.js';
import { isPlainObject } from '../../support/values.js';
import { tablesOf } from '../filter/filter.js';
import {
  assertNeedsNoOrder,
  assertNotHidden,
  decisiveColumns,
  refuseQuery,
  within,
  type Window,
} from '../filter/queries.js';
import { translate } from '../filter/translate.js';
import { run, withConfig, type Select, type SelectConfig } from './select.js';
import { isSameTable, storedName, type SourceTable } from './tables.js';
import { both, columnsOf, toSQL } from './writer.js';

export function selectQuery(table: SourceTable, select: Select): SourceQuery {
  const { config } = select;
  const { limit, offset } = outermost(config);

  return {
    isLimited: limit !== undefined || offset !== undefined || typeof config.distinct === 'object',
    isPartial: [...table.columns.keys()].some((property) => !(property in config.fields)),

    where(condition) {
      if (condition.kind === 'always') return selectQuery(table, select);
      const filter = translate(condition, table);
      const owner = findOwner(table, config, condition);
      if (typeof owner === 'string') return refuseQuery(table.name, owner);
      const read = [table, ...tablesOf(filter)].map(({ handle }) => storedName(handle));
      assertNotHidden(
        table.name,
        read.filter(({ schema }) => !schema).map(({ name }) => name),
        (config.withList ?? []).map(({ _ }) => _.alias),
      );
      const where = both(toSQL(filter, owner), config.where);
      return selectQuery(table, withConfig(select, { ...config, where }));
    },

    rows: async (window) => run(withConfig(select, window ? paged(table, config, window) : config)),

    async count() {
      const rows = withConfig(select, countable(config)).getSQL();
      const counting = {
        table: sql`(${rows}) counted`,
        fields: { total: count() },
        setOperators: [],
      };
      const [row] = await run(withConfig(select, counting));
      return Number(row?.total);
    },
  };
}

/** The table, or the alias of it, whose rows the query returns; or why there is none. */
function findOwner(table: SourceTable, config: SelectConfig, condition: Condition): Table | string {
  const { fields, joins = [], setOperators } = config;
  if (setOperators.length > 0) return 'it is a union, intersect or except';
  const candidates = [config.table, ...joins.map((join) => join.table)].filter(
    (source): source is Table => is(source, Table) && isSameTable(source, table.handle),
  );
  if (candidates.length === 0) return 'it does not select from that table directly';

  const holds = (candidate: Table, property: string): boolean => {
    const field = fields[property];
    return (
      is(field, Column) &&
      getTableName(field.table) === getTableName(candidate) &&
      field.name === columnsOf(candidate)[property]?.name
    );
  };
  const [owner, another] = candidates.filter((candidate) =>
    Object.keys(fields).some((property) => holds(candidate, property)),
  );
  if (!owner) return 'it selects no column of that table. With a join, select(getTableColumns(…))';
  if (another) return 'it selects columns from that table under two names';
  const shadowed = [...decisiveColumns(table, condition)].find(
    (property) => property in fields && !holds(owner, property),
  );
  return shadowed ? `it selects something else under the name of the column "${shadowed}"` : owner;
}

/** A union keeps its order and limit with its last operator. */
function outermost(config: SelectConfig): SelectConfig['setOperators'][number] {
  return config.setOperators.at(-1) ?? config;
}

function paged(table: SourceTable, config: SelectConfig, window: Window): SelectConfig {
  const own = outermost(config);
  const orderBy = [...(own.orderBy ?? []), ...tieBreakers(table, config)];
  if (orderBy.length === 0) assertNeedsNoOrder(table.name, window);
  const page = { ...own, orderBy, ...within(own, window) };
  return own === config
    ? { ...config, ...page }
    : { ...config, setOperators: config.setOperators.with(-1, page) };
}

function tieBreakers(table: SourceTable, config: SelectConfig): readonly (Column | SQL)[] {
  const { distinct, groupBy, fields } = config;
  const owner = findOwner(table, config, ALWAYS);
  if (config.setOperators.length > 0) return [];
  // `distinct` can be ordered only by what it selects.
  const hasKey =
    typeof owner !== 'string' &&
    (distinct !== true || table.primaryKey.every((key) => key in fields));
  const key = hasKey
    ? table.primaryKey.flatMap((property) => columnsOf(owner)[property] ?? [])
    : [];
  return [
    ...(typeof distinct === 'object' ? distinct.on : []),
    ...(groupBy?.length && distinct !== true ? groupBy : key),
  ];
}

/** A query with as many rows. MySQL refuses a subquery that selects two columns of one name. */
function countable(config: SelectConfig): SelectConfig {
  if (config.setOperators.length > 0) return config;
  const rename = (field: unknown, index: number): unknown =>
    is(field, Column) ? sql`${field}`.as(`cancan_${index}`) : field;
  const fields = config.joins
    ? Object.fromEntries(leaves(config.fields).map((field, index) => [index, rename(field, index)]))
    : config.fields;
  return { ...config, fields, orderBy: undefined };
}

function leaves(field: unknown): unknown[] {
  if (is(field, Table)) return Object.values(columnsOf(field));
  return isPlainObject(field) ? Object.values(field).flatMap(leaves) : [field];
}
