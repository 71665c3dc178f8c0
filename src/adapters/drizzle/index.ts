import { sql, type SQL, type Table, type View } from 'drizzle-orm';
import type { AnyAbility } from '../../ability/foreign/authority-of.js';
import type { Source } from '../../source/source.js';
import { readKnownKeys } from '../../support/read.js';
import { isObject, kindOf, type Fields } from '../../support/values.js';
import { checkRelations, type DeclaredRelations } from '../filter/declared-relations.js';
import { describing } from '../filter/describing.js';
import { finding } from '../filter/find.js';
import { unwrap, wrap, type RowOf, type Scopable } from '../filter/scopable.js';
import { scopeNow } from '../filter/scope-of.js';
import { translate } from '../filter/translate.js';
import { findRows } from '../sql/find.js';
import { LINKS, matchRelation } from '../sql/match-relation.js';
import { schemasOf, selectFrom, writeNothing, type Database } from './database.js';
import { isEntity, isSameEntity } from './entities.js';
import { findManyQuery } from './find-many-query.js';
import { isFinder } from './finder.js';
import { selectQuery } from './select-query.js';
import { isSelect } from './select.js';
import { openTable } from './tables.js';
import { assertSupported } from './version.js';
import { drizzleWriter, id, rowOf, toSQL } from './writer.js';

export type { RelationOptions } from '../filter/declared-relations.js';
export type { Scopable } from '../filter/scopable.js';

export interface DrizzleSourceOptions {
  readonly table: Table | View;
  /** What `drizzle()` takes as `schema`, or in Drizzle 1 as `relations`. By default, what it got. */
  readonly schema?: Fields;
  /** Relations that the schema does not have, such as one through a join table. */
  readonly relations?: DeclaredRelations<Table | View>;
}

export interface DrizzleSource<Context = unknown> extends Source<Context> {
  /**
   * The permitted rows, as a filter for any query of your own. Throws if a rule has a predicate.
   * `alias` is the alias of the table that the query uses.
   *
   * @example
   * await db.select().from(posts).where(source.accessibleBy(ability, 'read', 'Post')).limit(20);
   */
  readonly accessibleBy: (
    ability: AnyAbility,
    action: string,
    subject: string,
    options?: { readonly alias?: Table | View },
  ) => SQL;
}

/**
 * A subject's table or view. Its resolvers can return `scopable` queries, and it is the subject's loader.
 *
 * @example
 * applyCanCan(schema, { sources: { Post: drizzleSource(db, { table: posts }) } });
 */
export function drizzleSource<Context = unknown>(
  db: Database | ((context: Context) => Database),
  options: DrizzleSourceOptions,
): DrizzleSource<Context> {
  assertSupported();
  readKnownKeys(options, "drizzleSource's options", ['table', 'schema', 'relations']);
  checkRelations(options.relations);
  const inherited = typeof db === 'function' ? [] : schemasOf(db);
  const schemas = options.schema ? [options.schema] : inherited;
  const table = openTable(options.table, schemas, options.relations);
  const writer = drizzleWriter(table);
  const connect = (context: Context): Database => (typeof db === 'function' ? db(context) : db);

  return {
    accessibleBy(ability, action, subject, filterOptions = {}) {
      readKnownKeys(filterOptions, "accessibleBy's options", ['alias']);
      const { alias = options.table } = filterOptions;
      if (!isEntity(alias) || !isSameEntity(alias, options.table)) {
        throw new TypeError(`accessibleBy's alias must be made from "${table.name}" by alias().`);
      }
      const filter = translate(scopeNow(ability, action, subject), table);
      return toSQL(table, filter, rowOf(table, alias));
    },

    ...finding<Context>('drizzleSource', db, (keys, context, findOptions) =>
      findRows(writer, table, keys, findOptions, {
        row: rowOf(table),
        select: ({ where, orderBy, forUpdate }) =>
          selectFrom(connect(context), table, {
            where,
            orderBy,
            ...(forUpdate && { lockingClause: { strength: 'update', config: {} } }),
          }),
        writeNothing: () => writeNothing(connect(context), table),
      }),
    ),

    ...describing(() => table),

    matchRelation: (condition, links, context) =>
      matchRelation(writer, table, condition, links, ({ from, where, ...fields }) =>
        selectFrom(connect(context), table, { table: sql`${from} ${id(LINKS)}`, fields, where }),
      ),

    query(value) {
      const { query, args } = unwrap('drizzle', value) ?? {};
      if (isSelect(query)) return selectQuery(table, query);
      return isFinder(query) ? findManyQuery(table, query, isObject(args) ? args : {}) : undefined;
    },
  };
}

/**
 * Hands a query to the plugin unexecuted, where returning it bare would run it.
 *
 * @example
 * posts: () => scopable(db.select().from(posts).orderBy(posts.id).limit(20)),
 * feed: () => scopable(db.query.posts, { with: { author: true }, limit: 20 }),
 */
export function scopable<Select extends { getSQL(): SQL; $dynamic(): unknown }>(
  select: Select,
): Scopable<RowOf<Select>>;
export function scopable<Finder extends { findMany(options?: never): unknown }>(
  finder: Finder,
  options?: Parameters<Finder['findMany']>[0] & { with?: never; columns?: never; extras?: never },
): Scopable<RowOf<ReturnType<Finder['findMany']>>>;
export function scopable<Finder extends { findMany(options?: never): unknown }>(
  finder: Finder,
  options?: Parameters<Finder['findMany']>[0],
): Scopable<never>;
export function scopable(query: unknown, options?: unknown): Scopable {
  if (isFinder(query) || (isSelect(query) && options === undefined)) {
    return wrap('drizzle', query, options);
  }
  throw new TypeError(
    `scopable() takes db.select().from(…), or db.query.posts and the options of findMany, but got ${kindOf(query)}.`,
  );
}
