import { is, sql, Table, type SQL } from 'drizzle-orm';
import type { AnyAbility } from '../../ability/foreign/authority-of.js';
import type { Source } from '../../source/source.js';
import { readKnownKeys } from '../../support/read.js';
import { isObject, kindOf, type Fields } from '../../support/values.js';
import { asStored } from '../filter/as-stored.js';
import { checkRelations, type DeclaredRelations } from '../filter/declared-relations.js';
import { keyFilter } from '../filter/keys.js';
import { unwrap, wrap, type Scopable } from '../filter/scopable.js';
import { scopeNow } from '../filter/scope-of.js';
import { keysOf } from '../filter/table.js';
import { translate } from '../filter/translate.js';
import { LINKS, matchRelation } from '../sql/match-relation.js';
import { findManyQuery, isFinder } from './find-many-query.js';
import { selectQuery } from './select-query.js';
import { isSelect, run, withConfig, type SelectConfig } from './select.js';
import { isSameTable, openTable } from './tables.js';
import { columnsOf, drizzleWriter, toSQL } from './writer.js';

export type { RelationOptions } from '../filter/declared-relations.js';
export type { Scopable } from '../filter/scopable.js';

/** A database or a transaction, of any driver. */
interface Database {
  readonly _: { readonly fullSchema: Fields };
  select(): { from(source: never): unknown };
}

export interface DrizzleSourceOptions {
  readonly table: Table;
  /** The tables and their `relations()`. By default, those given to `drizzle()`. */
  readonly schema?: Fields;
  /** Relations that the schema does not have, such as one through a join table. */
  readonly relations?: DeclaredRelations<Table>;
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
    options?: { readonly alias?: Table },
  ) => SQL;
}

/**
 * A subject's table. Its resolvers can return `scopable` queries, and it is the subject's loader.
 *
 * @example
 * applyCanCan(schema, { sources: { Post: drizzleSource(db, { table: posts }) } });
 */
export function drizzleSource<Context = unknown>(
  db: Database | ((context: Context) => Database),
  options: DrizzleSourceOptions,
): DrizzleSource<Context> {
  readKnownKeys(options, "drizzleSource's options", ['table', 'schema', 'relations']);
  checkRelations(options.relations);
  const schema = options.schema ?? (typeof db === 'function' ? {} : db._.fullSchema);
  const table = openTable(options.table, schema, options.relations);
  const { handle } = table;

  const select = (
    context: Context,
    config: Omit<SelectConfig, 'setOperators'>,
  ): Promise<readonly Fields[]> => {
    // Each dialect's `from` takes its own kind of table, which `openTable` has checked.
    const query = (typeof db === 'function' ? db(context) : db).select().from(handle as never);
    if (!isSelect(query)) throw new TypeError('drizzleSource needs a Drizzle database.');
    return run(withConfig(query, { ...config, setOperators: [] }));
  };

  return {
    accessibleBy(ability, action, subject, filterOptions = {}) {
      readKnownKeys(filterOptions, "accessibleBy's options", ['alias']);
      const { alias = handle } = filterOptions;
      if (!is(alias, Table) || !isSameTable(alias, handle)) {
        throw new TypeError(`accessibleBy's alias must be made from "${table.name}" by alias().`);
      }
      return toSQL(translate(scopeNow(ability, action, subject), table), alias);
    },

    async load(keys, context, { by }) {
      const filter = keyFilter(table, by, keys);
      if (filter === false) return [];
      return select(context, {
        table: handle,
        fields: columnsOf(handle),
        where: toSQL(filter, handle),
      });
    },

    primaryKey: () => table.primaryKey,

    asStored: (values) => asStored(table, values),

    relationKeys(property) {
      const relation = table.relation(property);
      return relation && keysOf(relation);
    },

    matchRelation: (condition, links, context) =>
      matchRelation(drizzleWriter(handle), table, condition, links, ({ from, where, ...fields }) =>
        select(context, { table: sql`${from} ${sql.identifier(LINKS)}`, fields, where }),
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
export function scopable(select: { getSQL(): SQL; $dynamic(): unknown }): Scopable;
export function scopable<Finder extends { findMany(options?: never): unknown }>(
  finder: Finder,
  options?: Parameters<Finder['findMany']>[0],
): Scopable;
export function scopable(query: unknown, options?: unknown): Scopable {
  if (isFinder(query) || (isSelect(query) && options === undefined)) {
    return wrap('drizzle', query, options);
  }
  throw new TypeError(
    `scopable() takes db.select().from(…), or db.query.posts and the options of findMany, but got ${kindOf(query)}.`,
  );
}
