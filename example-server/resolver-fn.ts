import type { GraphQLResolveInfo } from 'graphql';

/** A connection's resolver selects the nodes, and the guard pages them. */
type Rows<Result> = Result extends { edges: { node: infer Node }[] }
  ? Node[]
  : Result extends readonly unknown[]
    ? Result
    : Result[];

/** The generated resolver types use this, so that a resolver may also return an unexecuted query. */
export type ResolverFn<Result, Parent, Context, Args> = (
  parent: Parent,
  args: Args,
  context: Context,
  info: GraphQLResolveInfo,
) => Result | Promise<Result> | { execute(): Promise<Rows<Result>> };
