import type { QueryPerParent, SourceQuery } from '../../source/source.js';
import type { Fields } from '../../support/values.js';
import { readParents, refuseParents } from '../filter/parents.js';
import { narrowed, type FindMany } from './find-many.js';
import { cut, readLists, type Lists } from './read-lists.js';
import { hasKey } from './where.js';

/** Past this, reading every row in order to keep a few is slower than a query for each parent. */
const MOST_ROWS_TO_CUT = 10_000;

/** Prisma cannot limit the rows of each parent in SQL, so one query reads them and they are cut here. */
export function perParent(
  query: FindMany,
  to: readonly string[],
  links: readonly Fields[],
  open: (query: FindMany) => SourceQuery,
): QueryPerParent {
  const { table, delegate, args } = query;
  if (delegate.$name !== table.name) {
    refuseParents(table.name, `it is a query for "${delegate.$name}"`);
  }
  if (args.cursor) refuseParents(table.name, 'a cursor is a row of one parent. Use a where');
  const parents = readParents(table, to, links);
  const { columns, rows: keys, places } = parents;
  const alone = (place: number): SourceQuery =>
    open(narrowed(query, hasKey(columns, keys.slice(place, place + 1))));
  let capped: Promise<Lists | undefined> | undefined;
  const together = async (isCut: boolean): Promise<Lists | undefined> => {
    if (keys.length === 1) return undefined;
    return isCut
      ? (capped ??= readLists(query, parents, MOST_ROWS_TO_CUT))
      : readLists(query, parents);
  };

  return {
    async rows(windows) {
      const lists = await together(windows !== undefined || args.take !== undefined);
      const rowsOf = async (place: number | undefined, at: number): Promise<readonly object[]> => {
        if (place === undefined) return [];
        const window = windows?.[at];
        if (!lists) return alone(place).rows(window);
        const list = lists[place] ?? [];
        return window ? cut(list, window) : list;
      };
      return Promise.all(places.map(rowsOf));
    },

    async counts() {
      const counts =
        (await together(true))?.map(({ length }) => length) ??
        (await Promise.all(keys.map(async (_, place) => alone(place).count())));
      return places.map((place) => counts[place ?? -1] ?? 0);
    },
  };
}
