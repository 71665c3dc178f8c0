import { encodeGlobalID } from '@pothos/plugin-relay';
import { applyCanCan } from 'graphql-cancan';
import { expect, test, vi } from 'vitest';
import { run } from '../../support/graphql.js';
import { runRecipe } from '../servers/recipe.js';
import { abilityFor, findPost, posts } from '../servers/two-posts.js';

const { schema, builder } = await runRecipe('code-first.md', 'RelayPlugin', {
  findPost,
  findPosts: () => posts,
});
const [first, second] = posts.map(({ id }) => encodeGlobalID('Post', id));
const [news, draft] = [{ title: 'News' }, { title: 'Draft' }];

test.each([
  [`{ node(id: "${second}") { ... on Post { title } } }`, { node: null }, { node: draft }],
  [
    `{ nodes(ids: ["${second}", "${first}"]) { ... on Post { title } } }`,
    { nodes: [null, news] },
    { nodes: [draft, news] },
  ],
  [
    '{ posts(first: 2) { edges { node { title } } } }',
    { posts: { edges: [{ node: news }] } },
    { posts: { edges: [{ node: news }, { node: draft }] } },
  ],
])('guards %s', async (source, forGuest, forEditor) => {
  expect(await run(schema, abilityFor('guest'), source)).toEqual({ data: forGuest });
  expect(await run(schema, abilityFor('editor'), source)).toEqual({ data: forEditor });
});

test('a loader gets a global id as it was sent', async () => {
  const extensions = { directives: { canCan: { action: 'read', loads: 'Post' } } };
  builder.queryField('title', (t) =>
    t.string({
      args: { id: t.arg.globalID({ extensions }) },
      resolve: (_, { post }) => post.title,
    }),
  );
  const Post = vi.fn(() => new Map([[first, posts[0]]]));
  const loading = applyCanCan(builder.toSchema(), { loaders: { Post } });
  expect(await run(loading, abilityFor('guest'), `{ title(id: "${first}") }`)).toEqual({
    data: news,
  });
  expect(Post.mock.calls[0][0]).toEqual([first]);
});
