import { parse, subscribe } from 'graphql';
import { applyCanCan } from 'graphql-cancan';
import { applyMiddleware } from 'graphql-middleware';
import { rule, shield } from 'graphql-shield';
import { describe, expect, test } from 'vitest';
import { plain, run } from '../../support/graphql.js';
import { abilityFor, build, posts } from '../servers/two-posts.js';

const [news, draft] = posts;
const edges = [
  { cursor: 'open', node: news, hidden: false, visible: true },
  { cursor: 'hidden', node: news, hidden: true, visible: false },
  { cursor: 'denied', node: draft, hidden: false, visible: true },
];
const schema = applyCanCan(
  build(
    `type PostEdge { cursor: String, node: Post }
    type PostConnection { edges: [PostEdge], totalCount: Int }
    extend type Query { finished: PostConnection, paged(first: Int): PostConnection }
    type Subscription { added: Post }`,
    {
      Query: { finished: () => ({ edges }), paged: () => posts },
      Subscription: {
        added: {
          async *subscribe() {
            yield* [{ added: draft }, { added: news }];
          },
        },
      },
    },
  ),
);
const guest = abilityFor('guest');

describe('graphql-shield outside the guard', () => {
  test.each([
    ['denies', (edge) => !edge.hidden],
    ['allows', (edge) => edge.visible],
  ])("has the resolver's own edge in a rule that %s by it", async (_, judge) => {
    const shielded = applyMiddleware(schema, shield({ PostEdge: { cursor: rule()(judge) } }));
    expect(await run(shielded, guest, '{ finished { edges { cursor } } }')).toEqual({
      data: { finished: { edges: [{ cursor: 'open' }, { cursor: null }] } },
      errors: [{ message: 'Not Authorised!', path: ['finished', 'edges', 1, 'cursor'] }],
    });
  });

  test('can read a connection that the guard paged', async () => {
    const totalCount = rule()((page) => page.edges.length === 1);
    const shielded = applyMiddleware(schema, shield({ PostConnection: { totalCount } }));
    const ask = async (ability) => (await run(shielded, ability, '{ paged { totalCount } }')).data;
    expect(await ask(guest)).toEqual({ paged: { totalCount: 1 } });
    expect(await ask(abilityFor('editor'))).toEqual({ paged: { totalCount: null } });
  });
});

describe('graphql-middleware', () => {
  test('may pass on a copy of the parent', async () => {
    const copying = applyMiddleware(schema, (resolve, parent, ...rest) =>
      resolve({ ...parent }, ...rest),
    );
    const node = { id: '1' };
    expect(
      await run(
        copying,
        guest,
        '{ finished { edges { cursor node { id } } } paged { edges { node { id } } } }',
      ),
    ).toEqual({
      data: {
        finished: {
          edges: [
            { cursor: 'open', node },
            { cursor: 'hidden', node },
          ],
        },
        paged: { edges: [{ node }] },
      },
    });
  });

  test.each([
    ['guest', ['1']],
    ['editor', ['2', '1']],
  ])('between two guards, delivers to a %s only permitted events', async (user, ids) => {
    const twice = applyCanCan(applyMiddleware(schema, (resolve, ...rest) => resolve(...rest)));
    const [document, contextValue] = [
      parse('subscription { added { id } }'),
      { ability: abilityFor(user) },
    ];
    const events = [];
    for await (const event of await subscribe({ schema: twice, document, contextValue }))
      events.push(plain(event));
    expect(events).toEqual(ids.map((id) => ({ data: { added: { id } } })));
  });
});
