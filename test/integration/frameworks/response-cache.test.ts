import { useResponseCache } from '@graphql-yoga/plugin-response-cache';
import { applyCanCan } from 'graphql-cancan';
import { createYoga } from 'graphql-yoga';
import { expect, test } from 'vitest';
import { guarded, only } from '../../support/graphql.js';
import { runRecipe } from '../servers/recipe.js';
import {
  abilityFor,
  answers,
  askYoga,
  build,
  GUARDED,
  resolvers,
  typeDefs,
} from '../servers/two-posts.js';

const schema = applyCanCan(build());
const titles = { data: { posts: [{ title: 'News' }, { title: 'Draft' }] } };
const byRecipe = async () => (await runRecipe('servers.md', 'useResponseCache')).cache;

function askTitles(schema, attributes, cache = useResponseCache({ session: () => null })) {
  const context = () => ({ ability: only('read', 'Post', attributes) });
  return askYoga(createYoga({ schema, context, plugins: [cache] }), '{ posts { title } }');
}

test("the cache's own selection of a denied id is refused", async () => {
  const { data, errors } = await askTitles(schema, ['title']);
  expect(data).toEqual({ posts: null });
  expect(errors[0]).toMatchObject({
    path: ['posts', 0, '__responseCacheId'],
    extensions: { code: 'FORBIDDEN' },
  });
});

test('each way out gives the titles', async () => {
  const publicId = guarded(typeDefs.replace('ID!', 'ID! @canCan(action: null)'), resolvers);
  expect(await askTitles(schema, ['id', 'title'])).toEqual(titles);
  expect(await askTitles(publicId, ['title'])).toEqual(titles);
  expect(await askTitles(schema, ['title'], await byRecipe())).toEqual(titles);
});

test("one user does not get another's cached response", async () => {
  const context = ({ request }) => ({ ability: abilityFor(request.headers.get('authorization')) });
  const yoga = createYoga({ schema, context, plugins: [await byRecipe()] });
  const ask = (...sent) => askYoga(yoga, ...sent);
  expect([await answers(ask), await answers(ask)]).toEqual([GUARDED, GUARDED]);
});
