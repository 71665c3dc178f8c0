import { Column, is } from 'drizzle-orm';
import { DAY, integerType, type ColumnType } from '../filter/column-type.js';
import { toDay } from '../filter/times.js';
import { columnType } from '../sql/column-types.js';
import type { Dialect } from '../sql/writer.js';
import type { Field } from './entities.js';

/** The declared type, as the column's mode reads it. */
export function typeOf(dialect: Dialect, column: Field): ColumnType {
  if (!is(column, Column)) {
    return { kind: 'opaque', name: 'the result of an expression', hidesNull: true };
  }
  // An array wraps a column in Drizzle 0, and is one with dimensions in Drizzle 1.
  const base: unknown = Reflect.get(column, 'baseColumn');
  const dimensions = Number(Reflect.get(column, 'dimensions') ?? 0);
  if (!is(base, Column) && dimensions === 0) return scalarType(dialect, column);
  const items = is(base, Column) ? typeOf(dialect, base) : scalarType(dialect, column);
  const name = `values of the type "${column.getSQLType()}${'[]'.repeat(dimensions)}"`;
  return { kind: 'opaque', name, items: dimensions < 2 && isSearchable(items) ? items : undefined };
}

function isSearchable(type: ColumnType): boolean {
  if (type.kind === 'fixed') return !type.isDecimal;
  return type.kind === 'text' ? !type.isLoose : type.kind === 'uuid' || type.kind === 'boolean';
}

function scalarType(dialect: Dialect, column: Column): ColumnType {
  const { columnType: kind, enumValues } = column;
  // Drizzle 1 says more, as in "object date" and "string numeric".
  const [readAs] = column.dataType.replace(/^object /, '').split(' ');
  const declared = column.getSQLType();
  const encode = (date: Date): unknown => column.mapToDriverValue(date);

  if (kind.startsWith('PgEnum')) return { kind: 'text', isLoose: false, labels: enumValues ?? [] };
  if (readAs === 'boolean') return { kind: 'boolean' };
  if (kind === 'SQLiteTimestamp') {
    return { kind: 'instant', step: encode(new Date(1000)) === 1 ? 1000 : 1, encode };
  }
  if (kind === 'SQLiteInteger') return integerType(64);
  // Each is read as something other than what is stored.
  if (readAs === 'custom' || readAs === 'json' || kind === 'SQLiteNumeric') {
    const name = readAs === 'custom' ? 'a custom type' : `values of the type "${declared}"`;
    return { kind: 'opaque', name, hidesNull: readAs === 'json' || /^json/i.test(declared) };
  }
  const time: ColumnType | undefined =
    readAs === 'date' ? { kind: 'instant', step: 1, encode } : undefined;
  const number = readAs === 'string' ? 'text' : 'number';
  return columnType(dialect, declared, {
    bigint: number,
    decimal: number,
    date: time ? { kind: 'instant', step: DAY, encode: toDay } : { kind: 'day' },
    timestamp: time,
    timestamptz: time,
  });
}
