import type { Column as DrizzleColumn } from 'drizzle-orm';
import { DAY, integerType, type ColumnType } from '../filter/column-type.js';
import { toDay } from '../filter/times.js';
import { columnType } from '../sql/column-types.js';
import type { Dialect } from '../sql/writer.js';

/** The declared type, as the column's mode reads it. */
export function typeOf(dialect: Dialect, column: DrizzleColumn): ColumnType {
  const { dataType, columnType: kind, enumValues } = column;
  const declared = column.getSQLType();
  const encode = (date: Date): unknown => column.mapToDriverValue(date);

  if (kind.startsWith('PgEnum')) return { kind: 'text', isLoose: false, labels: enumValues ?? [] };
  if (dataType === 'boolean') return { kind: 'boolean' };
  if (kind === 'SQLiteTimestamp') {
    return { kind: 'instant', step: encode(new Date(1000)) === 1 ? 1000 : 1, encode };
  }
  if (kind === 'SQLiteInteger') return integerType(64);
  // Each is read as something other than what is stored.
  if (dataType === 'custom' || dataType === 'json' || kind === 'SQLiteNumeric') {
    const name = dataType === 'custom' ? 'a custom type' : `values of the type "${declared}"`;
    return { kind: 'opaque', name, hidesNull: dataType === 'json' || /^json/i.test(declared) };
  }
  const time: ColumnType | undefined =
    dataType === 'date' ? { kind: 'instant', step: 1, encode } : undefined;
  return columnType(dialect, declared, {
    bigint: 'number',
    decimal: dataType === 'string' ? 'text' : 'number',
    date: time ? { kind: 'instant', step: DAY, encode: toDay } : { kind: 'day' },
    timestamp: time,
    timestamptz: time,
  });
}
