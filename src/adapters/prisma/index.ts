import type { AnyAbility } from '../../ability/foreign/authority-of.js';
import type { Source } from '../../source/source.js';
import { readKnownKeys } from '../../support/read.js';
import { isObject, isPlainObject } from '../../support/values.js';
import { describing } from '../filter/describing.js';
import { finding } from '../filter/find.js';
import { unwrap, wrap, type RowOf, type Scopable } from '../filter/scopable.js';
import { scopeNow } from '../filter/scope-of.js';
import { translate } from '../filter/translate.js';
import { isDelegate } from './client.js';
import { find } from './find.js';
import { matchRelation } from './match-relation.js';
import { prismaQuery } from './query.js';
import { assertNoDates } from './sqlite-dates.js';
import { schemaOf, tablesIn } from './tables.js';
import { toWhere } from './where.js';

export type { Scopable } from '../filter/scopable.js';

/** A client or a transaction. */
interface Client {
  readonly $queryRaw: unknown;
}

export interface PrismaSourceOptions {
  /** As the schema spells it: `'Post'`. */
  readonly model: string;
  /** A client to read the schema from, where `db` is a function. */
  readonly schema?: Client;
  /** Vouches that MySQL's text columns have a binary NO PAD collation, so rules may compare them. */
  readonly exactText?: boolean;
  /** Vouches that SQLite's dates are all as Prisma writes them, so `accessibleBy` may compare them. */
  readonly exactDates?: boolean;
}

export interface PrismaSource<Context = unknown> extends Source<Context> {
  /**
   * The permitted rows, as a `where` for any query of your own. Throws if a rule has a predicate.
   *
   * @example
   * const readable = source.accessibleBy(ability, 'read', 'Post');
   * await prisma.post.findMany({ where: { AND: [readable, { title: { contains: search } }] } });
   */
  readonly accessibleBy: (
    ability: AnyAbility,
    action: string,
    subject: string,
  ) => { AND: object[] };
}

/**
 * A subject's model. Its resolvers can return `scopable` queries, and it is the subject's loader.
 *
 * @example
 * applyCanCan(schema, { sources: { Post: prismaSource(prisma, { model: 'Post' }) } });
 */
export function prismaSource<Context = unknown>(
  db: Client | ((context: Context) => Client),
  options: PrismaSourceOptions,
): PrismaSource<Context> {
  readKnownKeys(options, "prismaSource's options", ['model', 'schema', 'exactText', 'exactDates']);
  const tables = tablesIn(schemaOf(options.schema ?? db), options.exactText === true);
  const table = tables.get(options.model);
  if (!table) {
    throw new TypeError(
      `The Prisma schema has no model "${options.model}". Use one of ${[...tables.keys()].join(', ')}.`,
    );
  }
  const connect = (context: Context): Client => (typeof db === 'function' ? db(context) : db);

  return {
    accessibleBy(ability, action, subject) {
      const condition = scopeNow(ability, action, subject);
      if (options.exactDates !== true) assertNoDates(table, condition);
      return toWhere(translate(condition, table), table, true);
    },

    ...finding<Context>('prismaSource', db, async (keys, context, findOptions) =>
      find(connect(context), table, keys, findOptions),
    ),

    ...describing(() => table),

    matchRelation: async (condition, links, context) =>
      matchRelation(connect(context), table, condition, links),

    query(value) {
      const { query, args } = unwrap('prisma', value) ?? {};
      if (!isDelegate(query) || !isObject(args)) return undefined;
      return prismaQuery({ table, delegate: query, args });
    },
  };
}

/**
 * Hands the plugin a `findMany` that has not run.
 *
 * @example
 * posts: () => scopable(prisma.post, { orderBy: { id: 'asc' }, take: 20 }),
 */
export function scopable<Model extends { findMany(args?: never): unknown }>(
  model: Model,
  args?: Parameters<Model['findMany']>[0] & { include?: never; select?: never; omit?: never },
): Scopable<RowOf<ReturnType<Model['findMany']>>>;
export function scopable<Model extends { findMany(args?: never): unknown }>(
  model: Model,
  args?: Parameters<Model['findMany']>[0],
): Scopable<never>;
export function scopable(model: unknown, args?: unknown): Scopable {
  const options = args ?? {};
  if (isDelegate(model) && isPlainObject(options)) return wrap('prisma', model, options);
  throw new TypeError(
    'scopable() takes a model and the arguments of findMany, as in scopable(prisma.post, { take: 20 }).',
  );
}
