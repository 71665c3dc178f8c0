import { afterAll, beforeAll, describe } from 'vitest';
import { engines } from '../support/databases.js';
import { testInvariant } from './support/invariant.js';
import { openKyselyBlog } from './support/kysely-blog.js';
import { testLargeRules } from './support/large-rules.js';
import { testThroughGraphQL } from './support/through-graphql.js';

describe.each(engines)('Kysely on $name', (engine) => {
  let blog;
  beforeAll(async () => {
    blog = await openKyselyBlog(engine);
  });
  afterAll(() => blog.close());

  testInvariant(() => blog);
  testLargeRules(engine, () => blog);
  testThroughGraphQL(() => blog);
});
