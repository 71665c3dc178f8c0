import { changed } from '../../support/changed.js';
import { isList, isObject, isPlainObject, type Fields } from '../../support/values.js';
import type { Filter } from '../filter/filter.js';
import { dig, type Delegate } from './client.js';
import { sealed, witnessed } from './seal.js';
import type { Handle, PrismaTable } from './tables.js';
import { tooManyValues, toWhere } from './where.js';

/** A `findMany` that has not run. */
export interface FindMany {
  readonly table: PrismaTable;
  readonly delegate: Delegate;
  readonly args: Fields;
  /** Its `where` holds a filter of ours. */
  readonly isNarrowed?: boolean;
  /** Settles once the database is known to answer its rules rightly. */
  readonly vetted?: () => Promise<unknown>;
}

/** The query's own `where` stays on top: further down, Prisma drops an `OR: []`, which matches nothing. */
export function narrowed(query: FindMany, filter: Filter<Handle>): FindMany {
  const { args, table } = query;
  const own = isObject(args.where) ? args.where : {};
  const AND = sealed(toWhere(filter, table).AND, table);
  const where = { ...own, AND: own.AND === undefined ? AND : [...AND, { AND: own.AND }] };
  return changed(query, { args: { ...args, where }, isNarrowed: true });
}

/** The query's own order, and then its primary key. */
export function stableOrder({ table, delegate, args }: FindMany): unknown[] {
  const own = isList(args.orderBy) ? args.orderBy : args.orderBy ? [args.orderBy] : [];
  const isNew = (key: string): boolean => !own.some((item) => dig(item, key));
  const key = delegate.$name === table.name ? table.primaryKey.filter(isNew) : [];
  return [...own, ...key.map((property) => ({ [property]: 'asc' }))];
}

export async function run<Result>(
  { table, args, isNarrowed, vetted }: FindMany,
  statement: (filter: { where?: unknown }) => PromiseLike<Result>,
): Promise<Result> {
  if (vetted) await vetted();
  const { where } = args;
  try {
    return await (isNarrowed && isObject(where)
      ? witnessed(where, table, (sent) => statement({ where: sent }))
      : statement(where ? { where } : {}));
  } catch (error) {
    // Prisma splits a long list into several queries, but not for a page, nor beside a list of ours.
    if (dig(error, 'code') !== 'P2029') throw error;
    throw tooManyValues(table, `${valuesIn(where)} values, the query's own and the rules'`);
  }
}

/** About as many as Prisma binds for it. */
export function valuesIn(where: unknown): number {
  if (typeof where === 'function') return 0;
  if (!isList(where) && !isPlainObject(where)) return Number(where !== undefined && where !== null);
  return Object.values(where).reduce((count: number, part) => count + valuesIn(part), 0);
}
