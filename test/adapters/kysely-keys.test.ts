import { kyselySource } from 'graphql-cancan/kysely';
import { CamelCasePlugin, sql } from 'kysely';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { engines } from '../support/databases.js';
import { createTables } from './support/blog.js';
import { openKyselyBlog, postsSource } from './support/kysely-blog.js';

const AUTHORS = [1, 2, 3, 4];
const links = AUTHORS.map((authorId) => ({ authorId }));
const window = { offset: 1, limit: 2 };

describe.each(engines)('Kysely and keys on $name', (engine) => {
  let blog, db;
  beforeAll(async () => {
    blog = await openKyselyBlog(engine, { plugins: [new CamelCasePlugin()] });
    ({ db } = blog);
  });
  afterAll(() => blog.close());
  const withTags = () => db.selectFrom('posts').leftJoin('tags', 'postId', 'posts.id');

  it.each([
    ['an alias', () => db.selectFrom('posts as blogPost').selectAll().orderBy('score', 'desc')],
    [
      'a join',
      () =>
        db
          .selectFrom('people')
          .innerJoin('posts', 'authorId', 'people.id')
          .selectAll('posts')
          .select('people.name as authorName'),
    ],
    [
      'an order that a join would make ambiguous',
      () => withTags().selectAll('posts').orderBy('id'),
    ],
    [
      'an order by what it selects',
      () =>
        blog
          .everyPost()
          .select(sql`0 - id`.as('backwards'))
          .orderBy('backwards'),
    ],
    ['distinct', () => withTags().select('posts.id').distinct()],
    [
      'groups',
      () =>
        withTags()
          .select(['posts.id', sql`count(*)`.as('tagCount')])
          .groupBy('posts.id')
          .orderBy('tagCount'),
    ],
    [
      'a with()',
      () =>
        db
          .with('heavy', (each) => each.selectFrom('tags').select('postId').where('id', '>', 3))
          .selectFrom('posts')
          .selectAll()
          .where('id', 'in', (each) => each.selectFrom('heavy').select('postId')),
    ],
  ])('gives each parent what it would get alone, for a query with %s', async (_name, query) => {
    const alone = AUTHORS.map((id) => blog.source.query(query().where('authorId', '=', id)));
    const together = blog.source.query(query()).perParent(['authorId'], links);
    const pages = await together.rows(links.map(() => window));
    expect(pages.flat().length).toBeGreaterThan(2);
    expect(pages).toStrictEqual(await Promise.all(alone.map((each) => each.rows(window))));
    expect(await together.counts()).toEqual(await Promise.all(alone.map((each) => each.count())));
  });

  it.each([
    [() => blog.everyPost().unionAll(blog.everyPost()), 'it is a union'],
    [() => blog.everyPost().distinctOn('score'), 'distinct on'],
    [() => blog.everyPost().select(sql`rank() over (order by id)`.as('n')), 'window function'],
    [() => blog.everyPost().select((eb) => eb.fn.countAll().over().as('n')), 'window function'],
    [() => blog.everyPost().select((eb) => eb.fn.max('score').as('n')), 'aggregate'],
    [() => blog.everyPost().orderBy(sql`2 desc`), "a column's position"],
    [() => blog.everyPost().forUpdate(), 'it locks rows'],
    [() => db.selectFrom('posts').select('score').distinct().limit(1), 'primary key'],
  ])('refuses a query that would mix parents (%#)', async (query, why) => {
    await expect(blog.source.query(query()).perParent(['authorId'], links).rows()).rejects.toThrow(
      why,
    );
  });

  it('refuses a parent whose key may have been rounded', async () => {
    const query = blog.source.query(blog.everyPost()).perParent(['views'], [{ views: 2 ** 53 }]);
    await expect(query.rows()).rejects.toThrow('may have been rounded');
  });

  it('pairs parents, and finds what a write would overwrite, by the collation', async () => {
    const isLoose = engine.dialect !== 'postgres';
    const code = engine.dialect === 'sqlite' ? 'text collate nocase' : 'varchar(9)';
    await createTables(db, { rooms: { code: `${code} primary key` } });
    await db.insertInto('rooms').values({ code: 'a' }).execute();
    const source = kyselySource(db, { table: 'rooms' });
    const query = source.query(db.selectFrom('rooms').selectAll());
    expect(await query.perParent(['code'], [{ code: 'a' }, { code: 'A' }]).counts()).toEqual([
      1,
      Number(isLoose),
    ]);
    expect(await source.find([{ code: 'A' }], {})).toEqual([]);
    expect(await source.find([{ code: 'A' }], {}, { withDeleted: true })).toHaveLength(+isLoose);
  });

  it('can transact when its database comes from the context', () => {
    expect(postsSource((context) => context.db).cannotTransact).toBeUndefined();
  });

  describe.runIf(engine.name === 'PostgreSQL' || engine.name === 'MariaDB')('a lock', () => {
    const source = postsSource((trx) => trx);
    const lock = (trx, keys) => source.find(keys, trx, { lock: true });

    it('holds the rows that it found until the transaction ends', async () => {
      const take = () => blog.everyPost().where('id', '=', 7).forUpdate().noWait().execute();
      await db.transaction().execute(async (trx) => {
        await lock(trx, [{ id: 7 }]);
        await expect(take()).rejects.toThrow(/lock/i);
      });
      expect(await take()).toHaveLength(1);
    });

    it('reads what was committed since the transaction began', async () => {
      await db.transaction().execute(async (trx) => {
        await source.find([{ id: 7 }], trx);
        await db.updateTable('posts').set({ title: 'new' }).where('id', '=', 7).execute();
        expect(await lock(trx, [{ id: 7 }])).toMatchObject([{ title: 'new' }]);
      });
    });

    it('is taken in one order, whatever the keys', async () => {
      await createTables(db, { seats: { id: 'integer primary key', code: 'integer unique' } });
      const rows = Array.from({ length: 6000 }, (_, id) => ({ id, code: -id }));
      await db.insertInto('seats').values(rows).execute();
      const seats = kyselySource((trx) => trx, { table: 'seats' });
      const some = rows.slice(0, 1200);
      const orders = [
        some.map(({ id }) => ({ id })),
        some.map(({ id }) => ({ id })).reverse(),
        some.map(({ code }) => ({ code })),
      ];
      const found = await Promise.all(
        [...orders, ...orders].map((keys) =>
          db.transaction().execute((trx) => seats.find(keys, trx, { lock: true })),
        ),
      );
      expect(found.map(({ length }) => length)).toEqual(Array(6).fill(1200));
    });
  });
});
