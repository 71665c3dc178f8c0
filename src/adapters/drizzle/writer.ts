import {
  aliasedTable,
  getTableColumns,
  sql,
  type Column,
  type SQL,
  type SQLWrapper,
  type Table,
} from 'drizzle-orm';
import type { Filter } from '../filter/filter.js';
import { writeFilter } from '../sql/where.js';
import type { Row, Writer } from '../sql/writer.js';
import { dialectOf } from './tables.js';

export function drizzleWriter(table: Table): Writer<SQL, Table> {
  const join = (parts: readonly SQL[], separator: string): SQL =>
    sql.join([...parts], sql.raw(separator));
  return {
    dialect: dialectOf(table),
    sql,
    join,
    raw: (text) => sql.raw(text),
    value: (value) => sql`${sql.param(value)}`,
    id: (...names) =>
      join(
        names.map((name) => sql`${sql.identifier(name)}`),
        '.',
      ),
    open({ handle }, alias) {
      const row = rowOf(aliasedTable(handle, alias));
      return {
        row: (property) => sealed(row(property)),
        select(what, where) {
          const list = Object.entries(what).map(
            ([name, item]) => sql`${item} as ${sql.identifier(name)}`,
          );
          return sql`(select ${join(list, ', ')} from ${handle} ${sql.identifier(alias)} where ${where})`;
        },
      };
    },
  };
}

/** `table` is the source's, or an alias of it. */
export function toSQL(filter: Filter<Table>, table: Table): SQL {
  return writeFilter(drizzleWriter(table), filter, rowOf(table));
}

export function columnsOf(table: Table): Readonly<Record<string, Column>> {
  return getTableColumns(table);
}

function rowOf(table: Table): Row<SQL> {
  const columns = columnsOf(table);
  return (property) => sql`${columns[property]}`;
}

/** `findMany` would take every column that it can see in a filter for one of its own table. */
function sealed(column: SQL): SQL {
  const wrapper: SQLWrapper = { getSQL: () => column, shouldOmitSQLParens: () => true };
  return sql`${wrapper}`;
}

/** Drizzle's `and` adds no parentheses, so a raw `a or b` would escape it. */
export function both(filter: SQL, own: SQLWrapper | undefined): SQL {
  return own ? sql`${filter} and (${own})` : filter;
}
