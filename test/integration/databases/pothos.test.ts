import { applyCanCan, defineAbility } from 'graphql-cancan';
import { afterAll, expect, it } from 'vitest';
import { everything, run } from '../../support/graphql.js';
import { runRecipe } from '../servers/recipe.js';
import { getDatamodel } from './generated/sqlite/pothos.js';
import { openPrismaBlog, prismaEngines } from './prisma-blog.js';

const blog = await openPrismaBlog(prismaEngines.find(({ dialect }) => dialect === 'sqlite'));
afterAll(() => blog.close());
const { prisma } = blog;
const { schema, builder } = await runRecipe('code-first.md', 'PrismaPlugin', {
  prisma,
  getDatamodel,
});

const ability = defineAbility(({ can, cannot }) => {
  can('read', 'Post');
  cannot('read', 'Post', { tags: { weight: 2 } });
});
const idsOf = (posts) => posts.map(({ id }) => id).sort((a, b) => a - b);
const all = idsOf(blog.posts);
const permitted = idsOf(blog.posts.filter(({ tags }) => tags.every(({ weight }) => weight !== 2)));

async function ask(schema, ability, selection) {
  const { data, errors } = await run(schema, ability, `{ posts { id ${selection} } }`);
  expect(errors).toBeUndefined();
  return idsOf(data.posts);
}

it.each(['', 'tags { name }', 'tags(take: 0) { name }'])(
  'a cannot on tags holds beside { %s }',
  async (selection) => {
    expect(permitted.length).toBeLessThan(all.length);
    expect(await ask(schema, ability, selection)).toEqual(permitted);
    expect(await ask(schema, everything, selection)).toEqual(all);
  },
);

it('with no source, the rule believes the record, as the manual warns', async () => {
  expect(await ask(applyCanCan(builder.toSchema()), ability, 'tags(take: 0) { name }')).toEqual(
    all,
  );
});
