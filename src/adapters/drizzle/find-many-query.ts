import { getOperators, getOrderByOperators, is, sql, Table, type SQL } from 'drizzle-orm';
import type { SourceQuery } from '../../source/source.js';
import { isList, isObject, type Fields } from '../../support/values.js';
import {
  assertNeedsNoOrder,
  countWithin,
  decisiveColumns,
  refuseQuery,
  within,
} from '../filter/queries.js';
import { translate } from '../filter/translate.js';
import { isSameTable, type SourceTable } from './tables.js';
import { both, columnsOf, toSQL } from './writer.js';

/** `db.query.posts`. */
export interface Finder {
  readonly table: Table;
  findMany(options: Fields): PromiseLike<readonly Fields[]>;
}

export function isFinder(value: unknown): value is Finder {
  return isObject(value) && typeof value.findMany === 'function' && is(value.table, Table);
}

export function findManyQuery(table: SourceTable, finder: Finder, options: Fields): SourceQuery {
  const columns = columnsOf(finder.table);
  const isOwn = isSameTable(finder.table, table.handle);
  /** Most options may be a function of the columns and some operators. */
  const settle = (option: unknown, operators: object): unknown =>
    typeof option === 'function' ? Reflect.apply(option, undefined, [columns, operators]) : option;

  return {
    isLimited: options.limit !== undefined || options.offset !== undefined,
    isPartial: options.columns !== undefined,

    where(condition) {
      if (condition.kind === 'always') return findManyQuery(table, finder, options);
      if (!isOwn) refuseQuery(table.name, 'it does not select from that table directly');
      const filter = translate(condition, table);
      const extras = settle(options.extras, { sql });
      const shadowed = [...decisiveColumns(table, condition)].find(
        (property) => isObject(extras) && property in extras,
      );
      if (shadowed) {
        refuseQuery(
          table.name,
          `it selects something else under the name of the column "${shadowed}"`,
        );
      }
      const own = settle(options.where, getOperators());
      const where: SQL = both(toSQL(filter, finder.table), own ? sql`${own}` : undefined);
      return findManyQuery(table, finder, { ...options, where });
    },

    async rows(window) {
      if (!window) return finder.findMany(options);
      const own = settle(options.orderBy, getOrderByOperators()) ?? [];
      const key = isOwn ? table.primaryKey.map((property) => columns[property]) : [];
      const orderBy = [...(isList(own) ? own : [own]), ...key];
      if (orderBy.length === 0) assertNeedsNoOrder(table.name, window);
      return finder.findMany({ ...options, orderBy, ...within(options, window) });
    },

    async count() {
      const extras = { total: sql`count(*)`.as('total') };
      const [row] = await finder.findMany({ where: options.where, columns: {}, extras });
      return countWithin(options, Number(row?.total));
    },
  };
}
