import { expect, it } from 'vitest';
import { compile } from '../../types/compile.js';

// Shaped like the resolver types that GraphQL Code Generator writes.
const resolving = (resolver) => `
  import type { GraphQLResolveInfo } from 'graphql';
  import { withRecords } from 'graphql-cancan';
  type Fn = (parent: User, args: { id: string }, context: { userId: number }, info: GraphQLResolveInfo)
    => string | Promise<string>;
  export const resolvers: { title?: Fn | { resolve: Fn } } = { title: ${resolver} };`;

const cases = [
  [`withRecords<{ post: Post }>()((_, { post }) => post.title)`, []],
  [`withRecords<{ post: Post }>()(async (_, { id, post }) => id.trim() + post.title)`, []],
  [
    `withRecords<{ post: Post }>()((parent, _, context, info) => parent.name + context.userId.toFixed() + info.fieldName)`,
    [],
  ],
  [`(_, args) => args.post.title`, [/Property 'post' does not exist/]],
  [
    `withRecords<{ post: Post }>()((_, args) => args.post.tilte)`,
    [/Property 'tilte' does not exist/],
  ],
  [
    `withRecords<{ post: Post }>()((_, args) => args.newPost)`,
    [/Property 'newPost' does not exist/],
  ],
  [
    `withRecords<{ post: Post }>()((_, args, context) => context.user)`,
    [/Property 'user' does not exist/],
  ],
  [`withRecords<{ post: Post }>()((_, { post }) => post.id)`, [/'number' is not assignable/]],
];
const errorsOf = compile(cases.map(([resolver]) => resolving(resolver)));

it.each(cases)('%s gives the errors %s', (resolver, errors) => {
  expect(errorsOf(resolving(resolver))).toEqual(
    errors.map((error) => expect.stringMatching(error)),
  );
});
