import { defineRelations, sql } from 'drizzle-orm';
import { defineAbility } from 'graphql-cancan';
import { drizzleSource, scopable } from 'graphql-cancan/drizzle';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { BUILDERS, connectDrizzle, openDrizzleBlog } from '../../adapters/support/drizzle-blog.js';
import { expectAgreement } from '../../adapters/support/invariant.js';
import { engines } from '../../support/databases.js';

const ids = (rows) => rows.map(({ id }) => id);
const reader = (conditions) => defineAbility(({ can }) => void can('read', 'Post', conditions));
const ability = reader({ labels: { id: [1, 2, 3] } });
const condition = ability.accessibleBy('read', 'Post');

describe.each(engines.filter(({ name }) => name !== 'PGlite'))('Drizzle 1 on $name', (engine) => {
  let blog, db, source, permitted;
  beforeAll(async () => {
    blog = await openDrizzleBlog(engine);
    ({ db, source } = blog);
    permitted = ids(blog.posts.filter((post) => ability.can('read', 'Post', post)));
  });
  afterAll(() => blog.close());

  it.each([
    { where: {} },
    { where: { OR: [{ id: { lt: 9 } }, { author: { teamId: 1 } }] } },
    { where: { RAW: ({ id }) => sql`${id} < 9 or ${id} > 20` } },
    { where: { NOT: { tags: { weight: 1 } } }, orderBy: { status: 'desc', id: 'desc' } },
    { orderBy: { author: { teamId: 'desc' }, id: 'asc' } },
  ])('only takes rows away from what findMany gives (%#)', async (options) => {
    const own = ids(await db.query.posts.findMany({ orderBy: { id: 'asc' }, ...options }));
    const expected = own.filter((id) => permitted.includes(id));
    const query = source.query(scopable(db.query.posts, options)).where(condition);
    expect(expected.length).toBeGreaterThan(3);
    expect(ids(await query.rows({ offset: 1, limit: 50 }))).toEqual(expected.slice(1));
    expect(await query.count()).toBe(expected.length);
  });

  it.each([undefined, { OR: [] }])('leaves Drizzle to refuse the where %j', async (where) => {
    const query = source.query(scopable(db.query.posts, { where })).where(condition);
    await expect(query.rows()).rejects.toThrow('EmptyFilter');
  });

  it("follows a relation's own where, but not one that it has from its opposite", async () => {
    const relations = defineRelations(blog.tables, ({ one, many, people, posts, tags }) => ({
      posts: {
        heavy: many.tags({ from: posts.id, to: tags.postId, where: { weight: { gt: 1 } } }),
        author: one.people(),
      },
      people: { live: many.posts({ from: people.id, to: posts.authorId, where: { score: 1 } }) },
    }));
    const { posts } = blog.tables;
    const own = drizzleSource(() => db, { table: posts, schema: relations });
    const select = async (each) =>
      db
        .select()
        .from(posts)
        .where(own.accessibleBy(each, 'read', 'Post'));
    const records = blog.posts.map((post) => ({
      ...post,
      heavy: post.tags.filter(({ weight }) => weight > 1),
    }));
    const conditions = { heavy: { name: { $ne: 'a' } } };
    await expectAgreement(records, select, conditions, { mayRefuse: false });
    expect(
      await own.matchRelation(reader(conditions).accessibleBy('read', 'Post'), records),
    ).toEqual(records.map((post) => reader(conditions).can('read', 'Post', post)));
    await expect(select(reader({ author: { id: 1 } }))).rejects.toThrow(
      /"author" for rule 1 .* takes a where from its opposite/,
    );
  });

  it('scopes a findMany on a view, by a relation of the view', async () => {
    const { view, integer } = BUILDERS[engine.dialect];
    const create = sql`create view recent as select id from posts where id > 10`;
    await (engine.dialect === 'sqlite' ? db.run(create) : db.execute(create));
    const recent = view('recent', { id: integer().primaryKey() }).existing();
    const relations = defineRelations({ recent, tags: blog.tables.tags }, (r) => ({
      recent: { tags: r.many.tags({ from: r.recent.id, to: r.tags.postId }) },
    }));
    const viewing = connectDrizzle(engine, blog.client, { relations });
    const query = drizzleSource(viewing, { table: recent })
      .query(scopable(viewing.query.recent))
      .where(reader({ tags: { weight: 1 } }).accessibleBy('read', 'Post'));
    expect(ids(await query.rows({ offset: 0, limit: 50 }))).toEqual(
      ids(blog.posts.filter(({ id, tags }) => id > 10 && tags.some(({ weight }) => weight === 1))),
    );
  });
});
