import { isDate, isList, isObject, type Fields } from '../../support/values.js';
import type { PrismaTable } from './tables.js';

/**
 * Our filters, with those on relations reaching the database as they are, whatever an extension
 * makes of them. One for soft deletes adds to each, which would switch off a `cannot`.
 */
export function sealed(filters: readonly unknown[], table: PrismaTable): Fields[] {
  return filters.filter(isObject).map((filter) => {
    const { AND, OR } = filter;
    if (isList(AND)) return { AND: sealed(AND, table) };
    if (isList(OR)) return { OR: sealed(OR, table) };
    const isRelation = Object.keys(filter).some((property) => table.relation(property));
    return isRelation ? { ...filter, toJSON: () => serialized(filter) } : filter;
  });
}

/** Prisma sends what `toJSON` gives without looking into it. */
function serialized(value: unknown): unknown {
  if (typeof value === 'bigint') return { $type: 'BigInt', value: String(value) };
  if (isDate(value)) return { $type: 'DateTime', value: value.toISOString() };
  if (isList(value)) return value.map(serialized);
  return isObject(value)
    ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, serialized(part)]))
    : value;
}
