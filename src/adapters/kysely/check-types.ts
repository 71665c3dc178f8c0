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
 * `alias` is the statement's name for the table, if it is known to read that directly.
 */
export function checkTypes(
  query: Builder,
  own: KyselyTable,
  condition: Condition,
  alias?: string,
): OperationNode | undefined {
  const tables = new Map<string, StoredColumn[]>();
  for (const { table, column } of comparedColumns(own, condition)) {
    const stored = table.handle.stored.get(column.property);
    const columns = tables.get(table.name);
    if (!stored || columns?.includes(stored)) continue;
    if (columns) columns.push(stored);
    else tables.set(table.name, [stored]);
  }
  const { writer } = own.handle;
  const checks: OperationNode[] = [];
  tables.forEach((columns, name) => {
    if (alias !== undefined && name === own.name && columns.every(isPlain)) {
      checks.push(writer.raw(inPlace(alias, columns)));
      return;
    }
    const table = storedName(query, name);
    const parsed = columns.filter(isCheckedByParser);
    const rest = columns.filter((column) => !isCheckedByParser(column));
    if (parsed.length > 0) checks.push(writer.raw(byParser(table, parsed)));
    if (rest.length > 0) checks.push(byCatalog(writer, table, rest));
  });
  return checks.length > 0 ? writer.sql`(${writer.join(checks, ' and ')})` : undefined;
}

function isCheckedByParser({ builtIn, isEnum }: StoredColumn): boolean {
  return builtIn !== undefined || isEnum;
}

/** Its type has no scale or collation. */
function isPlain(column: StoredColumn): boolean {
  return isCheckedByParser(column) && !/text|char|numeric|collate|\[/.test(column.builtIn ?? '');
}

/** Two expressions that have one type, unless the column's has changed. */
function nowAndBefore({ name, builtIn }: StoredColumn): readonly [string, string] {
  const column = `t.${quote('postgres', name)}`;
  if (builtIn === undefined) return [`enum_first(${column})`, `enum_first(${column})`];
  // This leaves out a length, which no comparison depends on.
  return [builtIn.includes('(') ? column : `coalesce(${column}, null)`, `null::${builtIn}`];
}

// PostgreSQL's parser rejects these two if a type differs. Its planner drops them, so no plan changes.

/** `or` takes only booleans, `enum_first` only an enum, and `=` only arrays of one type. */
function inPlace(alias: string, columns: readonly StoredColumn[]): string {
  const tests = columns.map(({ name, builtIn }) => {
    const column = qualified('postgres', { schema: alias, name });
    if (builtIn === undefined) return `enum_first(${column}) is null`;
    return builtIn === 'boolean' ? column : `array[${column}] = null::${builtIn}[]`;
  });
  return `(true or ${tests.join(' or ')})`;
}

/** The terms of a recursive query must have one type, scale and collation. */
function byParser(table: StoredName, columns: readonly StoredColumn[]): string {
  const from = `from ${qualified('postgres', table)} t`;
  const pairs = columns.map(nowAndBefore);
  return (
    `(true or exists (with recursive types_before_migration as (select ${pairs.join()} ${from} union all ` +
    `select ${pairs.map((pair) => pair.toReversed()).join()} ${from}, types_before_migration) select))`
  );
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
