import type { SourceQuery } from '../../source/source.js';
import { isObject, type Fields } from '../../support/values.js';
import { assertNeedsNoOrder, countWithin, refuseQuery, within } from '../filter/queries.js';
import { translate } from '../filter/translate.js';
import { dig, omittedBy } from './client.js';
import { narrowed, run, stableOrder, type FindMany } from './find-many.js';
import { perParent } from './per-parent.js';
import { assertComparableDates } from './sqlite-dates.js';

export function prismaQuery(query: FindMany, isPartial = leavesOutFields(query)): SourceQuery {
  const { table, delegate, args } = query;
  const { cursor, distinct, take, skip } = args;
  const bounds = { limit: take, offset: skip };
  const isFromEnd = typeof take === 'number' && take < 0;
  const findMany = (changes?: Fields): Promise<readonly Fields[]> =>
    run(query, (filter) => delegate.findMany({ ...args, ...filter, ...changes }));

  return {
    isLimited: [take, skip, cursor, distinct].some((each) => each !== undefined),
    isPartial,

    where(condition) {
      if (condition.kind === 'always') return prismaQuery(query, isPartial);
      if (delegate.$name !== table.name) {
        refuseQuery(table.name, `it is a query for "${delegate.$name}"`);
      }
      const scoped = narrowed(query, translate(condition, table));
      if (table.handle.dialect !== 'sqlite') return prismaQuery(scoped, isPartial);
      let done: Promise<unknown> | undefined;
      const vet = async (): Promise<void> => {
        await query.vetted?.();
        await assertComparableDates(delegate.$parent, table, condition);
      };
      return prismaQuery({ ...scoped, vetted: () => (done ??= vet()) }, isPartial);
    },

    async rows(window) {
      if (!window) return findMany();
      const orderBy = stableOrder(query);
      if (orderBy.length === 0) assertNeedsNoOrder(table.name, window);
      // Where those rows begin is not known until they have been read.
      if (isFromEnd)
        return (await findMany({ orderBy })).slice(window.offset).slice(0, window.limit);
      const { limit, offset } = within(bounds, window);
      return findMany({ orderBy, take: limit, skip: offset });
    },

    async count() {
      // Prisma's `count` knows no `distinct`.
      if (distinct || isFromEnd) return (await findMany({ orderBy: stableOrder(query) })).length;
      const from = cursor ? { cursor, orderBy: stableOrder(query) } : {};
      const total = await run(query, (filter) => delegate.count({ ...filter, ...from }));
      return countWithin(bounds, total);
    },

    perParent: (to, links) => perParent(query, to, links, prismaQuery),
  };
}

function leavesOutFields({ delegate, args: { select, omit } }: FindMany): boolean {
  const omitted = [...omittedBy(delegate), ...(isObject(omit) ? Object.keys(omit) : [])];
  return Boolean(select) || omitted.some((field) => dig(omit, field) !== false);
}
