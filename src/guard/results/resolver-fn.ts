import type { GraphQLResolveInfo } from 'graphql';
import type { Scopable } from '../../source/scopable.js';
import type { MaybePromise } from '../../support/maybe-promise.js';

/**
 * A resolver that may also return an unexecuted query of its field's records, or for a connection
 * an array of its nodes. It is for the `customResolverFn` of GraphQL Code Generator.
 *
 * @example
 * config:
 *   customResolverFn: graphql-cancan#ResolverFn
 */
export type ResolverFn<Result, Parent, Context, Args> = (
  parent: Parent,
  args: Args,
  context: Context,
  info: GraphQLResolveInfo,
) => MaybePromise<Result | InPlaceOf<Awaited<Result>>>;

/** Kysely's and TypeORM's are known by their shape, so that neither need be installed. */
export type Query<Row> =
  | Scopable<Row>
  | { readonly isSelectQueryBuilder: true; execute(): Promise<readonly Row[]> }
  | { getMany(): Promise<readonly Row[]> };

type InPlaceOf<Value> = Value extends readonly (infer Item)[]
  ? QueryOf<Awaited<Item>>
  : [NodeOf<Value>] extends [never]
    ? QueryOf<Value>
    : QueryOf<NodeOf<Value>> | readonly NodeOf<Value>[];

type QueryOf<Row> = [Extract<Row, object>] extends [never] ? never : Query<Extract<Row, object>>;

/** `never` for what is not a connection. */
type NodeOf<Value> = At<ItemOf<At<Value, 'edges'>>, 'node'>;

type At<Value, Name> = Value extends object ? Awaited<Value[Name & keyof Value]> : never;

type ItemOf<List> = List extends readonly (infer Item)[] ? Awaited<Item> : never;
