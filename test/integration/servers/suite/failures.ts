// Vitest fails the run on an unhandled rejection, which would end a real server's process.
import { defineAbility } from 'graphql-cancan';
import { describe, expect, test } from 'vitest';
import { guarded } from '../../../support/graphql.js';
import { ask, post } from '../clients.js';

const pause = () => new Promise((resolve) => setTimeout(resolve, 2));
const posts = [1, 2, 3].map((id) => ({ id, revenue: id }));
const ability = defineAbility(({ can }) => {
  can('read', 'Post');
  can('audit', 'Post', { id: 1 });
});

/** Post 1 fails late, on its editor. The others fail at once, on their revenue. */
const site = (directives = '') => ({
  contextFor: () => ({ ability }),
  schema: guarded(
    `${directives}
     type User @canCan(action: "read") { name: String }
     type Edge { node: User }
     type Users { edges: [Edge] }
     type Post @canCan(action: "read") {
       id: Int, revenue: Int! @canCan(action: "audit"), editor: User!, readers(first: Int): Users!
     }
     type Box { posts: [Post!]!, pages: [[Post!]!]!, promised: [Post!]!, streamed: [Post!]! }
     type Query { box: Box, ok: Boolean }`,
    {
      Query: { box: () => ({}), ok: () => true },
      Box: {
        posts: () => posts,
        pages: () => posts.map((each) => [each]),
        promised: () => [pause().then(() => posts[0]), posts[1]],
        async *streamed() {
          for (const each of posts)
            yield await pause()
              .then(pause)
              .then(() => each);
        },
      },
      Post: { editor: () => pause().then(() => ({})), readers: () => [] },
    },
  ),
});

const textOf = async (url, query) =>
  (await post(url, null, { query }, 'application/json, multipart/mixed')).text();

async function expectAlive(url) {
  for (let turn = 0; turn < 5; turn++) await pause();
  expect(await textOf(url, '{ ok }')).toContain('{"data":{"ok":true}');
}

export function describeFailures(start) {
  describe.each(['posts', 'pages', 'promised'])('early and late failures in %s', (list) => {
    test.each([
      ['revenue editor { name }', 'FORBIDDEN'],
      ['readers(first: -1) { edges { node { name } } }', 'BAD_USER_INPUT'],
    ])('{ %s } is an error, and no more', async (selection, code) => {
      const url = await start(site());
      const { data, errors } = await ask(url, null, `{ box { ${list} { ${selection} } } }`);
      expect(data).toEqual({ box: null });
      expect([...new Set(errors.map((error) => error.code))]).toEqual([code]);
      await expectAlive(url);
    });
  });
}

/** For a server that takes `@defer`, `@stream` and async iterables. */
export function describeIncrementalFailures(start) {
  const directives = `
    directive @defer(if: Boolean! = true, label: String) on FRAGMENT_SPREAD | INLINE_FRAGMENT
    directive @stream(if: Boolean! = true, label: String, initialCount: Int! = 0) on FIELD`;

  test.each([
    '... @defer { posts { revenue editor { name } } }',
    'posts { id ... @defer { revenue editor { name } } }',
    'posts { revenue ... @defer { editor { name } } }',
    'posts { editor { name } ... @defer { revenue } }',
    'posts @stream { revenue }',
    'posts @stream(initialCount: 2) { revenue editor { name } }',
    'streamed { revenue editor { name } }',
    'streamed @stream(if: false) { revenue editor { name } }',
    'streamed @stream { revenue editor { name } }',
    'streamed @stream(initialCount: 2) { revenue editor { name } }',
  ])('early and late failures in { %s } are errors, and no more', async (selection) => {
    const url = await start(site(directives));
    const text = await textOf(url, `{ box { ${selection} } }`);
    expect(text).toContain('FORBIDDEN');
    expect(text).not.toMatch(/"revenue":[23]/);
    await expectAlive(url);
  });
}
