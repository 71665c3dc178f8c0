import type { ColumnType } from '../filter/column-type.js';
import type { Comparison, Operand, Stored } from '../filter/filter.js';
import type { Syntax } from './writer.js';

// Past this, a list goes to SQLite as one JSON parameter: it takes 32,766 in a statement.
const LONGEST_SQLITE_LIST = 32;
const WALL_CLOCK = /[T ][\d:.]+$/;

/** A bound value that the engine compares with the column without rounding either. */
export function parameter<Sql>(
  { sql, raw, value: bind, dialect }: Syntax<Sql>,
  { column: { type } }: Pick<Operand, 'column'>,
  value: Stored | null,
): Sql {
  if (type.kind === 'instant' && value instanceof Date) {
    const date = type.encode ? type.encode(value) : value;
    // Some drivers would parse and respell a parameter that they knew for a timestamp.
    return dialect === 'postgres' && typeof date === 'string' && WALL_CLOCK.test(date)
      ? sql`cast(cast(${bind(date)} as text) as timestamp)`
      : bind(date);
  }
  if (dialect === 'postgres') return bind(value);
  if (typeof value === 'boolean') return bind(Number(value));
  if (type.kind !== 'fixed' || typeof value !== 'string') return bind(value);
  return sql`cast(${bind(value)} as ${raw(dialect === 'mysql' ? `decimal(65, ${type.scale})` : 'integer')})`;
}

/** Compares with one value or more. */
export function writeList<Sql>(
  syntax: Syntax<Sql>,
  filter: Comparison & { kind: 'in' },
  operand: Sql,
): Sql {
  const { sql, raw, value: bind, join, dialect } = syntax;
  const { values, negated } = filter;
  const { type } = filter.column;
  const list = (): Sql =>
    join(
      values.map((value) => parameter(syntax, filter, value)),
      ', ',
    );

  // It is what PostgreSQL makes of the comparison, and spares it a parameter.
  if (values.length === 1 && dialect === 'postgres' && type.kind === 'boolean')
    return values[0] === negated ? sql`(not ${operand})` : operand;
  if (values.length === 1) return sql`${operand} ${raw(negated ? '<>' : '=')} ${list()}`;
  if (dialect === 'postgres') {
    return sql`${operand} ${raw(negated ? '<> all' : '= any')}(${bind(toArray(values))})`;
  }
  const isJson =
    dialect === 'sqlite' && values.length > LONGEST_SQLITE_LIST && type.kind !== 'float';
  const items = isJson
    ? sql`select value from json_each(${bind(`[${values.map((value) => toJson(type, value)).join()}]`)})`
    : list();
  return sql`${operand} ${raw(negated ? 'not in' : 'in')} (${items})`;
}

/** A large integer keeps its digits, and stays a number. */
export function toJson(type: ColumnType | undefined, value: Stored | null): string {
  return type?.kind === 'fixed' ? String(value) : JSON.stringify(value);
}

/** PostgreSQL's own text for an array. Drivers spell one only for the types that they know. */
export function toArray(values: readonly (Stored | null)[]): string {
  const items = values.map((value) =>
    typeof value === 'string' ? `"${value.replace(/["\\]/g, '\\$&')}"` : String(value),
  );
  return `{${items.join()}}`;
}
