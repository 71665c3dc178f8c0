import type { OperationNode } from 'kysely';
import type { Condition } from '../../ability/conditions/condition.js';
import { comparedColumns } from '../filter/readings.js';
import { storedName, type Builder, type StoredName } from './builder.js';
import { POSTGRES_COLUMNS, qualified, STAMPS } from './catalog-query.js';
import { quote, type KyselyTable, type KyselyWriter, type StoredColumn } from './writer.js';

const CHANGED = `'A migration changed the type of a column that the rules read'`;

/**
 * SQL that is true if the columns that the condition compares still have the types that its filter
 * was written for, and fails the statement if not. It is evaluated once, not for each row.
 */
export function checkTypes(
  query: Builder,
  own: KyselyTable,
  condition: Condition,
): OperationNode | undefined {
  const tables = new Map<string, Map<string, StoredColumn>>();
  for (const { table, column } of comparedColumns(own, condition)) {
    const stored = table.handle.stored.get(column.property);
    const columns = tables.get(table.name) ?? new Map<string, StoredColumn>();
    if (stored) tables.set(table.name, columns.set(stored.name, stored));
  }
  const { writer } = own.handle;
  const checks = [...tables].flatMap(([name, columns]) => {
    const table = storedName(query, name);
    const parsed = [...columns.values()].filter(isCheckedByParser);
    const rest = [...columns.values()].filter((column) => !isCheckedByParser(column));
    return [
      ...(parsed.length > 0 ? [writer.raw(byParser(table, parsed))] : []),
      ...(rest.length > 0 ? [byCatalog(writer, table, rest)] : []),
    ];
  });
  return checks.length > 0 ? writer.sql`(${writer.join(checks, ' and ')})` : undefined;
}

function isCheckedByParser({ builtIn, isEnum }: StoredColumn): boolean {
  return builtIn !== undefined || isEnum;
}

/** PostgreSQL's parser rejects this if a type differs. Its planner drops it, so no plan changes. */
function byParser(table: StoredName, columns: readonly StoredColumn[]): string {
  const from = `from ${qualified('postgres', table)} t`;
  const pairs = columns.map(({ name, builtIn }) => {
    const column = `t.${quote('postgres', name)}`;
    if (builtIn === undefined) return [`enum_first(${column})`, `enum_first(${column})`] as const;
    // This leaves out a length, which no comparison depends on.
    const actual = builtIn.includes('(') ? column : `coalesce(${column}, null)`;
    return [actual, `null::${builtIn}`] as const;
  });
  // Two arrays must have one type. The terms of a recursive query, one scale and collation too.
  const query = columns.some(({ builtIn = '' }) => /text|char|numeric|\[/.test(builtIn))
    ? `with recursive types_before_migration as (select ${pairs.join()} ${from} union all ` +
      `select ${pairs.map((pair) => pair.toReversed()).join()} ${from}, types_before_migration) select`
    : `select ${pairs.map(([now, was]) => `array[${now}] = array[${was}]`).join()} ${from}`;
  return `(true or exists (${query}))`;
}

function byCatalog(
  { sql, raw, value, join, dialect }: KyselyWriter,
  table: StoredName,
  columns: readonly StoredColumn[],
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
