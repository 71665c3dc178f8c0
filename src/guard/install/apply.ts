import { isSchema, type GraphQLSchema } from 'graphql';
import { planSchema } from '../../plan/plan-schema.js';
import { problemsError } from '../../plan/problems.js';
import { kindOf } from '../../support/values.js';
import { readOptions, type CanCanOptions } from '../request/options.js';
import { Runtime } from '../request/runtime.js';
import { viewOf } from '../request/view.js';
import { lostChecks } from './lost-checks.js';
import { optionProblems } from './option-problems.js';
import { setupProblems } from './setup-problems.js';
import { wrapSchema } from './wrap-schema.js';
import { guardedBy } from './wrapper-mark.js';

/**
 * Returns a copy of the schema in which every `@canCan` is enforced. Call it last, on the finished
 * schema. It throws, listing every mistake, if a directive or an option cannot be honoured.
 *
 * @example
 * const schema = applyCanCan(makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers }), {
 *   loaders: { Post: (ids) => findPosts(ids) },
 * });
 */
export function applyCanCan<Context = unknown>(
  schema: GraphQLSchema,
  options: CanCanOptions<Context> = {},
): GraphQLSchema {
  if (!isSchema(schema))
    throw new TypeError(`applyCanCan takes a GraphQLSchema, not ${kindOf(schema)}.`);
  // What it lacks, such as an interface, may have brought checks with it.
  if (viewOf(schema))
    throw new TypeError(
      "applyCanCan cannot guard a viewer's schema. Call it before visibleSchema.",
    );
  const given = readOptions(options);
  // A second call replaces the first one's wrappers, so it must not forget what they enforced.
  const earlier = guardedBy(schema);
  const merged = mergeOptions(earlier?.options ?? {}, given.options);
  const planned = planSchema(schema, merged);
  const runtime = new Runtime(schema, planned.plan, merged);

  const problems = [
    ...given.problems,
    ...lostChecks(schema, merged, earlier),
    ...planned.problems,
    ...setupProblems(schema, planned, runtime, earlier),
    ...optionProblems(planned, merged),
    ...(merged.strict ? planned.unguarded : []),
  ];
  if (problems.length > 0) throw problemsError('applyCanCan', problems);
  return wrapSchema(schema, runtime);
}

function mergeOptions(earlier: CanCanOptions, later: CanCanOptions): CanCanOptions {
  return {
    ...earlier,
    ...later,
    loaders: { ...earlier.loaders, ...later.loaders },
    sources: { ...earlier.sources, ...later.sources },
    keys: { ...earlier.keys, ...later.keys },
    values: { ...earlier.values, ...later.values },
  };
}
