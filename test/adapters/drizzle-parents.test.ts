import { count, desc, eq, getTableColumns, sql } from 'drizzle-orm';
import { defineAbility } from 'graphql-cancan';
import { drizzleSource, scopable } from 'graphql-cancan/drizzle';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { engines } from '../support/databases.js';
import { BUILDERS, extra, isDrizzle1, openDrizzleBlog, rawWhere } from './support/drizzle-blog.js';

const ability = defineAbility(({ can, cannot }) => {
  can('read', 'Post');
  cannot('read', 'Post', { tags: { weight: 2, name: 'a' } });
  cannot('read', 'Post', { score: 0 });
});
const condition = ability.accessibleBy('read', 'Post');
const KEYS = [1, 2, 3, 2, 4, 77];
const WINDOWS = KEYS.map((_, at) => ({ offset: at % 2, limit: 2 }));

describe.each(engines)('Drizzle queries for many parents on $name', (engine) => {
  const { alias } = BUILDERS[engine.dialect];
  let blog, db, posts, people, tags, postLabels, source;
  beforeAll(async () => {
    blog = await openDrizzleBlog(engine);
    ({ db, source } = blog);
    ({ posts, people, tags, postLabels } = blog.tables);
  });
  afterAll(() => blog.close());

  /** `make(only)` passes its key column to `only`, for a `where` that picks one parent or all. */
  async function expectAsForEach(to, make) {
    const scope = (only) => source.query(make(only)).where(condition);
    const each = KEYS.map((key) => scope((column) => eq(column, key)));
    const links = KEYS.map((key) => ({ [to]: key }));
    const together = scope(() => sql`1 = 0 or 1 = 1`).perParent([to], links);
    const lists = await Promise.all(each.map((query) => query.rows({ offset: 0, limit: 99 })));
    const pages = await Promise.all(each.map((query, at) => query.rows(WINDOWS[at])));
    expect(lists.flat().length).toBeGreaterThan(4);

    blog.queries.length = 0;
    expect(await together.rows()).toEqual(lists);
    expect(await together.rows(WINDOWS)).toEqual(pages);
    expect(await together.counts()).toEqual(lists.map(({ length }) => length));
    expect(blog.queries).toHaveLength(3);
  }

  it('keeps an alias, a limit and an offset', () => {
    const p = alias(posts, 'p');
    return expectAsForEach('authorId', (only) =>
      scopable(db.select().from(p).where(only(p.authorId)).orderBy(desc(p.id)).offset(1).limit(2)),
    );
  });

  it('keeps the nested fields of a join, and their nulls', () =>
    expectAsForEach('authorId', (only) =>
      scopable(
        db
          .select({ ...getTableColumns(posts), other: { id: people.id, name: people.name } })
          .from(posts)
          .leftJoin(people, eq(people.id, posts.id))
          .where(only(posts.authorId)),
      ),
    ));

  it('keeps groups, in the order of an alias', () =>
    expectAsForEach('authorId', (only) =>
      scopable(
        db
          .select({ id: posts.id, tagCount: count(tags.id).as('tagCount') })
          .from(posts)
          .leftJoin(tags, eq(tags.postId, posts.id))
          .where(only(posts.authorId))
          .groupBy(posts.id)
          .orderBy(({ tagCount }) => desc(tagCount)),
      ),
    ));

  it("takes a join table's column for the key, and keeps distinct", () =>
    expectAsForEach('label', (only) =>
      scopable(
        db
          .selectDistinct({ id: posts.id, label: postLabels.labelId })
          .from(posts)
          .innerJoin(postLabels, eq(postLabels.postId, posts.id))
          .where(only(postLabels.labelId)),
      ),
    ));

  it.runIf(engine.dialect === 'postgres')('keeps distinct on', () =>
    expectAsForEach('authorId', (only) =>
      scopable(
        db
          .selectDistinctOn([posts.status])
          .from(posts)
          .where(only(posts.authorId))
          .orderBy(posts.status, desc(posts.id)),
      ),
    ),
  );

  it("keeps a findMany's columns, extras and relations", () =>
    expectAsForEach('authorId', (only) =>
      scopable(db.query.posts, {
        columns: { id: true, publishedAt: true },
        extras: extra('twice', ({ id }) => sql`${id} * 2`),
        // Drizzle's own SQL for `with` does not run on MariaDB.
        with: engine.dialect === 'mysql' ? {} : { author: true },
        where: rawWhere(({ authorId }) => only(authorId)),
        orderBy: isDrizzle1 ? { status: 'desc' } : ({ status }) => desc(status),
        limit: 3,
      }),
    ));

  it('refuses a query whose rows would depend on the other parents', () => {
    const batch = (...query) => source.query(scopable(...query)).perParent(['authorId'], []);
    const total = () => sql`count(*) over ()`;
    const all = () => db.select().from(posts);
    expect(() => batch(db.select({ id: posts.id, total: total() }).from(posts))).toThrow('window');
    expect(() => batch(db.query.posts, { extras: extra('total', total) })).toThrow('window');
    expect(() => batch(all().unionAll(all()))).toThrow('it is a union');
    expect(() => batch(db.query.people)).toThrow('does not select from that table');
  });

  describe('a view', () => {
    const { view, integer, text } = BUILDERS[engine.dialect];
    const relations = () => ({ tags: { table: tags, from: 'id', to: 'postId' } });
    const columns = () => ({ id: integer(), authorId: integer(), score: integer(), title: text() });
    const views = {
      'that exists': () => view('recent', columns()).existing(),
      'made from a query': () =>
        view('recent').as((builder) => {
          const { id, authorId, score, title } = posts;
          return builder.select({ id, authorId, score, title }).from(posts);
        }),
    };
    const ids = (rows) => rows.map(({ id }) => id);
    beforeAll(() => {
      const create = sql`create view recent as select * from posts where id > 10`;
      return engine.dialect === 'sqlite' ? db.run(create) : db.execute(create);
    });

    it.each(Object.keys(views))('is a source like a table: one %s', async (kind) => {
      const recent = views[kind]();
      const own = drizzleSource(db, { table: recent, relations: relations() });
      const permitted = blog.posts.filter(
        (post) => post.id > 10 && ability.can('read', 'Post', post),
      );
      const all = () => db.select().from(recent);
      const query = own.query(scopable(all().orderBy(recent.id))).where(condition);

      expect(ids(await query.rows({ offset: 1, limit: 50 }))).toEqual(ids(permitted).slice(1));
      expect(await query.count()).toBe(permitted.length);
      expect(await all().where(own.accessibleBy(ability, 'read', 'Post'))).toHaveLength(
        permitted.length,
      );
      expect(ids(await own.load([10, 11], {}, { by: 'id' }))).toEqual([11]);
      const [list] = await query.perParent(['authorId'], [{ authorId: 2 }]).rows();
      expect(ids(list)).toEqual(ids(permitted.filter(({ authorId }) => authorId === 2)));
      await expect(own.query(scopable(all())).rows({ offset: 0, limit: 2 })).rejects.toThrow(
        'Give it an order with no ties',
      );
    });
  });
});
