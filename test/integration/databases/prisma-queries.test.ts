import { defineAbility } from 'graphql-cancan';
import { prismaSource, scopable } from 'graphql-cancan/prisma';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { expectAgreement } from '../../adapters/support/invariant.js';
import { openPrismaBlog, prismaEngines } from './prisma-blog.js';

const ids = (rows) => rows.map(({ id }) => id);
const range = (length) => Array.from({ length }, (_, at) => at + 1);
const allBut = (conditions) =>
  defineAbility(({ can, cannot }) => {
    can('read', 'Post');
    cannot('read', 'Post', conditions);
  });

describe.each(prismaEngines)('Prisma queries on $name', (engine) => {
  const ability = allBut({ id: [2, 39] });
  const orderBy = { id: 'asc' };
  const window = { offset: 0, limit: 100 };
  let blog, prisma, source;
  const scope = (args, rules = ability, model = prisma.post) =>
    source.query(scopable(model, args)).where(rules.accessibleBy('read', 'Post'));
  beforeAll(async () => {
    blog = await openPrismaBlog(engine);
    ({ prisma, source } = blog);
  });
  afterAll(() => blog.close());

  it.each([
    { OR: [] },
    { OR: [{}] },
    { OR: [{ id: undefined }] },
    { OR: [], id: { gt: 5 } },
    { OR: [], AND: [{ id: { gt: 5 } }] },
    { OR: [{ OR: [] }] },
    { AND: [] },
    { AND: { id: { lt: 5 } } },
    { AND: [{ OR: [] }] },
    { NOT: [] },
    { NOT: {} },
    { NOT: { OR: [] } },
    { tags: { some: { OR: [] } } },
  ])('only takes rows away from what Prisma gives for %j', async (where) => {
    const own = ids(await prisma.post.findMany({ where, orderBy }));
    const expected = own.filter((id) => id !== 2 && id !== 39);
    const query = scope({ where, orderBy });
    expect(ids(await query.rows())).toEqual(expected);
    expect(await query.count()).toBe(expected.length);
    const links = expected.map((id) => ({ id })).concat({ id: 1 }, { id: 3 });
    const lists = await query.perParent(['id'], links).rows();
    expect(new Set(ids(lists.flat()))).toEqual(new Set(expected));
  });

  it('pages and counts the last rows, for a negative take', async () => {
    const query = scope({ orderBy, take: -3, skip: 1 });
    expect(ids(await query.rows())).toEqual([36, 37, 38]);
    expect(ids(await query.rows({ offset: 1, limit: 1 }))).toEqual([37]);
    expect(await query.count()).toBe(3);
    expect(ids(await scope({ take: -1 }).rows({ offset: 0, limit: 1 }))).toEqual([40]);
    expect(ids(await scope({ take: -5, cursor: { id: 4 } }).rows(window))).toEqual([1, 3, 4]);
  });

  it("counts the query's own values with the rules' against the limit", async () => {
    const most = { postgres: 32_764, mysql: 65_533, sqlite: 997 }[engine.dialect];
    const among = (length) => scope({ where: { id: { in: range(length) } } });
    expect(await among(most - 2).rows(window)).toHaveLength(38);
    const message = `by ${most + 102} values, the query's own and the rules': Prisma takes ${most}`;
    await expect(among(most + 100).rows()).rejects.toThrow(message);
    await expect(among(most + 100).count()).rejects.toThrow(message);
    // With no list of ours in it, Prisma may split the query's own.
    const split = scope({ where: { id: { in: range(most + 100) } } }, allBut({ published: true }));
    expect(await split.rows()).toHaveLength(blog.posts.filter((post) => !post.published).length);
  });

  it.runIf(engine.dialect === 'sqlite')('never pages a query that Prisma would split', async () => {
    const where = { id: { in: [...range(20), ...range(1100).map((id) => id + 100), 21, 22, 23] } };
    const query = source.query(scopable(prisma.post, { where }));
    expect(await query.rows()).toHaveLength(23);
    await expect(query.rows({ offset: 1, limit: 2 })).rejects.toThrow('Prisma takes 997');
  });

  it('finds the texts that begin with exactly a prefix', async () => {
    const names = ['a%', 'a_', 'a\\', 'ab', 'Ab', 'a', 'a\t', 'b', '\ud7ff!', '\u{10ffff}!', null];
    await prisma.label.createMany({ data: names.map((name, at) => ({ id: 100 + at, name })) });
    const labels = prismaSource(prisma, { model: 'Label', exactText: true });
    const select = async (each) =>
      prisma.label.findMany({ where: labels.accessibleBy(each, 'read', 'Post') });
    const records = await prisma.label.findMany();
    for (const $startsWith of ['', 'a', 'A', 'a%', 'a_', 'a\\', '\ud7ff', '\u{10ffff}']) {
      await expectAgreement(records, select, { name: { $startsWith } }, { mayRefuse: false });
    }
    for (const conditions of [
      { status: { $startsWith: 'li' } },
      { author: { name: { $not: { $startsWith: 'a' } } } },
    ]) {
      await expectAgreement(blog.posts, blog.select, conditions, { mayRefuse: false });
    }
  });

  it.runIf(engine.dialect === 'postgres')('finds what a list has', async () => {
    await prisma.$executeRawUnsafe(`create table teams (
      id integer, readers integer[], counts bigint[], names text[], statuses "Status"[], "parentId" integer
    )`);
    await prisma.$executeRawUnsafe(`insert into teams values
      (1, '{7,8}', '{9007199254740993}', '{a}', '{live}', 2),
      (2, null, null, null, null, 3),
      (3, '{}', '{9007199254740992}', '{A}', '{draft}', 1)`);
    const teams = prismaSource(prisma, { model: 'Team' });
    const select = async (each) =>
      prisma.team.findMany({ where: teams.accessibleBy(each, 'read', 'Post') });
    const records = await prisma.team.findMany({ include: { parent: true } });
    for (const conditions of [
      ...[7, '7', [8, 9], [], 7.5].map(($has) => ({ readers: { $has } })),
      { counts: { $has: 9007199254740993n } },
      { names: { $has: 'a' } },
      { statuses: { $has: ['live', 'gone'] } },
      { statuses: { $has: 'gone' } },
      { parent: { readers: { $has: 7 } } },
      { parent: { readers: { $not: { $has: 7 } } } },
    ]) {
      await expectAgreement(records, select, conditions, { mayRefuse: false });
    }
    await expect(select(allBut({ readers: { $has: null } }))).rejects.toThrow('for rule 2');
  });

  it.runIf(engine.dialect === 'mysql')(
    'blames the client for a key that cannot be stored',
    async () => {
      await prisma.$executeRawUnsafe('alter table books modify room varchar(40) charset latin1');
      const books = prismaSource(prisma, { model: 'Book' });
      await expect(books.load(['😀'], {}, { by: 'room' })).rejects.toMatchObject({
        extensions: { code: 'BAD_USER_INPUT' },
      });
    },
  );

  describe('for many parents', () => {
    const links = [1, 2, 3, 4].map((authorId) => ({ authorId }));
    const windows = links.map(() => ({ offset: 1, limit: 2 }));

    it.each([
      { take: -2, skip: 1 },
      { distinct: ['status'], orderBy: { id: 'desc' } },
      { omit: { authorId: true }, include: { tags: { orderBy } } },
      { select: { title: true }, take: 2 },
    ])('gives what each gets alone, for %j', async (args) => {
      const each = links.map((where) => scope({ ...args, where }));
      const lists = await Promise.all(each.map((query) => query.rows(window)));
      const together = scope(args).perParent(['authorId'], links);
      expect(await together.rows()).toEqual(lists);
      expect(await together.rows(windows)).toEqual(lists.map((rows) => rows.slice(1, 3)));
      expect(await together.counts()).toEqual(lists.map(({ length }) => length));
    });

    it('takes one statement for the pages and their counts', async () => {
      const together = scope({}).perParent(['authorId'], links);
      blog.queries.length = 0;
      await Promise.all([together.rows(windows), together.counts()]);
      expect(blog.queries).toHaveLength(1);
    });

    it('asks for each page apart, rather than read a great many rows', async () => {
      await prisma.tag.createMany({
        data: range(10_100).map((at) => ({ id: 100 + at, postId: 101 + (at % 2) })),
      });
      const tags = prismaSource(prisma, { model: 'Tag' }).query(scopable(prisma.tag));
      const together = tags.perParent(['postId'], [{ postId: 101 }, { postId: 102 }]);
      expect((await together.rows(windows)).map(ids)).toEqual([
        [104, 106],
        [103, 105],
      ]);
      expect(await together.counts()).toEqual([5050, 5050]);
    });

    it.runIf(engine.dialect === 'mysql')("pairs keys by the database's collation", async () => {
      await prisma.$executeRawUnsafe('alter table labels modify name varchar(40)');
      const data = ['k', 'K', 'm'].map((name, at) => ({ id: 200 + at, name }));
      await prisma.label.createMany({ data });
      const labels = prismaSource(prisma, { model: 'Label' }).query(scopable(prisma.label));
      const listsOf = async (...names) => {
        const keys = names.map((name) => ({ name }));
        return (await labels.perParent(['name'], keys).rows()).map((rows) => ids(rows).join());
      };
      expect(await listsOf('k', 'm')).toEqual(['200,201', '202']);
      expect(await listsOf('m', 'M')).toEqual(['202', '202']);
      blog.queries.length = 0;
      expect(await listsOf('m', 'n')).toEqual(['202', '']);
      expect(blog.queries).toHaveLength(1);
    });

    it('refuses a cursor', () => {
      expect(() => scope({ cursor: { id: 1 } }).perParent(['authorId'], links)).toThrow('a cursor');
    });
  });

  describe.runIf(engine.dialect === 'sqlite')('with dates in another form', () => {
    const noon = new Date('2024-01-02T12:00Z');
    const store = (value) =>
      prisma.$executeRawUnsafe(
        `update posts set publishedAt = ${value}, authorId = 1 where id = 1`,
      );

    it.each(["'2024-01-02 23:04:05'", '1704236645000', "'2024-01-02T11:00:00-05:00'"])(
      'names the rule that it cannot answer: %s',
      async (value) => {
        await store(value);
        const later = { publishedAt: { $gt: noon } };
        const message = /"publishedAt" for rule 2 \(cannot read Post\): .* another form/;
        await expect(scope({}, allBut(later)).rows()).rejects.toThrow(message);
        await expect(scope({}, allBut({ author: { posts: later } })).count()).rejects.toThrow(
          message,
        );
        const related = defineAbility(
          ({ can }) => void can('read', 'Post', { author: { posts: later } }),
        );
        await expect(
          source.matchRelation(related.accessibleBy('read', 'Post'), [{ authorId: 1 }]),
        ).rejects.toThrow('another form');
        expect(await scope({}, allBut({ publishedAt: null })).count()).toBeGreaterThan(0);
      },
    );

    it('compares no date in the plain filter, unless told that they have one form', () => {
      const filter = (conditions) =>
        prismaSource(prisma, { model: 'Post' }).accessibleBy(allBut(conditions), 'read', 'Post');
      const message = /"publishedAt" for rule 2 .* \{ exactDates: true \}/;
      expect(() => filter({ publishedAt: { $gt: noon } })).toThrow(message);
      expect(() => filter({ author: { posts: { publishedAt: noon } } })).toThrow(message);
      expect(() => filter({ publishedAt: null })).not.toThrow();
    });

    it('compares numbers where the adapter writes them', async () => {
      await prisma.$executeRawUnsafe('update posts set publishedAt = 1704190000000 + id * 1000000');
      const { post } = blog.connect({}, { timestampFormat: 'unixepoch-ms' });
      const query = scope({}, allBut({ publishedAt: { $gt: noon } }), post);
      expect(ids(await query.rows())).toEqual(range(6));
    });
  });
});
