import { IdentifierNode, sql, type Expression, type Kysely, type SqlBool } from 'kysely';
import { ALWAYS } from '../../ability/conditions/condition.js';
import { authorityOf, type AnyAbility } from '../../ability/foreign/authority-of.js';
import { withPathsAsRelations } from '../../ability/foreign/paths.js';
import type { Source } from '../../source/source.js';
import { readKnownKeys } from '../../support/read.js';
import { asStored } from '../filter/as-stored.js';
import {
  checkRelations,
  declared,
  keyList,
  type DeclaredRelations,
} from '../filter/declared-relations.js';
import { finding } from '../filter/find.js';
import { hasMisfit } from '../filter/readings.js';
import { LINKS, matchRelation } from '../sql/match-relation.js';
import { checkVersion, isBuilder, type Builder, type Tables } from './builder.js';
import { Catalog } from './catalog.js';
import { checkTypes } from './check-types.js';
import { find } from './find.js';
import { kyselyQuery } from './query.js';
import { writeRules } from './scope.js';
import { expression, writerOn, type KyselyTable } from './writer.js';

export type { RelationOptions } from '../filter/declared-relations.js';

export interface KyselySourceOptions<DB> {
  readonly table: keyof DB & string;
  /** The relations that rules may name. */
  readonly relations?: DeclaredRelations<keyof DB & string>;
}

export interface KyselySource<DB, Context = unknown> extends Source<Context> {
  /**
   * The permitted rows, as a filter for any query of your own. Rejects if a rule has a predicate.
   * `alias` is the query's name for the table; `db` stands in for the source's.
   *
   * @example
   * const readable = await posts.accessibleBy(ability, 'read', 'Post');
   * await db.selectFrom('posts').selectAll().where(readable).limit(20).execute();
   */
  readonly accessibleBy: (
    ability: AnyAbility,
    action: string,
    subject: string,
    options?: { readonly alias?: string; readonly db?: Kysely<DB> },
  ) => Promise<Expression<SqlBool>>;
}

/**
 * A subject's table. Its resolvers can return queries unexecuted, and it is the subject's loader.
 *
 * @example
 * const posts = kyselySource(db, {
 *   table: 'posts',
 *   relations: { author: { table: 'people', from: 'authorId', to: 'id' } },
 * });
 * applyCanCan(schema, { sources: { Post: posts } });
 */
export function kyselySource<DB, Context = unknown>(
  db: Kysely<DB> | ((context: Context) => Kysely<DB>),
  options: KyselySourceOptions<NoInfer<DB>>,
): KyselySource<DB, Context> {
  readKnownKeys(options, "kyselySource's options", ['table', 'relations']);
  const { table: name, relations } = options;
  if (typeof name !== 'string' || name === '') {
    throw new TypeError("kyselySource needs a table, as in kyselySource(db, { table: 'posts' }).");
  }
  checkVersion();
  checkRelations(relations);
  const catalog = new Catalog(name, relations);
  const connect = (context: Context): Kysely<Tables> =>
    untyped(typeof db === 'function' ? db(context) : db);
  const everyRow = (connection: Kysely<Tables>): Builder => connection.selectFrom(name).selectAll();
  const describe = (context: Context, expected: readonly string[] = []): Promise<KyselyTable> =>
    catalog.use(
      everyRow(connect(context)),
      ALWAYS,
      (table) => table,
      (table) => !expected.every((property) => table.columns.has(property)),
    );

  return {
    ...finding<Context>('kyselySource', db, async (keys, context, findOptions) =>
      find(catalog, connect(context), keys, findOptions),
    ),

    async accessibleBy(ability, action, subject, filterOptions = {}) {
      readKnownKeys(filterOptions, "accessibleBy's options", ['alias', 'db']);
      const { alias = catalog.alias, db: connection = db } = filterOptions;
      if (typeof connection === 'function') {
        throw new TypeError("This source's db depends on a context. Give accessibleBy() { db }.");
      }
      const query = everyRow(untyped(connection));
      const condition = withPathsAsRelations(await authorityOf(ability).scope(action, subject));
      const filter = await catalog.use(
        query,
        condition,
        (table) => writeRules(query, table, condition, IdentifierNode.create(alias)).where,
        // The caller runs the filter, so the source would never hear that its check of types failed.
        (table, isOld) => isOld || hasMisfit(table, condition),
      );
      return sql<SqlBool>`${expression(filter)}`;
    },

    primaryKey: async (context) => (await describe(context)).primaryKey,

    columns: async (context, expected) => [...(await describe(context, expected)).columns.keys()],

    asStored: (values, context) =>
      catalog.use(
        everyRow(connect(context)),
        ALWAYS,
        (table) => asStored(table, values),
        // The write is the resolver's, so no check of types goes with it.
        () => true,
      ),

    tableName: () => name,

    relationTarget(property) {
      const relation = declared(relations, property);
      if (!relation || relation.through) return undefined;
      return { table: relation.table, keys: keyList(relation.to) };
    },

    relationKeys(property) {
      const relation = declared(relations, property);
      return relation && keyList(relation.from);
    },

    async matchRelation(condition, links, context) {
      const connection = connect(context);
      const query = everyRow(connection);
      return catalog.use(query, condition, (table) => {
        const writer = writerOn(query, table);
        const check = checkTypes(query, table, condition);
        return matchRelation(writer, table, condition, links, ({ place, certain, from, where }) =>
          connection
            .selectFrom(expression(from).as<string>(expression(writer.id(LINKS))))
            .select([expression(place).as('place'), expression(certain).as('certain')])
            .where(expression(check ? writer.sql`case when ${check} then ${where} end` : where))
            .execute(),
        );
      });
    },

    query: (value) => (isBuilder(value) ? kyselyQuery(catalog, value) : undefined),
  };
}

/** Rules name columns at run time, where the catalog checks them in place of the compiler. */
function untyped<DB>(db: Kysely<DB>): Kysely<Tables> {
  return db as Kysely<unknown> as Kysely<Tables>;
}
