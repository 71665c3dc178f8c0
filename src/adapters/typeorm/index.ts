import type {
  Brackets,
  DataSource,
  EntityManager,
  EntityTarget,
  FindManyOptions,
  ObjectLiteral,
  Repository,
} from 'typeorm';
import type { AnyAbility } from '../../ability/foreign/authority-of.js';
import type { Source } from '../../source/source.js';
import { readKnownKeys } from '../../support/read.js';
import { isObject, kindOf, type Fields } from '../../support/values.js';
import { describing } from '../filter/describing.js';
import { finding } from '../filter/find.js';
import { refuseQuery } from '../filter/queries.js';
import { unwrap, wrap, type Scopable } from '../filter/scopable.js';
import { scopeNow } from '../filter/scope-of.js';
import { LINKS, matchRelation } from '../sql/match-relation.js';
import { toBrackets } from './accessible-by.js';
import { isBuilder, isKindOf, selectBeside } from './builder.js';
import { misleads } from './carried.js';
import { dataSourceOf, managerOf } from './connection.js';
import { findEntities } from './find.js';
import { typeormQuery } from './query.js';
import { entityOf } from './shape.js';
import { asSaved, storedKeys, storedTable } from './stored.js';
import { tableOpener, type EntityTable } from './tables.js';
import { textWriter } from './writer.js';

export type { Scopable } from '../filter/scopable.js';

export interface TypeormSourceOptions {
  /** The entity's class, its `EntitySchema` or its name. */
  readonly entity: EntityTarget<ObjectLiteral>;
}

export interface TypeormSource<Context = unknown> extends Source<Context> {
  /**
   * The permitted rows, as a filter for any query builder of your own. Adding it throws if a rule
   * has a predicate. `alias` is the query's name for the entity, if that is not its main one.
   *
   * @example
   * await posts.createQueryBuilder('post').where(source.accessibleBy(ability, 'read', 'Post')).getMany();
   */
  readonly accessibleBy: (
    ability: AnyAbility,
    action: string,
    subject: string,
    options?: { readonly alias?: string },
  ) => Brackets;
}

/**
 * A subject's entity. Its resolvers can return a query builder or a `scopable` query, and it is
 * the subject's loader.
 *
 * @example
 * applyCanCan(schema, { sources: { Post: typeormSource(dataSource, { entity: Post }) } });
 */
export function typeormSource<Context = unknown>(
  db: DataSource | EntityManager | ((context: Context) => DataSource | EntityManager),
  options: TypeormSourceOptions,
): TypeormSource<Context> {
  readKnownKeys(options, "typeormSource's options", ['entity']);
  const { entity } = options;
  if (!entity) {
    throw new TypeError(
      'typeormSource needs an entity, as in typeormSource(db, { entity: Post }).',
    );
  }
  const open = tableOpener();
  const connect = (context: Context): EntityManager =>
    managerOf(typeof db === 'function' ? db(context) : db);
  const tableIn = (manager: EntityManager): EntityTable =>
    open(dataSourceOf(manager).getMetadata(entity));

  // A data source has metadata only once it is initialized. Every one behind a source has the same.
  let known: EntityTable | undefined;
  const described = (context: Context): EntityTable => (known ??= tableIn(connect(context)));
  if (typeof db !== 'function' && dataSourceOf(managerOf(db)).isInitialized) {
    known = tableIn(managerOf(db));
  }

  return {
    ...describing(described),

    ...finding<Context>('typeormSource', db, async (keys, context, findOptions) => {
      const manager = connect(context);
      return findEntities(manager, tableIn(manager), keys, findOptions);
    }),

    accessibleBy(ability, action, subject, filterOptions = {}) {
      readKnownKeys(filterOptions, "accessibleBy's options", ['alias']);
      return toBrackets(scopeNow(ability, action, subject), tableIn, filterOptions.alias);
    },

    primaryKey(context) {
      const { name, primaryKey, columns } = described(context);
      if (primaryKey.every((key) => columns.has(key))) return primaryKey;
      throw new TypeError(`Cannot use the primary key of "${name}": it is in an embedded object.`);
    },

    columns(context) {
      const { handle, columns } = described(context);
      return [...columns.keys(), ...handle.metadata.embeddeds.map((each) => each.propertyName)];
    },

    asStored: (values, context) => asSaved(described(context), values),

    isEmbedded: (property, context) => described(context).embedded?.(property) !== undefined,

    misleads: (record, relation, context) => misleads(described(context), record, relation),

    async matchRelation(condition, links, context) {
      const manager = connect(context);
      const table = tableIn(manager);
      const writer = textWriter(table.handle);
      const builder = manager.createQueryBuilder(entity, LINKS);
      const keys = storedKeys(table, links);
      return matchRelation(
        writer,
        storedTable(table),
        condition,
        keys,
        ({ from, where, ...what }) =>
          selectBeside(builder, what, [from, LINKS], writer.parameters)
            .where(where)
            .getRawMany<Fields>(),
      );
    },

    query(value) {
      const builder = unwrap('typeorm', value)?.query ?? value;
      if (!isBuilder(builder)) return undefined;
      const own = dataSourceOf(builder).getMetadata(entity);
      const refuse = (): never =>
        refuseQuery(own.name, 'it does not select from that entity directly');
      const metadata = entityOf(builder) ?? refuse();
      return typeormQuery(open(metadata), builder, isKindOf(metadata, own) ? undefined : refuse);
    },
  };
}

/**
 * Hands the options of `find` to the plugin, where `repository.find()` would run them.
 *
 * @example
 * posts: () => scopable(postRepository, { relations: { author: true }, take: 20 }),
 */
export function scopable<Entity extends ObjectLiteral>(
  repository: Repository<Entity>,
  options: FindManyOptions<NoInfer<Entity>> = {},
): Scopable<Entity> {
  if (!isObject(repository) || !('findBy' in repository) || !('target' in repository)) {
    throw new TypeError(
      `scopable() takes a repository and the options of find, but got ${kindOf(repository)}. Return a query builder as it is.`,
    );
  }
  // TypeORM 0.3 lets the option `join` name the alias.
  const { join } = options as { readonly join?: { readonly alias: string } };
  const builder = repository.createQueryBuilder(join?.alias ?? repository.metadata.name);
  return wrap('typeorm', builder.setFindOptions(options), undefined);
}
