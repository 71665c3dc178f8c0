import { aliasedTable, sql, type SQL } from 'drizzle-orm';
import type { SourceQuery } from '../../source/source.js';
import type { Fields } from '../../support/values.js';
import { refuseParents } from '../filter/parents.js';
import {
  assertNeedsNoOrder,
  countWithin,
  decisiveColumns,
  refuseQuery,
  within,
} from '../filter/queries.js';
import { translate } from '../filter/translate.js';
import { assertEnclosable } from '../sql/parentheses.js';
import { isSameEntity } from './entities.js';
import { extrasIn, orderIn, rowIn, runAs, withExtras, withWhere, type Finder } from './finder.js';
import { forParents, TOTAL, type Nestable } from './per-parent.js';
import type { SourceTable } from './tables.js';
import { textOf, toSQL } from './writer.js';

const NOT_OWN = 'it does not select from that table directly';

export function findManyQuery(table: SourceTable, finder: Finder, options: Fields): SourceQuery {
  const { limit, offset, orderBy, ...unbounded } = options;
  const isOwn = isSameEntity(finder.table, table.handle.entity);
  const key = isOwn ? table.primaryKey : [];
  const columnsOf = (columns: Fields, properties: readonly string[]): SQL[] =>
    properties.map(rowIn(table, finder, columns));
  const stableOrder = (columns: Fields): SQL[] => [
    ...orderIn(finder, { orderBy }, columns),
    ...columnsOf(columns, key),
  ];
  // For asking a callback what it holds, apart from any query.
  const sample = (): Fields => aliasedTable(finder.table, table.name) as object as Fields;
  const hasOrder = (): boolean => key.length > 0 || stableOrder(sample()).length > 0;
  const shadowing = (properties: Iterable<string>): string | undefined => {
    const extras = options.extras ? extrasIn(options, sample()) : {};
    const name = [...properties].find((property) => Object.hasOwn(extras, property));
    return name && `it selects something else under the name of the column "${name}"`;
  };
  const counted = { ...('where' in options && { where: options.where }), columns: {} };

  const nestable = (to: readonly string[]): Nestable => ({
    limit,
    offset,
    hasOrder,
    selected: Object.values(extrasIn(options, sample())),
    nest(addition, isCounted) {
      const fields = (columns: Fields): Readonly<Record<string, SQL>> =>
        addition.fields(columnsOf(columns, to), stableOrder(columns));
      const own = withExtras(
        finder,
        isCounted ? counted : unbounded,
        Object.keys(addition.fields(columnsOf(sample(), to), [])),
        (columns, name) => fields(columns)[name] ?? sql`null`,
      );
      const nested = withWhere(finder, own, (columns) => addition.where(columnsOf(columns, to)));
      return {
        query: finder.findMany(nested).getSQL(),
        run: (statement) => runAs(finder, own, statement),
      };
    },
    count: (statement) => runAs(finder, total(finder, { columns: {} }), statement),
  });

  return {
    isLimited: limit !== undefined || offset !== undefined,
    isPartial: options.columns !== undefined,

    where(condition) {
      if (condition.kind === 'always') return findManyQuery(table, finder, options);
      const flaw = isOwn ? shadowing(decisiveColumns(table, condition)) : NOT_OWN;
      if (flaw) refuseQuery(table.name, flaw);
      const filter = translate(condition, table);
      const write = (columns: Fields): SQL => {
        const own = options.where && finder.findMany(total(finder, counted)).getSQL();
        assertEnclosable(table.name, table.handle.dialect, textOf(own));
        return toSQL(table, filter, rowIn(table, finder, columns));
      };
      return findManyQuery(table, finder, withWhere(finder, options, write));
    },

    async rows(window) {
      if (!window) return finder.findMany(options);
      if (!hasOrder()) assertNeedsNoOrder(table.name, window);
      return finder.findMany({ ...options, orderBy: stableOrder, ...within(options, window) });
    },

    async count() {
      const [row] = await finder.findMany(total(finder, counted));
      return countWithin(options, Number(row?.[TOTAL]));
    },

    perParent(to, links) {
      const flaw = isOwn ? shadowing(to) : NOT_OWN;
      return flaw ? refuseParents(table.name, flaw) : forParents(table, nestable(to), to, links);
    },
  };
}

function total(finder: Finder, options: Fields): Fields {
  return withExtras(finder, options, [TOTAL], () => sql`count(*)`);
}
