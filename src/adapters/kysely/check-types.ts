import type { OperationNode } from 'kysely';
import type { Condition } from '../../ability/conditions/condition.js';
import { comparedColumns } from '../filter/readings.js';
import type { Column } from '../filter/table.js';
import { storedName, type Builder, type StoredName } from './builder.js';
import { POSTGRES_COLUMNS, qualified, STAMPS } from './catalog-query.js';
import { quote, type KyselyTable, type KyselyWriter, type StoredColumn } from './writer.js';

const CHANGED = `'A migration changed the type of a column that the rules read'`;

type Checked = StoredColumn & Column;

/**
 * SQL that is true if the columns that the condition compares still have the types that its filter
 * was written for, and fails the statement if not. It is evaluated once, not for each row.
 */
export function checkTypes(
  query: Builder,
  own: KyselyTable,
  condition: Condition,
): OperationNode | undefined {
  const tables = new Map<string, Map<string, Checked>>();
  for (const { table, column } of comparedColumns(own, condition)) {
    const stored = table.handle.stored.get(column.property);
    const columns = tables.get(table.name) ?? new Map<string, Checked>();
    if (stored) tables.set(table.name, columns.set(stored.name, { ...stored, ...column }));
  }
  const { writer } = own.handle;
  const checks = [...tables].map(([name, columns]) => {
    const [table, checked] = [storedName(query, name), [...columns.values()]];
    const isQuick = checked.every(({ oid }) => oid !== undefined);
    return isQuick ? writer.raw(byRowType(table, checked)) : byCatalog(writer, table, checked);
  });
  return checks.length > 0 ? writer.sql`(${writer.join(checks, ' and ')})` : undefined;
}

/** PostgreSQL answers this in a third of the time that a subquery on its catalog takes. */
function byRowType(table: StoredName, columns: readonly Checked[]): string {
  const tests = columns.map(({ name, oid, type }) => {
    const blank = `(null::${qualified('postgres', table)}).${quote('postgres', name)}`;
    const isText = ((type.kind === 'opaque' && type.items) || type).kind === 'text';
    const collation = isText ? ` and pg_collation_for(${blank}) = '"default"'` : '';
    return `pg_typeof(${blank}) = '${oid}'${collation}`;
  });
  return `cast(case when ${tests.join(' and ')} then null else ${CHANGED} end as integer) is null`;
}

function byCatalog(
  { sql, raw, value, join, dialect }: KyselyWriter,
  table: StoredName,
  columns: readonly Checked[],
): OperationNode {
  const differs = (column: string): OperationNode => {
    const tests = columns.map(
      ({ name, stamp }) =>
        sql`${raw(column)} = ${value(name)} and ${raw(STAMPS[dialect])} <> ${value(stamp)}`,
    );
    return sql`(${join(tests, ' or ')})`;
  };
  const { schema, name } = table;
  switch (dialect) {
    case 'postgres':
      return sql`(select cast(concat(${raw(CHANGED)}, ': ', a.attname) as integer) from ${raw(POSTGRES_COLUMNS)} where a.attrelid = to_regclass(${value(qualified(dialect, table))}) and ${differs('a.attname')} limit 1) is null`;
    case 'mysql':
      // It has no expression that raises an error, but a subquery of two rows does.
      return sql`(select n from information_schema.columns, (select 1 as n union all select 2) as twice where table_schema = ${schema ? value(schema) : raw('database()')} and table_name = ${value(name)} and ${differs('column_name')}) is null`;
    case 'sqlite':
      return sql`(select json_extract('{}', ${raw(CHANGED)} || ': ' || name) from pragma_table_xinfo(${join((schema ? [name, schema] : [name]).map(value), ', ')}) where ${differs('name')}) is null`;
  }
}
