import type { EntityMetadata, ValueTransformer } from 'typeorm';
import { integerType, type ColumnType } from '../filter/column-type.js';
import { columnType } from '../sql/column-types.js';
import { lackedBy } from '../sql/encodings.js';
import type { Dialect } from '../sql/writer.js';
import { dataSourceOf, dialectOf } from './connection.js';
import type { DriverReading } from './reading.js';

export type ColumnMetadata = EntityMetadata['columns'][number];

const UNREAD = { kind: 'opaque', hidesNull: true } as const;

/** A relation's key that has no property takes after the column that it refers to. */
export function transformersOf(column: ColumnMetadata): ValueTransformer[] {
  const { transformer } = column.isVirtual ? (column.referencedColumn ?? column) : column;
  return [transformer ?? []].flat();
}

/** The type of the entity's property. */
export function typeOf(column: ColumnMetadata, stored: ColumnType): ColumnType {
  return transformersOf(column).length > 0
    ? { ...UNREAD, name: 'values that a transformer changes' }
    : stored;
}

/** The type as TypeORM reads it, ahead of any transformer. */
export function storedTypeOf(column: ColumnMetadata, reading: DriverReading): ColumnType {
  const { type, entityMetadata, isArray } = column;
  const dialect = dialectOf(entityMetadata);
  const declared = declaredType(column);
  const name = `values of the type "${typeof type === 'string' && !isArray ? type : declared}"`;

  if (column.isVirtualProperty) return { ...UNREAD, name: 'values that a query computes' };
  if (type === 'simple-json') return { ...UNREAD, name };
  if (type === 'simple-array' || type === 'time') return { kind: 'opaque', name };
  if (type === 'enum' || type === 'simple-enum') {
    if (!isArray) return enumType(dialect, column);
    // TypeORM splits the array's text at every comma, and reads a null element as "NULL".
    const isRead = column.enum?.every((label) => !/,|^NULL$/.test(String(label)));
    return { kind: 'opaque', name, items: isRead ? enumType(dialect, column) : undefined };
  }
  if (isArray) {
    // TypeORM reads these as if they were one value.
    const isMisread = type === Number || type === Boolean;
    return isMisread ? { kind: 'opaque', name } : columnType(dialect, declared, reading);
  }
  if (type === Boolean || type === 'boolean' || (type === 'bool' && dialect !== 'sqlite')) {
    return { kind: 'boolean' };
  }
  if (isSqliteTime(dialect, column)) return { kind: 'instant', step: 1, encode: Number };
  const date =
    type === 'date' && keepsDay(column, reading) ? ({ kind: 'day' } as const) : undefined;
  const found = columnType(dialect, declared, { ...reading, date });
  if (found.kind !== 'text') return found;
  const lacks = dialect === 'mysql' && column.charset ? lackedBy(column.charset) : undefined;
  return { ...found, isLoose: found.isLoose || Boolean(column.collation), lacks };
}

export function isSqliteTime(dialect: Dialect, { type }: ColumnMetadata): boolean {
  return dialect === 'sqlite' && (type === Date || type === 'datetime');
}

export function isNumericEnum({ type, isArray, enum: members = [] }: ColumnMetadata): boolean {
  const isEnum = (type === 'enum' || type === 'simple-enum') && !isArray;
  return isEnum && members.length > 0 && members.every(Number.isSafeInteger);
}

function declaredType(column: ColumnMetadata): string {
  const { driver } = dataSourceOf(column.entityMetadata);
  const digits = typeof column.precision === 'number' ? [column.precision, column.scale] : [];
  const size = driver.getColumnLength(column) || digits.filter(Number.isInteger).join();
  const suffix = `${column.unsigned ? ' unsigned' : ''}${column.isArray ? '[]' : ''}`;
  return `${driver.normalizeType(column)}${size && `(${size})`}${suffix}`;
}

function enumType(dialect: Dialect, column: ColumnMetadata): ColumnType {
  const members = column.enum ?? [];
  if (isNumericEnum(column)) return integerType(64);
  if (members.some((member) => typeof member !== 'string')) {
    return { kind: 'opaque', name: 'an enum that is neither all text nor all integers' };
  }
  return dialect === 'postgres'
    ? { kind: 'text', isLoose: false, labels: members.map(String) }
    : { kind: 'text', isLoose: true };
}

/** Where the driver reads a date in one zone and TypeORM spells it in another, it is a day out. */
function keepsDay(column: ColumnMetadata, { readDay }: DriverReading): boolean {
  const { driver } = dataSourceOf(column.entityMetadata);
  const plain = Object.create(column, { transformer: { value: undefined } }) as ColumnMetadata;
  return ['2000-01-01', '2000-07-01'].every(
    (day) => driver.prepareHydratedValue(readDay(day), plain) === day,
  );
}
