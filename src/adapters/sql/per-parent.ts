import type { QueryPerParent } from '../../source/source.js';
import type { Fields } from '../../support/values.js';
import { readParents, type Parents } from '../filter/parents.js';
import { countWithin, within, type Bounds, type Window } from '../filter/queries.js';
import type { Table } from '../filter/table.js';
import { keyName, PLACE, writeTuples } from './tuples.js';
import { toArray, writeList } from './values.js';
import { group } from './where.js';
import type { Row, Syntax, Writer } from './writer.js';

export const PARENTS = 'cancanparents';
export const RANK = 'cancanrank';

/** The parents as a table, for a query to join. The database pairs the keys, by its collation. */
export interface ParentJoin<Sql> {
  /** In parentheses, to be given the alias `PARENTS`. */
  readonly parents: Sql;
  readonly on: (row: Row<Sql>) => Sql;
  /** The number of a row's parent. */
  readonly place: Sql;
}

/** The statements that a library runs, each over its query with no limit or offset. */
export interface ParentStatements<Sql> {
  /**
   * The rows in the query's order, each with its `place`. If there is a `kept`, the query selects
   * `PLACE`, and as `RANK` the row's number from 1 among its parent's; `kept` filters that result.
   */
  readonly rows: (
    join: ParentJoin<Sql>,
    kept: Sql | undefined,
  ) => PromiseLike<readonly (readonly [place: unknown, row: object])[]>;
  /** The rows that pass `where`, as they are. Only for a query whose rows show their own `to`. */
  readonly plainRows?:
    ((where: ParentJoin<Sql>['on']) => PromiseLike<readonly Fields[]>) | undefined;
  readonly counts: (
    join: ParentJoin<Sql>,
  ) => PromiseLike<readonly (readonly [place: unknown, count: unknown])[]>;
}

const EVERY_ROW: Window = { offset: 0, limit: Infinity };

export function perParent<Sql, Handle>(
  writer: Writer<Sql, Handle>,
  table: Table<Handle>,
  query: { readonly to: readonly string[]; readonly links: readonly Fields[] } & Bounds,
  statements: ParentStatements<Sql>,
): QueryPerParent {
  const { sql, id, join } = writer;
  const { to, links } = query;
  const joinOf = (parents: Parents): ParentJoin<Sql> => ({
    parents: sql`(${writeTuples(writer, table, parents)})`,
    on: (row) =>
      join(
        to.map((key, at) => {
          const paired = sql`${row(key)} = ${id(PARENTS, keyName(at))}`;
          if (writer.dialect !== 'postgres') return paired;
          // Unless its planner sees the keys themselves, it is quick to read the whole table.
          const keys = toArray(parents.rows.map((tuple) => tuple[at] ?? null));
          return sql`${paired} and ${row(key)} = any(${writer.value(keys)})`;
        }),
        ' and ',
      ),
    place: id(PARENTS, PLACE),
  });

  const pairByJoin = async (parents: Parents, kept: Sql | undefined): Promise<object[][]> => {
    const lists = parents.rows.map((): object[] => []);
    const found = lists.length > 0 ? await statements.rows(joinOf(parents), kept) : [];
    for (const [place, row] of found) lists[Number(place)]?.push(row);
    return lists;
  };

  return {
    async rows(windows) {
      const parents = readParents(table, to, links, windows);
      const kept = writeKept(writer, parents, (at) => within(query, windows?.[at] ?? EVERY_ROW));
      const { plainRows } = statements;
      const paired = !kept && plainRows && (await pairByInteger(writer, parents, plainRows));
      const lists = paired || (await pairByJoin(parents, kept));
      return parents.places.map((place) => lists[place ?? -1] ?? []);
    },

    async counts() {
      const parents = readParents(table, to, links);
      const found = parents.rows.length > 0 ? await statements.counts(joinOf(parents)) : [];
      const totals = new Map(found.map(([place, count]) => [Number(place), Number(count)]));
      return parents.places.map((place) => countWithin(query, totals.get(place ?? -1) ?? 0));
    },
  };
}

/**
 * Integers have no collation, so rows that show such a key need no join, which would add a fifth
 * to the request. `undefined` if the keys are of another kind, or a plugin has respelt them.
 */
async function pairByInteger<Sql>(
  syntax: Syntax<Sql>,
  { columns: [column, second], rows: keys }: Parents,
  read: NonNullable<ParentStatements<Sql>['plainRows']>,
): Promise<object[][] | undefined> {
  const values = keys.map(([key]) => key).filter((key) => typeof key === 'number');
  const isInteger = column?.type.kind === 'fixed' && !column.type.isDecimal;
  if (!isInteger || second || values.length === 0 || values.length < keys.length) return undefined;
  const among = { kind: 'in', column, values, negated: false, inDoubt: false } as const;
  const rows = await read((row) => writeList(syntax, among, row(column.property)));
  const lists = new Map(values.map((key) => [key, new Array<object>()]));
  for (const row of rows) {
    const list = lists.get(Number(row[column.property] ?? NaN));
    if (!list) return undefined;
    list.push(row);
  }
  return values.map((key) => lists.get(key) ?? []);
}

/** Whether a row is in its parent's window; `undefined` if every row is. */
function writeKept<Sql>(
  syntax: Syntax<Sql>,
  { places }: Parents,
  windowOf: (link: number) => Window,
): Sql | undefined {
  const { sql, id, raw } = syntax;
  const ranges = new Map<string, Set<number>>();
  for (const [link, place] of places.entries()) {
    if (place === undefined) continue;
    const { offset, limit } = windowOf(link);
    const range =
      limit === Infinity ? `> ${offset}` : `between ${offset + 1} and ${offset + limit}`;
    ranges.set(range, (ranges.get(range) ?? new Set<number>()).add(place));
  }
  if (ranges.size === 1 && ranges.has('> 0')) return undefined;
  const tests = [...ranges].map(([range, parents]) => {
    const test = sql`${id(RANK)} ${raw(range)}`;
    return ranges.size === 1
      ? test
      : sql`(${test} and ${id(PLACE)} in (${raw([...parents].join())}))`;
  });
  return group(syntax, tests, ' or ');
}
