import { isObject, type Fields } from '../../support/values.js';
import { asStored } from '../filter/as-stored.js';
import { transformersOf, type ColumnMetadata } from './columns.js';
import type { EntityTable } from './tables.js';

/** The table with no transformers, for values that have been through them. */
export function storedTable(table: EntityTable): EntityTable {
  return { ...table, columns: table.handle.stored };
}

export function storedKeys({ handle }: EntityTable, keys: readonly Fields[]): Fields[] {
  return keys.map((key) =>
    mapValues(key, (property, value) => {
      const column = handle.properties.get(property);
      return column && value !== null && value !== undefined ? toStored(column, value) : value;
    }),
  );
}

/** The values as they would be read back after `save`; `undefined` for one where that is unsure. */
export function asSaved(table: EntityTable, values: Fields): Fields {
  return mapValues(values, (name, value) => {
    const embedded = table.embedded?.(name);
    if (embedded) {
      const saved = isObject(value) ? asSaved(embedded, value) : undefined;
      return saved && Object.values(saved).includes(undefined) ? undefined : saved;
    }
    const path = table.columns.get(name)?.property ?? '';
    const column = table.handle.properties.get(path);
    if (!column) return value;
    const sent = toStored(column, value);
    if (!isKept(column, sent)) return undefined;
    const stored = asStored(storedTable(table), { [path]: sent })[path];
    return stored === undefined
      ? undefined
      : transformersOf(column).reduceRight<unknown>((each, step) => step.from(each), stored);
  });
}

function toStored(column: ColumnMetadata, value: unknown): unknown {
  return transformersOf(column).reduce<unknown>((each, step) => step.to(each), value);
}

/** TypeORM leaves some columns out of a write, stores 1 as `false`, and MySQL counts enum labels. */
function isKept(column: ColumnMetadata, value: unknown): boolean {
  const { isInsert, isVirtualProperty, isDiscriminator, asExpression, type, isArray } = column;
  if (!isInsert || isVirtualProperty || isDiscriminator || asExpression) return false;
  if (value === null || isArray) return true;
  if (type === Boolean || type === 'boolean') return typeof value === 'boolean';
  return type === 'set' || (column.enum?.some((member) => member === value) ?? true);
}

function mapValues(fields: Fields, change: (name: string, value: unknown) => unknown): Fields {
  return Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [name, change(name, value)]),
  );
}
