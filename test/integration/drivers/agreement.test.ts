import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { openDrizzleBlog } from '../../adapters/support/drizzle-blog.js';
import { testFind } from '../../adapters/support/find.js';
import { expectInvariant, testInvariant } from '../../adapters/support/invariant.js';
import { openKyselyBlog } from '../../adapters/support/kysely-blog.js';
import { testLargeRules } from '../../adapters/support/large-rules.js';
import { testPerParent } from '../../adapters/support/per-parent.js';
import { testThroughGraphQL } from '../../adapters/support/through-graphql.js';
import { engines, postgresJs } from './engines.js';

const LIBRARIES = { Kysely: openKyselyBlog, Drizzle: openDrizzleBlog };
const hasServer = engines.some(({ dialect }) => dialect === 'postgres');
const untyped = hasServer ? [postgresJs('postgres.js, untyped', { fetch_types: false })] : [];

describe.each([...engines, ...untyped])('$name', (engine) => {
  describe.each(Object.entries(LIBRARIES))('under %s', (_library, open) => {
    let blog;
    beforeAll(async () => {
      blog = await open(engine);
      if (engine.dialect !== 'sqlite') return;
      // It rounds these, which large-integers.test.ts is about.
      blog.client.exec('update posts set views = 8 where views > 1e15');
      for (const post of blog.posts) if (post.views > 1e15) post.views = 8;
    });
    afterAll(() => blog.close());

    testInvariant(() => blog);
    testLargeRules(engine, () => blog);
    testFind(() => blog);
    testPerParent(() => blog);
    testThroughGraphQL(() => blog);

    it.each(['America/New_York', 'Asia/Kolkata'])('agrees with can() in %s', async (zone) => {
      vi.stubEnv('TZ', zone);
      onTestFinished(() => vi.unstubAllEnvs());
      expect(new Date(2024, 0, 1).getTimezoneOffset()).not.toBe(0);
      await expectInvariant(blog, { seed: 2024, runs: 300 });
    });
  });
});
