import type { SourceQuery } from '../../source/source.js';
import { isList, isObject, type Fields } from '../../support/values.js';
import { assertNeedsNoOrder, countWithin, refuseQuery, within } from '../filter/queries.js';
import { translate } from '../filter/translate.js';
import type { Delegate } from './client.js';
import type { PrismaTable } from './tables.js';
import { toWhere } from './where.js';

export function prismaQuery(table: PrismaTable, delegate: Delegate, args: Fields): SourceQuery {
  const { where, cursor, distinct } = args;
  const bounds = { limit: args.take, offset: args.skip };
  const isOwn = delegate.$name === table.name;

  const stableOrder = (): unknown[] => {
    const own = isList(args.orderBy) ? args.orderBy : [args.orderBy ?? []].flat();
    const isNew = (key: string): boolean => !own.some((item) => isObject(item) && item[key]);
    const key = isOwn ? table.primaryKey.filter(isNew) : [];
    return [...own, ...key.map((property) => ({ [property]: 'asc' }))];
  };

  return {
    isLimited: [args.take, args.skip, cursor, distinct].some((each) => each !== undefined),
    isPartial: Boolean(args.select ?? args.omit),

    where(condition) {
      if (condition.kind === 'always') return prismaQuery(table, delegate, args);
      if (!isOwn) refuseQuery(table.name, `it is a query for "${delegate.$name}"`);
      const filter = toWhere(translate(condition, table), table);
      return prismaQuery(table, delegate, {
        ...args,
        where: where ? { AND: [filter, where] } : filter,
      });
    },

    async rows(window) {
      if (!window) return delegate.findMany(args);
      const orderBy = stableOrder();
      if (orderBy.length === 0) assertNeedsNoOrder(table.name, window);
      const { limit, offset } = within(bounds, window);
      return delegate.findMany({ ...args, orderBy, take: limit, skip: offset });
    },

    async count() {
      // Prisma's `count` knows no `distinct`.
      if (distinct) return (await delegate.findMany({ ...args, orderBy: stableOrder() })).length;
      const from = cursor ? { cursor, orderBy: stableOrder() } : {};
      return countWithin(bounds, await delegate.count({ ...(where ? { where } : {}), ...from }));
    },
  };
}
