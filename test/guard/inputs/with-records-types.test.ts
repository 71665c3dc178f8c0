import { expect, it } from 'vitest';
import { compile } from '../../types/compile.js';

// Shaped like the resolver types that GraphQL Code Generator writes.
const resolving = (resolver) => `
  import type { GraphQLResolveInfo } from 'graphql';
  import { withRecords } from 'graphql-cancan';
  interface Save { title: string; comments?: { body: string; by?: string }[] | null }
  interface Args { id: string; input: Save; inputs: readonly Save[]; patch?: Save | null }
  interface Loaded { post: Post }
  type Fn = (parent: User, args: Args, context: { userId: number }, info: GraphQLResolveInfo)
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
  [
    `withRecords<{ input: { newPost: Post } }>()((_, { input }) => input.newPost.title + input.title)`,
    [],
  ],
  [
    `withRecords<{ inputs: { post: Post }[]; newPosts: Post[] }>()((_, { inputs, newPosts }) => inputs.map((each) => each.post.title + each.title).join() + newPosts.length)`,
    [],
  ],
  [
    `withRecords<{ inputs: { comments?: { author: User }[] | null }[] }>()((_, { inputs }) => inputs.flatMap(({ comments }) => comments?.map(({ author, body }) => author.name + body)).join())`,
    [],
  ],
  [
    `withRecords<{ patch?: { newComments: Comment[] } | null }>()((_, { patch }) => patch ? patch.title + patch.newComments.length : '')`,
    [],
  ],
  [
    `withRecords<{ patch?: { post: Post } | null }>()((_, { patch }) => patch.post.title)`,
    [/possibly 'null' or 'undefined'/],
  ],
  [
    `withRecords<{ inputs: { post: Post }[] }>()((_, { inputs }) => inputs.map((each) => each.newPost).join())`,
    [/Property 'newPost' does not exist/],
  ],
  [
    `withRecords<{ input: { newPost: Post } }>()((_, args) => args.newPost)`,
    [/Property 'newPost' does not exist/],
  ],
  [`withRecords<Loaded>()((_, args: Args & Loaded) => args.post.title)`, []],
];
const errorsOf = compile(cases.map(([resolver]) => resolving(resolver)));

it.each(cases)('%s gives the errors %s', (resolver, errors) => {
  expect(errorsOf(resolving(resolver))).toEqual(
    errors.map((error) => expect.stringMatching(error)),
  );
});
