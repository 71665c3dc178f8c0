// A finished connection keeps its own limits, unless it has a check somewhere.
import { expect, it } from 'vitest';
import { everything, guarded, run } from '../../support/graphql.js';

const CHECK = '@canCan(action: "read", subject: "Blog")';
const PLACES = ['field', 'argument', 'connection', 'edges', 'edge', 'node', 'post'];

function withCheckOn(place) {
  const at = (each) => (each === place ? CHECK : '');
  return guarded(
    `type Post ${at('post')} { id: Int }
     type Edge ${at('edge')} { node: Post ${at('node')} }
     type Posts ${at('connection')} { edges: [Edge] ${at('edges')} }
     type Query {
       posts(first: Int, drafts: Boolean ${at('argument')}): Posts ${at('field')}
       other: Int ${CHECK}
     }`,
    { Query: { posts: () => ({ edges: [{ node: { id: 1 } }] }) } },
    { maxPageSize: 5 },
  );
}

const ask = (schema, first) =>
  run(schema, everything, `{ posts(first: ${first}) { edges { node { id } } } }`);
const PAGE = { data: { posts: { edges: [{ node: { id: 1 } }] } } };

it.each(PLACES)('a check on the %s brings the limit', async (place) => {
  const schema = withCheckOn(place);
  expect(await ask(schema, 5)).toEqual(PAGE);
  expect(await ask(schema, 6)).toMatchObject({
    data: { posts: null },
    errors: [{ extensions: { code: 'BAD_USER_INPUT' } }],
  });
});

it('with no check, there is none', async () => {
  expect(await ask(withCheckOn('nothing'), 6)).toEqual(PAGE);
});

it("a page's count can be read through middleware's proxy", async () => {
  const schema = guarded(
    `type Post ${CHECK} { id: Int }
     type Edge { node: Post }
     type Posts { edges: [Edge], totalCount: Int }
     type Query { posts: Posts }`,
    {
      Query: { posts: () => [{ id: 1 }, { id: 2 }] },
      Posts: { totalCount: (page) => new Proxy(page, {}).totalCount },
    },
  );
  expect(await run(schema, everything, '{ posts { totalCount } }')).toEqual({
    data: { posts: { totalCount: 2 } },
  });
});
