import type { GraphQLResolveInfo } from 'graphql';
import { readNames } from '../../ability/rule.js';
import { readKnownKeys } from '../../support/read.js';
import { fail, isObject, reject, type Fields } from '../../support/values.js';
import { runtimeOf } from '../request/runtime.js';
import type { Query } from './resolver-fn.js';

// Registered, so that the ES module and the CommonJS copy of this package know each other's.
const RELATION = Symbol.for('graphql-cancan.relation');

/** What the resolver gives for one parent. The guard runs it, together with its neighbours'. */
export interface ParentsRelation {
  readonly to: readonly string[];
  /** The parent's values, under the names in `to`. */
  readonly link: Fields;
  /** Parents with equal ones have the same query. */
  readonly inputs: readonly unknown[];
  readonly query: () => unknown;
}

/** The queries that a resolver's type accepts in its result; any, if it names none. */
type QueryFor<Result> = [Extract<Result, Query<unknown>>] extends [never]
  ? object
  : Extract<Result, Query<unknown>>;

export function relationIn(value: unknown): ParentsRelation | undefined {
  return isObject(value) ? (value as { [RELATION]?: ParentsRelation })[RELATION] : undefined;
}

/**
 * Makes a resolver for a list, a connection or one object, whose parents share one statement.
 * `query` returns an unexecuted query that does not know the parent: the guard adds the rules, and
 * that the rows' `to` must equal the parent's `from`. A limit or a page is for each parent.
 *
 * @example
 * const Company = {
 *   employees: resolveRelation({ from: 'id', to: 'companyId' }, (_, { db }: Context) =>
 *     db.selectFrom('employees').selectAll().orderBy('name'),
 *   ),
 * };
 */
export function resolveRelation<Args, Context, Result = never>(
  keys: { readonly from: string | readonly string[]; readonly to: string | readonly string[] },
  query: (args: Args, context: Context, info: GraphQLResolveInfo) => NoInfer<QueryFor<Result>>,
): (parent: unknown, args: Args, context: Context, info: GraphQLResolveInfo) => Result {
  const given = readKnownKeys(keys, "resolveRelation's keys", ['from', 'to']);
  const from = readNames(given.from, 'resolveRelation\'s "from"');
  const to = readNames(given.to, 'resolveRelation\'s "to"');
  if (from.length !== to.length) fail('resolveRelation needs as many names in "from" as in "to".');
  if (typeof query !== 'function') reject("resolveRelation's query", 'a function', query);

  return (parent, args, context, info) => {
    const coordinate = `${info.parentType.name}.${info.fieldName}`;
    if (runtimeOf(info.schema)?.fields.get(coordinate)?.hasSource === false)
      fail(
        `${coordinate} uses resolveRelation, which needs a source for the type that it returns.`,
      );
    const link: Record<string, unknown> = {};
    from.forEach((name, index) => {
      const value = isObject(parent) ? parent[name] : undefined;
      if (value === undefined)
        fail(`${coordinate} needs "${name}" on its parent. Load or select it.`);
      link[to[index] ?? ''] = value;
    });
    const relation: ParentsRelation = {
      to,
      link,
      // A query that reads `info` may select other columns for each selection.
      inputs: [query, to, args, query.length > 2 && [...info.fieldNodes]],
      query: () => query(args, context, info),
    };
    // No value of the field's type exists yet, and `never` fits whichever type that is.
    return { [RELATION]: relation } as never;
  };
}
