import { eq, sql } from 'drizzle-orm';
import { drizzleSource, scopable } from 'graphql-cancan/drizzle';
import { afterAll, beforeAll, describe, it } from 'vitest';
import { engines } from '../support/databases.js';
import { isDrizzle1, openDrizzleBlog, rawWhere } from './support/drizzle-blog.js';
import { testFind } from './support/find.js';
import { expectInvariant, testInvariant } from './support/invariant.js';
import { testLargeRules } from './support/large-rules.js';
import { expectExampleToWork } from './support/manual.js';
import { testParentKeys } from './support/parent-keys.js';
import { testPerParent } from './support/per-parent.js';
import { testThroughGraphQL } from './support/through-graphql.js';
import { surviveLostConnections, testTransactions } from './support/transactions.js';

describe.each(engines)('Drizzle on $name', (engine) => {
  let blog;
  beforeAll(async () => {
    blog = await openDrizzleBlog(engine);
  });
  afterAll(() => blog.close());

  testInvariant(() => blog);
  testParentKeys(() => ({
    Post: blog.source,
    Person: drizzleSource(blog.db, { table: blog.tables.people }),
  }));
  testFind(() => blog);
  testLargeRules(engine, () => blog);

  // It gives every column in a filter an alias of its own.
  it('selects the same rows through findMany', async () => {
    const { db, source } = blog;
    const select = (ability) =>
      source.query(scopable(db.query.posts)).where(ability.accessibleBy('read', 'Post')).rows();
    await expectInvariant({ ...blog, select }, { seed: 2024, runs: 150 });
  });

  it.runIf(engine.name === 'PostgreSQL' && !isDrizzle1)("runs the manual's example", () =>
    expectExampleToWork('Drizzle', { pool: blog.client }, blog.posts),
  );

  describe('select', () => {
    testThroughGraphQL(() => blog);
    testPerParent(() => blog);
  });

  describe('findMany', () => {
    const relational = () => {
      const { db, tables, source } = blog;
      const byId = (options) =>
        scopable(db.query.posts, { orderBy: (post, { asc }) => asc(post.id), ...options });
      const find = {
        all: () => byId(),
        firstFive: () => byId({ limit: 5 }),
        middle: () => byId({ offset: 1, limit: 4 }),
        either: () => byId({ where: rawWhere(({ id }) => sql`${id} < 20 or ${id} > 30`) }),
        idsOnly: () => byId({ columns: { id: true } }),
        one: (id) =>
          scopable(db.query.posts, { where: isDrizzle1 ? { id } : eq(tables.posts.id, id) }),
        byStatus: () =>
          scopable(db.query.posts, {
            orderBy: isDrizzle1 ? { status: 'asc' } : [tables.posts.status],
          }),
      };
      const select = async (ability) =>
        db.query.posts.findMany({
          where: isDrizzle1
            ? { RAW: (alias) => source.accessibleBy(ability, 'read', 'Post', { alias }) }
            : source.accessibleBy(ability, 'read', 'Post'),
        });
      return { ...blog, find, select };
    };
    testThroughGraphQL(relational);
    testPerParent(relational);
  });

  testTransactions(engine, () => {
    const { posts } = blog.tables;
    if (engine.name === 'PostgreSQL') surviveLostConnections(blog.client);
    return {
      db: blog.db,
      source: drizzleSource((context) => context.db, { table: posts, schema: blog.schema }),
      transaction: (context, run) => blog.db.transaction((db) => run({ ...context, db })),
      insert: (db, values) => db.insert(posts).values(values),
      update: (db, id, values) => db.update(posts).set(values).where(eq(posts.id, id)),
      clear: (db) => db.delete(posts),
      rows: (db) => db.select().from(posts),
      query: (db, id) => scopable(db.select().from(posts).where(eq(posts.id, id))),
      async raw(db, text) {
        const result = await (db.execute ?? db.run).call(db, sql.raw(text));
        return result.rows ?? result[0];
      },
    };
  });
});
