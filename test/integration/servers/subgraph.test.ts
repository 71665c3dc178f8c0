import { verifyCanCan } from 'graphql-cancan';
import { expect, test } from 'vitest';
import { ask } from './clients.js';
import { startYoga } from './hosts/yoga.js';
import { accountsSchema, contextFor, postsSchema, subgraph } from './subgraphs.js';

/** Asks a subgraph as a gateway would. */
async function entities(schema, user, selection, representations) {
  const query = `query ($representations: [_Any!]!) {
    _entities(representations: $representations) { ${selection} }
  }`;
  return ask(await startYoga({ schema, contextFor }), user, query, { representations });
}

const refs = (__typename, ...ids) => ids.map((id) => ({ __typename, id }));

test('a denied entity is null in its position, like a missing one', async () => {
  const send = (user) =>
    entities(accountsSchema(), user, '... on User { name }', refs('User', 'bob', 'eve', 'ann'));
  expect(await send('bob')).toEqual({
    data: { _entities: [{ name: 'Bob' }, null, { name: 'Ann' }] },
  });
  expect(await send('ann')).toEqual({ data: { _entities: [null, null, { name: 'Ann' }] } });
});

test('an entity is judged on what its reference resolver returns', async () => {
  const claims = [{ __typename: 'Post', id: '2', published: true, authorId: 'bob' }];
  const send = (user) => entities(postsSchema(), user, '... on Post { title }', claims);
  expect(await send('ann')).toEqual({ data: { _entities: [{ title: 'Ann’s draft' }] } });
  expect(await send('bob')).toEqual({ data: { _entities: [null] } });
});

test('with no reference resolver, the record is the representation', async () => {
  const schema = subgraph('type Post @key(fields: "id") @canCan(action: "read") { id: ID! }', {});
  const [bare] = refs('Post', '2');
  const representations = [{ ...bare, published: true }, { ...bare, published: false }, bare];
  expect(await entities(schema, null, '... on Post { id }', representations)).toMatchObject({
    data: { _entities: [{ id: '2' }, null, null] },
    errors: [{ path: ['_entities', 2] }],
  });
});

test('an entity asked for by its interface is checked as its own type', async () => {
  const schema = subgraph(
    `interface Page @key(fields: "id") { id: ID! }
     type Post implements Page @key(fields: "id") @canCan(action: "read") { id: ID! }`,
    {
      Page: {
        __resolveReference: async ({ id }) => ({ id, published: id === '1' }),
        __resolveType: () => 'Post',
      },
    },
  );
  expect(await entities(schema, null, '... on Page { id }', refs('Page', '2', '1'))).toEqual({
    data: { _entities: [null, { id: '1' }] },
  });
});

test('AccessDenied from an async reference resolver fails that entity alone', async () => {
  const schema = subgraph('type Post @key(fields: "id") @canCan(action: "read") { id: ID! }', {
    Post: {
      __resolveReference: async ({ id }, { ability }) =>
        ability.authorize('read', 'Post', { id, published: id === '1' }),
    },
  });
  expect(await entities(schema, null, '... on Post { id }', refs('Post', '2', '1'))).toEqual({
    data: { _entities: [null, { id: '1' }] },
    errors: [{ code: 'FORBIDDEN', path: ['_entities', 0] }],
  });
});

test.each([
  [
    'a repeated directive',
    'type Post @key(fields: "id") @canCan(action: "read") @canCan(action: "audit") { id: ID! }',
  ],
  [
    'a directive on an extension',
    'type Post @key(fields: "id") @canCan(action: "read") { id: ID! } extend type Post @canCan(action: "audit")',
  ],
  [
    'an extension with no definition',
    'extend type Post @key(fields: "id") @canCan(action: "audit") { id: ID! }',
  ],
])('%s survives buildSubgraphSchema', async (_, sdl) => {
  const schema = subgraph(sdl, {
    Post: { __resolveReference: ({ id }) => ({ id, published: true, authorId: 'ann' }) },
  });
  verifyCanCan(schema);
  const send = (user) => entities(schema, user, '... on Post { id }', refs('Post', '1'));
  expect(await send('ann')).toEqual({ data: { _entities: [{ id: '1' }] } });
  expect(await send('bob')).toEqual({ data: { _entities: [null] } });
});

test('_service needs no ability, and shows the directives', async () => {
  const url = await startYoga({ schema: accountsSchema(), contextFor: () => ({}) });
  const { data } = await ask(url, null, '{ _service { sdl } }');
  expect(data._service.sdl).toContain('@canCan(action: "read")');
});
