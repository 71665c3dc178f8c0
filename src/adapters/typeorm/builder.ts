import type { EntityMetadata, ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import type { Fields } from '../../support/values.js';
import { isA } from './connection.js';

export type Builder = SelectQueryBuilder<ObjectLiteral>;
export type Clauses = Builder['expressionMap'];

export function isBuilder(value: unknown): value is Builder {
  return isA('SelectQueryBuilder', value);
}

/**
 * A copy on the same connection, since the resolver's builder may serve other users too. So would
 * a result cached under its id. `clone()` alone forgets relations that are loaded by query.
 */
export function copy(
  builder: Builder,
  changes: Partial<Clauses> = {},
  parameters: Fields = {},
): Builder {
  const clone = builder.clone();
  const { expressionMap } = clone;
  const { options } = builder.expressionMap;
  Object.assign(expressionMap, { options: [...options], cache: false }, changes);
  Object.assign(expressionMap.parameters, parameters);
  return Object.assign(clone, builder, { expressionMap });
}

/** TypeORM joins conditions with a bare `and`, which an `orWhere` or a raw `a or b` would escape. */
export function narrow(builder: Builder, condition: string, parameters: Fields): Builder {
  const own = builder.expressionMap.wheres;
  const wheres: Clauses['wheres'] = [{ type: 'simple', condition }];
  if (own.some((clause) => clause.condition !== '')) {
    wheres.push({ type: 'and', condition: { operator: 'brackets', condition: own } });
  }
  return copy(builder, { wheres }, parameters);
}

/** The query's own conditions, as TypeORM writes them. */
export function whereText(builder: Builder): string {
  const write = Reflect.get(builder, 'createWhereClausesExpression') as (own: unknown) => string;
  return write.call(builder, builder.expressionMap.wheres);
}

/** A prefix that none of the query's parameters has. */
export function freePrefix(builder: Builder): string {
  const commonTables = builder.expressionMap.commonTableExpressions;
  const taken = Object.keys(builder.expressionMap.parameters);
  for (const { queryBuilder } of commonTables) {
    if (typeof queryBuilder !== 'string')
      taken.push(...Object.keys(queryBuilder.expressionMap.parameters));
  }
  let count = 0;
  while (taken.some((name) => name.startsWith(`cancan${count}_`))) count++;
  return `cancan${count}_`;
}

export const UNBOUNDED = { limit: undefined, offset: undefined, take: undefined, skip: undefined };

/** The query's rows, whole and in no order, to stand in a subquery. */
export function unordered(builder: Builder): Builder {
  const changes = { ...UNBOUNDED, orderBys: {}, lockMode: undefined };
  return copy(builder, changes).setOption('disable-global-order');
}

/** Starts another statement, that runs where the builder would. */
export function selectBeside(
  builder: Builder,
  what: Readonly<Record<string, string>>,
  from: readonly [subquery: string, alias: string],
  parameters: Fields,
): Builder {
  const beside = builder
    .createQueryBuilder()
    .select([])
    .from(...from);
  for (const [name, item] of Object.entries(what)) beside.addSelect(item, name);
  return beside.setParameters(parameters).cache(false);
}

/** Whether the rows of `metadata` are those of `entity`, or of one of its subclasses. */
export function isKindOf(metadata: EntityMetadata, entity: EntityMetadata): boolean {
  return metadata === entity || entity.childEntityMetadatas.includes(metadata);
}
