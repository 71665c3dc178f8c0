import { withRecords } from 'graphql-cancan';
import { expect, it } from 'vitest';
import { everything, guarded, run } from '../../support/graphql.js';

it('returns the resolver itself, which gets the loaded record', async () => {
  const title = (_, { post }) => post.title;
  expect(withRecords()(title)).toBe(title);

  const schema = guarded(
    'type Query { title(id: ID! @canCan(action: "read", loads: "Post")): String }',
    { Query: { title: withRecords()(title) } },
    { loaders: { Post: () => [{ id: 1, title: 'Hello' }] } },
  );
  expect(await run(schema, everything, '{ title(id: 1) }')).toEqual({ data: { title: 'Hello' } });
});
