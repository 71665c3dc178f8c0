import { sql, type SQL } from 'drizzle-orm';
import type { QueryPerParent } from '../../source/source.js';
import type { Fields } from '../../support/values.js';
import { refuseParents } from '../filter/parents.js';
import { assertNeedsNoOrder, type Bounds } from '../filter/queries.js';
import { PARENTS, perParent, RANK, type ParentJoin } from '../sql/per-parent.js';
import { keyName, PLACE } from '../sql/tuples.js';
import type { SourceTable } from './tables.js';
import { drizzleWriter, id, join, textOf } from './writer.js';

export const TOTAL = 'cancantotal';
const ORDER = 'cancanorder';
const ROWS = 'cancanrows';

/** What is added to a query, given its columns `to` and its whole order. */
export interface Addition {
  readonly where: (keys: readonly SQL[]) => SQL;
  readonly fields: (keys: readonly SQL[], order: readonly SQL[]) => Readonly<Record<string, SQL>>;
}

/** A select or a `findMany`. It stays whole inside the statement, so Drizzle can read its rows. */
export interface Nestable extends Bounds {
  readonly selected: readonly unknown[];
  readonly hasOrder: () => boolean;
  /** The query with no limit, offset or order. */
  readonly nest: (addition: Addition, isCounted: boolean) => Nested;
  /** Runs a statement that selects `TOTAL` and `PLACE`. */
  readonly count: (statement: SQL) => PromiseLike<readonly Fields[]>;
}

interface Nested {
  readonly query: SQL;
  /** New names for its columns, where two may have the same. */
  readonly names?: readonly string[];
  /** Runs a statement that selects the query's columns and then `PLACE`. */
  readonly run: (statement: SQL) => PromiseLike<readonly Fields[]>;
}

export function forParents(
  table: SourceTable,
  nestable: Nestable,
  to: readonly string[],
  links: readonly Fields[],
): QueryPerParent {
  if (nestable.selected.some((field) => /\bover\s*\(/i.test(textOf(field)))) {
    refuseParents(table.name, 'its window function would see the rows of every parent');
  }
  const { limit, offset } = nestable;
  const keyNames = to.map((_, at) => keyName(at));
  const added = new Set([...keyNames, ORDER, PLACE, RANK]);
  const nest = (
    { parents, on }: ParentJoin<SQL>,
    isCounted: boolean,
  ): Pick<Nested, 'run'> & Record<'head' | 'from', SQL> => {
    const { query, names, run } = nestable.nest(addition(parents, keyNames, isCounted), isCounted);
    const matches = on((property) => id(ROWS, keyName(to.indexOf(property))));
    return {
      run,
      head: sql`with ${id(ROWS)}${names && sql`(${list(names)})`} as (${query})`,
      from: sql`from ${id(ROWS)} join ${parents} ${id(PARENTS)} on ${matches}`,
    };
  };

  const { rows, counts } = perParent(
    drizzleWriter(table),
    table,
    { to, links, limit, offset },
    {
      async rows(parents, kept) {
        const { head, from, run } = nest(parents, false);
        const columns = sql`${id(ROWS)}.*, ${parents.place} as ${id(PLACE)}`;
        const rank = sql`row_number() over (partition by ${parents.place} order by ${id(ORDER)})`;
        const found = await run(
          kept
            ? sql`${head} select * from (select ${columns}, ${rank} as ${id(RANK)} ${from}) ranked where ${kept} order by ${id(RANK)}`
            : sql`${head} select ${columns} ${from} order by ${id(ORDER)}`,
        );
        return found.map((row) => [row[PLACE], without(added, row)]);
      },

      async counts(parents) {
        const { head, from } = nest(parents, true);
        const { place } = parents;
        const found = await nestable.count(
          sql`${head} select count(*) as ${id(TOTAL)}, ${place} as ${id(PLACE)} ${from} group by ${place}`,
        );
        return found.map((row) => [row[PLACE], row[TOTAL]]);
      },
    },
  );
  return {
    counts,
    async rows(windows) {
      if (windows && !nestable.hasOrder()) {
        for (const window of windows) assertNeedsNoOrder(table.name, window);
      }
      return rows(windows);
    },
  };
}

function addition(parents: SQL, keyNames: readonly string[], isCounted: boolean): Addition {
  return {
    where: (keys) =>
      sql`(${join(keys, ', ')}) in (select ${list(keyNames)} from ${parents} ${id(PARENTS)})`,
    fields(keys, order) {
      const fields = Object.fromEntries(keys.map((key, at) => [keyName(at), key]));
      // Unlike a row's number, it is the same for the rows that `distinct` merges.
      const place = sql`dense_rank() over (order by ${join(order.length ? order : keys, ', ')})`;
      return isCounted ? fields : { ...fields, [ORDER]: place };
    },
  };
}

function list(names: readonly string[]): SQL {
  return join(
    names.map((name) => id(name)),
    ', ',
  );
}

function without(names: ReadonlySet<string>, row: Fields): Fields {
  const kept: Record<string, unknown> = {};
  for (const name in row) if (!names.has(name)) kept[name] = row[name];
  return kept;
}
