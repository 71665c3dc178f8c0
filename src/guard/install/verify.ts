import type { GraphQLSchema } from 'graphql';
import { problemsError, type Problem } from '../../plan/problems.js';
import { delegatedTypes, subschemasOf } from '../request/delegated.js';
import { gatewayProblems } from './gateway-problems.js';
import { staleGuards } from './stale-guards.js';
import { guardedBy } from './wrapper-mark.js';

/**
 * Throws if a guard was replaced, or something that needs one was added, after `applyCanCan`.
 * It cannot see through middleware, so call it before any is added.
 *
 * @example
 * verifyCanCan(addResolversToSchema({ schema, resolvers }));
 */
export function verifyCanCan(schema: GraphQLSchema): void {
  const problems = problemsIn(schema) ?? [
    {
      coordinate: 'schema',
      message:
        delegatedTypes(schema).size > 0
          ? 'It is a gateway with no guard in sight. Guard each subschema, and verify that.'
          : 'It is not guarded. Serve the schema that applyCanCan returns.',
    },
  ];
  if (problems.length > 0) throw problemsError('verifyCanCan', problems);
}

/** `undefined` if neither the schema nor any that it was stitched from is guarded. */
function problemsIn(schema: GraphQLSchema): Problem[] | undefined {
  const subschemas = subschemasOf(schema, 'schema');
  const verified = subschemas.map(problemsIn);
  const within = verified.flatMap((each) => each ?? []);
  const runtime = guardedBy(schema);
  // `wrapSchema` copies the record of a guard that stays behind in the schema that it wraps.
  if (runtime && (runtime.delegatedTypes.size > 0 || delegatedTypes(schema).size === 0))
    return [...within, ...staleGuards(schema, runtime)];
  const guarded = subschemas.filter((_, index) => verified[index]);
  return guarded.length > 0 ? [...within, ...gatewayProblems(schema, guarded)] : undefined;
}
