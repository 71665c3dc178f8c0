import type { GraphQLResolveInfo } from 'graphql';

type Resolver<Parent, Args, Context, Result> = (
  parent: Parent,
  args: Args,
  context: Context,
  info: GraphQLResolveInfo,
) => Result;

type With<Args, Added> = InLists<Args, Added> & Args & Added;

/** In an intersection of lists, `map` and the like know only the items of the first. */
type InLists<Args, Added> = Args extends readonly (infer Item)[]
  ? Added extends readonly (infer More)[]
    ? With<Item, More>[]
    : Args
  : Args extends object
    ? {
        [Name in keyof Args]: Name extends keyof Added
          ? InLists<Args[Name], NonNullable<Added[Name]>>
          : Args[Name];
      }
    : Args;

/**
 * Types the arguments that `loads` and `builds` add, which generated resolver types do not know.
 * Write each where it is added, inside inputs and lists too. It changes nothing at run time.
 *
 * @example
 * const Mutation: MutationResolvers = {
 *   deletePost: withRecords<{ post: Post }>()((_, { post }) => remove(post)),
 *   updatePost: withRecords<{ input: { newPost: Post } }>()((_, { input }) => save(input.newPost)),
 * };
 */
export function withRecords<Added extends object>(): <Parent, Args, Context, Result>(
  resolver: Resolver<Parent, With<Args, Added>, Context, Result>,
) => Resolver<Parent, Args, Context, Result> {
  return <Parent, Args, Context, Result>(
    resolver: Resolver<Parent, With<Args, Added>, Context, Result>,
  ) => resolver as Resolver<Parent, Args, Context, Result>;
}
