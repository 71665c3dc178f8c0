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

/**
 * Runs a statement, and withholds its answer unless the `AND` of its `where` got past every
 * extension. One may have replaced it, or have answered from a cache that other users fill.
 */
export async function witnessed<Result>(
  where: Fields,
  table: PrismaTable,
  statement: (where: Fields) => PromiseLike<Result>,
): Promise<Result> {
  const witness = { isSent: false };
  const toJSON = (key?: string): Fields => {
    // Prisma passes nothing, where an extension's `JSON.stringify` passes a key.
    witness.isSent ||= key === undefined;
    return {};
  };
  const filters = isList(where.AND) ? where.AND : [where.AND];
  const result = await statement({ ...where, AND: [...filters, { toJSON }] });
  if (witness.isSent || result === 0 || (isList(result) && result.length === 0)) return result;
  throw new TypeError(
    `The source's filter on "${table.name}" did not reach the database. A Prisma extension ` +
      'must keep what is in where.AND, and may not answer such a query from a cache.',
  );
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
