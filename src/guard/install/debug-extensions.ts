import type { GraphQLSchema } from 'graphql';
import { runtimeOf } from '../request/runtime.js';

/**
 * With the `debug` option on, adds the request's denials to a response as `extensions.canCan`,
 * silent ones and dropped items too. With it off, returns the response as it is. Resolvers cannot
 * reach a response's extensions, so call this where your server hands you the result.
 *
 * @example
 * const args = { schema, source, contextValue };
 * const response = addDebugExtensions(await graphql(args), args);
 */
export function addDebugExtensions<Result extends { readonly extensions?: object | undefined }>(
  result: Result,
  { schema, contextValue }: { readonly schema: GraphQLSchema; readonly contextValue?: unknown },
): Result {
  const canCan = runtimeOf(schema)?.debugLog?.take(contextValue);
  return canCan ? { ...result, extensions: { ...result.extensions, canCan } } : result;
}
