import { looseText } from '../../source/keys.js';
import type { Window } from '../../source/source.js';
import { isObject, type Fields } from '../../support/values.js';
import { pairedKey } from '../filter/keys.js';
import type { Parents } from '../filter/parents.js';
import { within } from '../filter/queries.js';
import { dig, findInParts, omittedBy } from './client.js';
import { narrowed, run, stableOrder, valuesIn, type FindMany } from './find-many.js';
import { hasKey } from './where.js';

const EVERY_ROW: Window = { offset: 0, limit: Infinity };

export type Lists = readonly (readonly Fields[])[];

/**
 * Each parent's rows within the query's own bounds; `undefined` if there are more than `most` in
 * all, or if only the database can tell whose they are.
 */
export async function readLists(
  query: FindMany,
  { columns, rows: keys }: Parents,
  most?: number,
): Promise<Lists | undefined> {
  const { take, skip, ...args } = query.args;
  const to = columns.map(({ property }) => property);
  const { changes, strip } = selecting(query, to);
  const room = query.table.handle.maxValues - valuesIn(args.where);
  let left = most ?? Infinity;

  // An extension may add values of its own.
  const lists = await findInParts(keys, room / 2 / to.length, async (part) => {
    if (left < 0) return [];
    const some = narrowed({ ...query, args }, hasKey(columns, part));
    const rows = await run(some, (filter) =>
      query.delegate.findMany({
        ...args,
        ...filter,
        ...changes,
        orderBy: stableOrder(query),
        ...(most !== undefined && { take: left + 1 }),
      }),
    );
    left = pairsExactly(columns, part, rows) ? left - rows.length : -1;
    const byKey = new Map(part.map((key) => [JSON.stringify(key), new Array<Fields>()]));
    for (const row of rows) {
      const key = columns.map((column) => pairedKey(column, row[column.property])?.value);
      byKey.get(JSON.stringify(key))?.push(strip(row));
    }
    return [...byKey.values()];
  });
  return left < 0 ? undefined : lists.map((list) => bounded(list, take, skip));
}

/** MySQL's collation may take `a` and `A` for one key. */
function pairsExactly(
  columns: Parents['columns'],
  keys: Parents['rows'],
  rows: readonly Fields[],
): boolean {
  return columns.every(({ type, property }, at) => {
    if (type.kind !== 'text' || !type.refusal) return true;
    const texts = new Set(keys.map((key) => String(key[at])));
    const areApart = new Set([...texts].map(looseText)).size === texts.size;
    return areApart && rows.every((row) => texts.has(String(row[property])));
  });
}

/** The rows must tell their parent, even where the query would leave that out. */
function selecting(
  { delegate, args }: FindMany,
  to: readonly string[],
): { changes: Fields; strip: (row: Fields) => Fields } {
  const { select, omit, distinct } = args;
  const omitted = omittedBy(delegate);
  const missing = to.filter((field) =>
    select ? dig(select, field) !== true : Boolean(dig(omit, field) ?? omitted.includes(field)),
  );
  const adding = (own: unknown, value: boolean): Fields => ({
    ...(isObject(own) && own),
    ...Object.fromEntries(missing.map((field) => [field, value])),
  });
  const fields = [distinct ?? []].flat();
  return {
    changes: {
      ...(select ? { select: adding(select, true) } : { omit: adding(omit, false) }),
      ...(fields.length > 0 && { distinct: [...new Set([...fields, ...to])] }),
    },
    strip: (row) =>
      missing.length === 0
        ? row
        : Object.fromEntries(Object.entries(row).filter(([field]) => !missing.includes(field))),
  };
}

/** A negative `take` counts from the end, and so does its `skip`. */
function bounded(rows: readonly Fields[], take: unknown, skip: unknown): readonly Fields[] {
  if (typeof take === 'number' && take < 0) {
    return bounded(rows.toReversed(), -take, skip).toReversed();
  }
  return cut(rows, within({ limit: take, offset: skip }, EVERY_ROW));
}

export function cut(rows: readonly Fields[], { offset, limit }: Window): readonly Fields[] {
  return rows.slice(offset, offset + limit);
}
