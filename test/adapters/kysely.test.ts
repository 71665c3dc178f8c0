import { kyselySource } from 'graphql-cancan/kysely';
import { sql } from 'kysely';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { engines } from '../support/databases.js';
import { abilityFrom } from './support/abilities.js';
import { testFind } from './support/find.js';
import { ids, testInvariant } from './support/invariant.js';
import { openKyselyBlog, postsSource } from './support/kysely-blog.js';
import { testLargeRules } from './support/large-rules.js';
import { expectExampleToWork, runExample } from './support/manual.js';
import { testParentKeys } from './support/parent-keys.js';
import { testPerParent } from './support/per-parent.js';
import { testThroughGraphQL } from './support/through-graphql.js';
import { surviveLostConnections, testTransactions } from './support/transactions.js';

describe.each(engines)('Kysely on $name', (engine) => {
  let blog;
  beforeAll(async () => {
    blog = await openKyselyBlog(engine);
  });
  afterAll(() => blog.close());

  testInvariant(() => blog);
  testLargeRules(engine, () => blog);
  testParentKeys(() => ({
    Post: blog.source,
    Person: kyselySource(blog.db, {
      table: 'people',
      relations: { posts: { table: 'posts', from: 'id', to: 'authorId' } },
    }),
  }));
  testFind(() => blog);
  testPerParent(() => blog);
  testThroughGraphQL(() => blog);

  it("runs the manual's examples", async () => {
    const { db, posts } = blog;
    await expectExampleToWork('Kysely', { db }, posts);

    const { source } = await runExample('Relations', { db });
    const conditions = { author: { manager: {} }, tags: {}, labels: {} };
    const ability = abilityFrom([{ effect: 'can', conditions }]);
    const { found } = await runExample('The plain filter', { db, source, ability });
    const rows = await db.selectFrom('posts').select('id').where('title', 'like', 'a%').execute();
    const permitted = ids(posts.filter((post) => ability.can('read', 'Post', post)));
    expect(ids(found)).toEqual(ids(rows).filter((id) => permitted.includes(id)));
    expect(found).not.toEqual([]);
  });

  testTransactions(engine, () => {
    if (engine.name === 'PostgreSQL') surviveLostConnections(blog.client);
    return {
      db: blog.db,
      source: postsSource((context) => context.db),
      transaction: (context, run) => blog.db.transaction().execute((db) => run({ ...context, db })),
      insert: (db, values) => db.insertInto('posts').values(values).execute(),
      update: (db, id, values) =>
        db.updateTable('posts').set(values).where('id', '=', id).execute(),
      clear: (db) => db.deleteFrom('posts').execute(),
      rows: (db) => db.selectFrom('posts').selectAll().execute(),
      query: (db, id) => db.selectFrom('posts').selectAll().where('id', '=', id),
      raw: async (db, text) => (await sql.raw(text).execute(db)).rows,
    };
  });
});
