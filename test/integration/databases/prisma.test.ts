import { defineAbility } from 'graphql-cancan';
import { prismaSource, scopable } from 'graphql-cancan/prisma';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { testFind } from '../../adapters/support/find.js';
import { expectAgreement, testInvariant } from '../../adapters/support/invariant.js';
import { expectExampleToWork } from '../../adapters/support/manual.js';
import { testParentKeys } from '../../adapters/support/parent-keys.js';
import { testPerParent } from '../../adapters/support/per-parent.js';
import { testThroughGraphQL } from '../../adapters/support/through-graphql.js';
import { testTransactions } from '../../adapters/support/transactions.js';
import { openPrismaBlog, prismaEngines } from './prisma-blog.js';

const ids = (rows) => rows.map(({ id }) => id);
const reader = (conditions) => defineAbility(({ can }) => void can('read', 'Post', conditions));

describe.each(prismaEngines)('Prisma on $name', (engine) => {
  const ability = reader({ author: { teamId: 1 } });
  const condition = ability.accessibleBy('read', 'Post');
  const orderBy = { id: 'asc' };
  let blog, prisma, source, permitted;
  beforeAll(async () => {
    blog = await openPrismaBlog(engine);
    ({ prisma, source } = blog);
    permitted = ids(blog.posts.filter((post) => ability.can('read', 'Post', post)));
  });
  afterAll(() => blog.close());

  testInvariant(() => blog);
  testParentKeys(() => ({ Post: blog.source, Person: prismaSource(prisma, { model: 'Person' }) }));
  testFind(() => blog);
  testPerParent(() => blog, { statements: engine.dialect === 'sqlite' ? 2 : 1 });
  testThroughGraphQL(() => blog);

  it("runs the manual's example", () => expectExampleToWork('Prisma', { prisma }, blog.posts));

  it('foretells what a write would store', () => {
    expect(source.asStored({ score: '07', title: 'a ' })).toEqual({ score: 7, title: 'a ' });
    expect(source.asStored({ score: ' 7' })).toEqual({ score: undefined });
    const { title } = source.asStored({ title: ' '.repeat(192) });
    expect(title?.length).toBe(engine.dialect === 'mysql' ? undefined : 192);
  });

  it("gives a filter that composes with the caller's own", async () => {
    const find = async (where) => ids(await prisma.post.findMany({ where, orderBy }));
    const filter = (each) => source.accessibleBy(each, 'read', 'Post');
    const later = { id: { gt: permitted[0] } };
    expect(await find({ AND: [filter(ability), later] })).toEqual(permitted.slice(1));
    expect(await find({ ...filter(ability), ...later })).toEqual(permitted.slice(1));
    expect(await find({ NOT: filter(ability) })).toHaveLength(40 - permitted.length);
    expect(await find({ AND: [filter(defineAbility(() => {})), later] })).toEqual([]);
    expect(await find({ OR: [filter(reader({})), later] })).toHaveLength(40);
    expect(() => filter({ can: async () => true })).toThrow('without a promise');
  });

  describe('a long list', () => {
    const most = { postgres: 32_764, mysql: 65_533, sqlite: 997 }[engine.dialect];
    const evens = (length) => Array.from({ length }, (_, at) => at * 2);
    const allBut = (conditions) =>
      defineAbility(({ can, cannot }) => {
        can('read', 'Post');
        cannot('read', 'Post', conditions);
      });

    it('is paged and counted up to the number of values that Prisma takes', async () => {
      const scope = reader({ id: evens(most) }).accessibleBy('read', 'Post');
      const query = source.query(scopable(prisma.post)).where(scope);
      expect(ids(await query.rows({ offset: 1, limit: 3 }))).toEqual([4, 6, 8]);
      expect(await query.count()).toBe(20);
    });

    it.each([most + 1, 100_000])('is refused at %i values', async (length) => {
      await expect(blog.select(allBut({ tags: { id: evens(length) } }))).rejects.toThrow(
        `Cannot filter "Post" by ${length} values: Prisma takes ${most}`,
      );
    });

    it("is not split when the caller's own values take the query past the limit", async () => {
      const filter = source.accessibleBy(allBut({ tags: { id: evens(most) } }), 'read', 'Post');
      const where = { AND: [filter, { id: { in: evens(21) } }] };
      await expect(prisma.post.findMany({ where })).rejects.toThrow('parameter limit');
    });
  });

  it('counts a query with a cursor or distinct', async () => {
    const scope = (args) =>
      source.query(scopable(prisma.post, { orderBy, ...args })).where(condition);
    const fromCursor = scope({ cursor: { id: permitted[2] }, skip: 1 });
    expect(ids(await fromCursor.rows({ offset: 1, limit: 2 }))).toEqual(permitted.slice(4, 6));
    expect(await fromCursor.count()).toBe(permitted.length - 3);
    const authors = new Set(
      blog.posts.filter(({ id }) => permitted.includes(id)).map(({ authorId }) => authorId),
    );
    expect(await scope({ distinct: ['authorId'] }).count()).toBe(authors.size);
  });

  it("stays in the query's transaction, and works on an extended client", async () => {
    const work = prisma.$extends({}).$transaction(async (tx) => {
      await tx.post.deleteMany({ where: { id: permitted[0] } });
      expect(await source.query(scopable(tx.post)).where(condition).count()).toBe(
        permitted.length - 1,
      );
      const inside = prismaSource((context) => context.tx, {
        model: 'Post',
        schema: prisma.$extends({}),
      });
      expect(await inside.load([permitted[0]], { tx }, { by: 'id' })).toEqual([]);
      throw new Error('Roll back');
    });
    await expect(work).rejects.toThrow('Roll back');
  });

  it('follows composite keys, and required and one-to-one relations', async () => {
    await prisma.shelf.createMany({
      data: [
        { room: 'a', number: 1 },
        { room: 'a', number: 2, open: false },
        { room: 'b', number: 2 },
      ],
    });
    const keys = [
      ['a', 1],
      ['a', 2],
      ['b', 1],
      ['b', 2],
      [null, 1],
    ];
    await prisma.book.createMany({
      data: keys.map(([room, shelfNumber], id) => ({ id, room, shelfNumber })),
    });
    await prisma.cover.create({ data: { id: 1, bookId: 3 } });
    const records = await prisma.book.findMany({
      include: { shelf: true, cover: { include: { book: true } } },
    });
    const books = prismaSource(prisma, { model: 'Book', exactText: true });
    const select = async (each) =>
      prisma.book.findMany({ where: books.accessibleBy(each, 'read', 'Post') });

    for (const conditions of [
      { shelf: { open: true } },
      { shelf: { open: { $ne: null }, number: { $nin: [null, 1] } } },
      { shelf: null },
      { cover: null },
      { cover: { book: { id: 3 } } },
      { cover: { book: null } },
    ]) {
      await expectAgreement(records, select, conditions, { mayRefuse: false });
      const each = reader(conditions);
      expect(await books.matchRelation(each.accessibleBy('read', 'Post'), records)).toEqual(
        records.map((book) => each.can('read', 'Post', book)),
      );
    }
    await expect(select(reader({ notes: null }))).rejects.toThrow('the type "Json"');
  });

  it('refuses what Prisma cannot express exactly', async () => {
    await expect(blog.select(reader({ rating: { $lt: 0.1 + 0.2 } }))).rejects.toThrow(
      '"rating" for rule 1',
    );
  });

  it('orders a Decimal', async () => {
    for (const value of [7, 7n, '7.50', 0.1, '7.499', -7.5, 1e40]) {
      for (const order of ['$lt', '$gte', '$gt']) {
        const conditions = { price: { [order]: value } };
        await expectAgreement(blog.posts, blog.select, conditions, { mayRefuse: false });
      }
    }
  });

  it.runIf(engine.dialect === 'mysql')('compares text only when told that it is exact', () => {
    const filter = (conditions) =>
      prismaSource(prisma, { model: 'Post' }).accessibleBy(reader(conditions), 'read', 'Post');
    expect(() => filter({ title: 'a' })).toThrow(/"title" for rule 1 .* \{ exactText: true \}/);
    expect(() => filter({ title: null, status: 'live' })).not.toThrow();
  });

  it('reports mistakes', () => {
    expect(() => prismaSource(prisma, { model: 'post' })).toThrow(
      'no model "post". Use one of Person, Post',
    );
    expect(() => prismaSource(() => prisma, { model: 'Post' })).toThrow('{ schema: prisma }');
    expect(() => prismaSource({ $queryRaw: null }, { model: 'Post' })).toThrow('a Prisma 7 client');
    expect(() => scopable(prisma.post.findMany())).toThrow('scopable() takes a model');
    expect(() => source.query(scopable(prisma.tag)).where(condition)).toThrow('a query for "Tag"');
  });

  testTransactions(engine, () => ({
    db: prisma,
    source: prismaSource((context) => context.db, { model: 'Post', schema: prisma }),
    transaction: (context, run) =>
      prisma.$transaction((db) => run({ ...context, db }), {
        isolationLevel: engine.dialect === 'sqlite' ? undefined : 'ReadCommitted',
        maxWait: 60_000,
        timeout: 60_000,
      }),
    insert: (db, data) => db.post.create({ data }),
    update: (db, id, data) => db.post.update({ where: { id }, data }),
    clear: (db) => db.post.deleteMany(),
    rows: (db) => db.post.findMany(),
    query: (db, id) => scopable(db.post, { where: { id } }),
    raw: (db, text) => db.$queryRawUnsafe(text),
  }));
});
