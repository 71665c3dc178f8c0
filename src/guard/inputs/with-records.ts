import type { GraphQLResolveInfo } from 'graphql';

type Resolver<Parent, Args, Context, Result> = (
  parent: Parent,
  args: Args,
  context: Context,
  info: GraphQLResolveInfo,
) => Result;

/**
 * Types the arguments that `loads` and `builds` add, which generated resolver types do not know.
 * It changes nothing at run time.
 *
 * @example
 * const Mutation: MutationResolvers = {
 *   deletePost: withRecords<{ post: Post }>()((_, { post }) => remove(post)),
 * };
 */
export function withRecords<Added extends object>(): <Parent, Args, Context, Result>(
  resolver: Resolver<Parent, Args & Added, Context, Result>,
) => Resolver<Parent, Args, Context, Result> {
  return <Parent, Args, Context, Result>(
    resolver: Resolver<Parent, Args & Added, Context, Result>,
  ) => resolver as Resolver<Parent, Args, Context, Result>;
}
