import { createRequire } from 'node:module';
import { count, eq, getTableColumns, gt, and, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/sql-js';
import { defineAbility } from 'graphql-cancan';
import { drizzleSource, scopable } from 'graphql-cancan/drizzle';
import { CamelCasePlugin } from 'kysely';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { engines } from '../support/databases.js';
import {
  BUILDERS,
  connectDrizzle,
  extra,
  isDrizzle1,
  openDrizzleBlog,
  rawWhere,
} from './support/drizzle-blog.js';

const ability = defineAbility(({ can }) => {
  can('read', 'Post', { author: { teamId: 1 }, score: { $ne: 0 } });
});
const condition = ability.accessibleBy('read', 'Post');
const ids = (rows) => rows.map(({ id }) => id);

describe.each(engines)('Drizzle queries on $name, with casing', (engine) => {
  const { alias } = BUILDERS[engine.dialect];
  let blog, db, posts, people, tags, source, permitted;
  const scope = async (...query) => source.query(scopable(...query)).where(condition);
  const withPeople = (fields) =>
    db.select(fields).from(posts).leftJoin(people, eq(people.id, posts.authorId));
  const withTags = (select) => select.from(posts).leftJoin(tags, eq(tags.postId, posts.id));

  beforeAll(async () => {
    // Drizzle's casing leaves the names of tables alone.
    class SnakeCaseColumns extends CamelCasePlugin {
      snakeCase(name) {
        return name === 'postLabels' ? name : super.snakeCase(name);
      }
    }
    blog = await openDrizzleBlog(engine, {
      casing: 'snake_case',
      plugins: [new SnakeCaseColumns()],
    });
    db = blog.db;
    ({ posts, people, tags } = blog.tables);
    source = drizzleSource(db, { table: posts });
    permitted = ids(blog.posts.filter((post) => ability.can('read', 'Post', post)));
    expect(permitted.length).toBeGreaterThan(3);
  });
  afterAll(() => blog.close());

  it('gives a plain filter that means the same in a selection', async () => {
    const tagged = defineAbility(({ can }) => can('read', 'Post', { tags: { weight: 2 } }));
    const expected = ids(blog.posts.filter((post) => tagged.can('read', 'Post', post)));
    const isRead = await source.accessibleBy(tagged, 'read', 'Post');
    const rows = await db.select({ id: posts.id, isRead }).from(posts).orderBy(posts.id);
    expect(expected.length).toBeGreaterThan(3);
    expect(ids(rows.filter((row) => Number(row.isRead) === 1))).toEqual(expected);
  });

  it.each([
    ['an alias', () => db.select().from(alias(posts, 'people'))],
    [
      'a join',
      () => withPeople({ ...getTableColumns(posts), author: { id: people.id, name: people.name } }),
    ],
    ['distinct', () => withTags(db.selectDistinct({ id: posts.id }))],
    ['groups', () => withTags(db.select({ id: posts.id, tagCount: count() })).groupBy(posts.id)],
  ])('scopes, pages and counts a query with %s', async (_name, select) => {
    const query = await scope(select());
    expect(ids(await query.rows({ offset: 0, limit: 100 }))).toEqual(permitted);
    expect(await query.count()).toBe(permitted.length);
  });

  // Drizzle's own SQL for `with` does not run on MariaDB.
  it.runIf(engine.dialect !== 'mysql')('scopes a findMany that fetches relations', async () => {
    const options = {
      columns: { id: true },
      with: { author: true },
      orderBy: ({ id }) => id,
      limit: 3,
    };
    const rows = await (await scope(db.query.posts, options)).rows();
    expect(rows).toMatchObject(permitted.slice(0, 3).map((id) => ({ id, author: { teamId: 1 } })));
  });

  it.each([
    [() => [db.select().from(posts).unionAll(db.select().from(posts))], 'it is a union'],
    [() => [db.select().from(alias(people, 'posts'))], 'does not select from that table'],
    [
      () => [db.select().from(db.select().from(posts).as('posts'))],
      'does not select from that table',
    ],
    [() => [db.query.people], 'does not select from that table'],
    [
      () => [
        db
          .select()
          .from(posts)
          .where(sql`1 = 1) or (1 = 1`),
      ],
      'closes a parenthesis',
    ],
    [() => [withPeople()], 'getTableColumns'],
    [() => [withPeople({ id: people.id, title: posts.title })], 'the column "id"'],
    [
      () => [db.select({ id: posts.id, authorId: posts.score }).from(posts)],
      'the column "authorId"',
    ],
    [() => [db.query.posts, { extras: extra('score', () => sql`0`) }], 'the column "score"'],
    [
      () => [
        db
          .with(db.$with('people').as(db.select().from(tags)))
          .select()
          .from(posts),
      ],
      'hides the table "people"',
    ],
  ])('refuses a query that it could scope wrongly (%#)', async (query, why) => {
    await expect(scope(...query())).rejects.toThrow(why);
  });

  it("refuses a findMany's where that would leave its parentheses", async () => {
    const query = await scope(db.query.posts, { where: rawWhere(() => sql`1 = 1) or (1 = 1`) });
    await expect(query.rows()).rejects.toThrow('closes a parenthesis');
  });

  describe('a findMany whose callbacks have subqueries', () => {
    // The query calls the table by its key in the schema, which is not its name.
    const finder = () => {
      const { schema, relations, casing } = blog.config;
      const config = isDrizzle1
        ? { relations: { articles: { ...relations.posts, name: 'articles' } } }
        : { schema: { articles: schema.posts }, casing };
      return connectDrizzle(engine, blog.client, config).query.articles;
    };
    const odd = defineAbility(({ can }) => void can('read', 'Post', { id: [1, 3, 39, 40] }));
    const narrow = (options) =>
      source.query(scopable(finder(), options)).where(odd.accessibleBy('read', 'Post'));
    const later = (post) => db.select({ found: count() }).from(posts).where(gt(posts.id, post.id));

    it('keeps its where', async () => {
      const query = narrow({ where: rawWhere((post) => sql`${later(post)} = 0`) });
      expect(ids(await query.rows())).toEqual([40]);
      expect(ids(await query.rows({ offset: 0, limit: 5 }))).toEqual([40]);
      expect(await query.count()).toBe(1);
    });

    it('keeps its order in a page', async () => {
      const query = narrow({ orderBy: (post) => sql`${later(post)}` });
      expect(ids(await query.rows({ offset: 0, limit: 5 }))).toEqual([40, 39, 3, 1]);
    });
  });

  it('pages a union that needs no rules by its own order', async () => {
    const select = () => db.select({ id: people.id }).from(people);
    const query = source.query(
      scopable(
        select()
          .unionAll(select())
          .orderBy(sql`id`),
      ),
    );
    expect(ids(await query.rows({ offset: 1, limit: 3 }))).toEqual([1, 2, 2]);
    expect(await query.count()).toBe(20);
  });

  it("leaves the resolver's query as it was", async () => {
    const shared = db.select().from(posts);
    const before = shared.toSQL();
    await (await scope(shared)).rows({ offset: 1, limit: 2 });
    expect(shared.toSQL()).toEqual(before);
    expect(await shared).toHaveLength(40);
  });

  it("stays in the query's transaction", async () => {
    const work = db.transaction(async (tx) => {
      await tx.delete(posts).where(eq(posts.id, permitted[0]));
      expect(await (await scope(tx.select().from(posts))).count()).toBe(permitted.length - 1);
      const inside = drizzleSource((context) => context.tx, { table: posts, schema: blog.schema });
      expect(await inside.load([permitted[0]], { tx }, { by: 'id' })).toEqual([]);
      expect(inside.relationKeys('author')).toEqual(['authorId']);
      tx.rollback();
    });
    await expect(work).rejects.toThrow('Rollback');
  });

  it("gives a filter that composes with an alias and the caller's own clauses", async () => {
    const p = alias(posts, 'p');
    const filter = source.accessibleBy(ability, 'read', 'Post', { alias: p });
    const rows = await db
      .select()
      .from(p)
      .where(and(filter, gt(p.id, permitted[0])))
      .orderBy(p.id)
      .limit(2);
    expect(ids(rows)).toEqual(permitted.slice(1, 3));
    const found = await db.query.posts.findMany({
      where: isDrizzle1
        ? { RAW: (alias) => source.accessibleBy(ability, 'read', 'Post', { alias }) }
        : source.accessibleBy(ability, 'read', 'Post'),
      orderBy: ({ id }) => id,
    });
    expect(ids(found)).toEqual(permitted);
    expect(() => source.accessibleBy(ability, 'read', 'Post', { alias: people })).toThrow('alias');
    expect(() => source.accessibleBy({ can: async () => true }, 'read', 'Post')).toThrow(
      'without a promise',
    );
  });

  it.runIf(engine.name === 'PGlite' && !isDrizzle1)(
    "does not serve another user's cached rows",
    async () => {
      const { Cache } = createRequire(import.meta.url)('drizzle-orm/cache/core');
      class FullCache extends Cache {
        strategy = () => 'all';
        get = async () => ({ rows: [[999]] });
      }
      const cached = connectDrizzle(engine, blog.client, {
        cache: new FullCache(),
        casing: 'snake_case',
      });
      const select = () =>
        cached.select({ id: posts.id }).from(posts).orderBy(posts.id).$withCache({ tag: 'posts' });
      expect(ids(await select())).toEqual([999]);
      expect(ids(await (await scope(select())).rows())).toEqual(permitted);
    },
  );

  it.runIf(engine.name === 'SQLite')('works with a synchronous driver', async () => {
    const query = await scope(drizzle(blog.client, { casing: 'snake_case' }).select().from(posts));
    expect(ids(await query.rows({ offset: 0, limit: 100 }))).toEqual(permitted);
    expect(await query.count()).toBe(permitted.length);
  });

  it.runIf(engine.name === 'SQLite')(
    "takes no lock in a synchronous driver's transaction",
    async () => {
      const tx = drizzle(blog.client).transaction((inner) => inner);
      const own = drizzleSource(() => tx, { table: posts });
      await expect(own.find([{ id: 1 }], {}, { lock: true })).rejects.toThrow('does not wait');
    },
  );

  it.runIf(['PostgreSQL', 'MariaDB'].includes(engine.name))(
    'holds the rows that it locks',
    async () => {
      const inside = drizzleSource((context) => context.tx, { table: posts });
      const take = (id) =>
        db.select().from(posts).where(eq(posts.id, id)).for('update', { skipLocked: true });
      await db.transaction(async (tx) => {
        await tx.select().from(posts);
        await db.update(posts).set({ rating: 55 }).where(eq(posts.id, 3));
        expect(await inside.find([{ id: 3 }], { tx }, { lock: true })).toMatchObject([
          { rating: 55 },
        ]);
        expect([ids(await take(3)), ids(await take(4))]).toEqual([[], [4]]);
      });
      expect(ids(await take(3))).toEqual([3]);
    },
  );

  it('takes only a query that has not run', async () => {
    const rows = await db.select().from(posts);
    expect(() => scopable(rows)).toThrow('but got a list');
    expect(() => scopable(db.query.posts.findMany())).toThrow('scopable() takes');
    expect(() => drizzleSource(db, { table: 'posts' })).toThrow('needs a table');
  });
});
