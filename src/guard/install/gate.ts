import type { GraphQLResolveInfo } from 'graphql';
import type { GuardedField, Resolver } from '../request/runtime.js';

/**
 * A framework's own steps, such as signing in, that must come before a root field's checks. It
 * calls `proceed` to run the guarded field, with an `info` that may carry more. A `standIn` takes
 * the resolver's place, for a value that is already there and has only to be checked.
 */
export type Gate = (
  invocation: [parent: unknown, args: unknown, context: unknown, info: GraphQLResolveInfo],
  proceed: (info: GraphQLResolveInfo, standIn?: Resolver) => unknown,
) => unknown;

/** For a field's `extensions`, where it outlives copies of the schema and a second `applyCanCan`. */
export function gateExtension(gate: Gate): { readonly graphqlCanCanGate: Gate } {
  return { graphqlCanCanGate: gate };
}

/** `guard` gives the field's wrapper. Behind a gate, the field finds an ability of its own. */
export function behindGate(
  extensions: Partial<ReturnType<typeof gateExtension>> | null | undefined,
  { runtime }: GuardedField,
  guard: (standIn?: Resolver) => Resolver,
): Resolver {
  const gate = extensions?.graphqlCanCanGate;
  const guarded = guard();
  if (!gate) return guarded;
  return (parent, args: unknown, context, given) =>
    gate([parent, args, context, given], (info, standIn) => {
      runtime.sessions.renew(context, info);
      return (standIn ? guard(standIn) : guarded)(parent, args, context, info);
    });
}
