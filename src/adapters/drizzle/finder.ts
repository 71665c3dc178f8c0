import { sql, type SQL } from 'drizzle-orm';
import { isList, isObject, type Fields } from '../../support/values.js';
import { PLACE } from '../sql/tuples.js';
import type { Row } from '../sql/writer.js';
import { isEntity, nameOf, type Entity } from './entities.js';
import type { SourceTable } from './tables.js';
import { callExport, toFragment } from './version.js';
import { both, rowAs } from './writer.js';

/** `db.query.posts`. */
export interface Finder {
  readonly table: Entity;
  readonly schema: unknown;
  readonly tableConfig: { readonly tsName?: string; readonly relations: unknown };
  findMany(options: Fields): FindMany;
}

interface FindMany extends PromiseLike<readonly Fields[]> {
  readonly dialect: { sqlToQuery(statement: SQL): unknown };
  getSQL(): SQL;
  _toSQL(): { query: { selection: readonly Fields[] }; builtQuery: unknown };
}

/** Drizzle gives a callback the query's own columns: in Drizzle 1, as an alias of the table. */
type Callback<Result> = (columns: Fields) => Result;

export function isFinder(value: unknown): value is Finder {
  return isObject(value) && typeof value.findMany === 'function' && isEntity(value.table);
}

/** Drizzle 0 takes SQL and callbacks for its options, and Drizzle 1 takes objects. */
function takesObjects(finder: Finder): boolean {
  return finder.tableConfig.tsName === undefined;
}

export function rowIn(table: SourceTable, finder: Finder, columns: Fields): Row<SQL> {
  const alias = isEntity(columns) ? nameOf(columns) : finder.tableConfig.tsName;
  return rowAs(table.handle, alias ?? '');
}

export function withWhere(finder: Finder, options: Fields, filter: Callback<SQL>): Fields {
  const { where } = options;
  if (!takesObjects(finder)) {
    const narrowed = (columns: Fields, operators: unknown): SQL =>
      both(filter(columns), settle(where, columns, operators));
    return { ...options, where: narrowed };
  }
  // An undefined `where` stays so, for the releases that refuse one.
  const own = 'where' in options ? { AND: where === undefined ? undefined : [where] } : {};
  return { ...options, where: { RAW: filter, ...own } };
}

export function withExtras(
  finder: Finder,
  options: Fields,
  names: readonly string[],
  write: (columns: Fields, name: string) => SQL,
): Fields {
  const extend = (own: unknown, each: (name: string) => unknown): Fields => ({
    ...(isObject(own) && own),
    ...Object.fromEntries(names.map((name) => [name, each(name)])),
  });
  const extras = takesObjects(finder)
    ? extend(options.extras, (name) => (columns: Fields) => write(columns, name))
    : (columns: Fields) =>
        extend(extrasIn(options, columns), (name) => write(columns, name).as(name));
  return { ...options, extras };
}

/** The query's own extras. Drizzle 0 takes a callback for them all, and Drizzle 1 for each. */
export function extrasIn(options: Fields, columns: Fields): Fields {
  const extras = settle(options.extras, columns, { sql });
  return Object.fromEntries(
    Object.entries(isObject(extras) ? extras : {}).map(([name, extra]) => [
      name,
      settle(extra, columns, { sql }),
    ]),
  );
}

/** The query's own order. */
export function orderIn(finder: Finder, { orderBy }: Fields, columns: Fields): SQL[] {
  if (!orderBy) return [];
  const { tableConfig, schema } = finder;
  const own = takesObjects(finder)
    ? toFragment(callExport('relationsOrderToSQL', columns, orderBy, tableConfig.relations, schema))
    : settle(orderBy, columns, callExport('getOrderByOperators'));
  return (isList(own) ? own : [own]).filter(Boolean).map((item) => sql`${item}`);
}

/** Runs a statement that selects what the `findMany` would, and then `PLACE`. */
export function runAs(
  finder: Finder,
  options: Fields,
  statement: SQL,
): PromiseLike<readonly Fields[]> {
  const findMany = finder.findMany(withExtras(finder, options, [PLACE], () => sql`0`));
  const { query } = findMany._toSQL();
  // Drizzle reads relations after extras.
  const isPlace = ({ key, tsKey }: Fields): number => Number((key ?? tsKey) === PLACE);
  const selection = query.selection.toSorted((left, right) => isPlace(left) - isPlace(right));
  const builtQuery = findMany.dialect.sqlToQuery(statement);
  return Object.assign(findMany, {
    _toSQL: () => ({ query: { ...query, selection }, builtQuery }),
  });
}

function settle(option: unknown, ...args: unknown[]): unknown {
  return typeof option === 'function' ? Reflect.apply(option, undefined, args) : option;
}
