import { makeExecutableSchema } from '@graphql-tools/schema';
import { graphql } from 'graphql';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';
import { prismaSource, scopable } from 'graphql-cancan/prisma';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { openPrismaBlog, prismaEngines } from './prisma-blog.js';

const typeDefs = /* GraphQL */ `
  type Post @canCan(action: "read") {
    id: Int!
  }
  type Query {
    scoped: [Post!]
    whole: [Post!]
    fetched: [Post!]
    loaded(id: ID! @canCan(action: "read", loads: "Post")): Int
  }
`;

async function ask(prisma, denied, source) {
  const args = { where: { id: { in: [1, 2] } }, orderBy: { id: 'asc' } };
  const Query = {
    scoped: () => scopable(prisma.post, args),
    whole: () => scopable(prisma.post, { ...args, omit: { score: false } }),
    fetched: () => prisma.post.findMany(args),
    loaded: (_, { post }) => post.id,
  };
  const schema = applyCanCan(
    makeExecutableSchema({ typeDefs: [canCanTypeDefs, typeDefs], resolvers: { Query } }),
    { sources: { Post: prismaSource(prisma, { model: 'Post' }) } },
  );
  const ability = defineAbility(({ can, cannot }) => {
    can('read', 'Post');
    cannot('read', 'Post', denied);
  });
  const { data, errors } = await graphql({ schema, source, contextValue: { ability } });
  return { data, errors: errors?.map(({ message, extensions }) => extensions.code ?? message) };
}

/** Hides the rows of a model that do not match. */
const hiding = (model, where) => ({
  query: {
    [model]: {
      $allOperations: ({ args, query }) => query({ ...args, where: { ...args.where, ...where } }),
    },
  },
});

/** Adds to every filter on a person, however deep, as libraries for soft deletes do. */
function activeOnly(where) {
  if (Array.isArray(where)) return where.map(activeOnly);
  if (where?.constructor !== Object) return where;
  const entries = Object.entries(where).map(([key, part]) => [
    key,
    ['is', 'isNot'].includes(key) ? { ...activeOnly(part), active: true } : activeOnly(part),
  ]);
  return Object.fromEntries(entries);
}

describe.each(prismaEngines)('Prisma clients on $name', (engine) => {
  const LOADS = 'one: loaded(id: 1) two: loaded(id: 2)';
  const source = (schema) => prismaSource(({ tx }) => tx, { model: 'Post', schema });
  let blog, prisma;
  beforeAll(async () => {
    blog = await openPrismaBlog(engine);
    ({ prisma } = blog);
    for (const id of [1, 2]) {
      await prisma.post.update({ where: { id }, data: { authorId: id, score: id } });
      await prisma.person.update({ where: { id }, data: { teamId: id, active: id === 1 } });
    }
  });
  afterAll(() => blog.close());

  describe('a soft-delete extension', () => {
    it('does not hide a related row from the rules', async () => {
      const extended = prisma.$extends(hiding('person', { active: true })).$extends({});
      expect(await extended.person.count({ where: { id: 2 } })).toBe(0);
      const document = `{ scoped { id } fetched { id } ${LOADS} }`;
      expect(await ask(extended, { author: { teamId: 2 } }, document)).toEqual({
        data: { scoped: [{ id: 1 }], fetched: [{ id: 1 }], one: 1, two: null },
        errors: ['NOT_FOUND'],
      });
    });

    it.each([
      { author: { teamId: 2 } },
      { $or: [{ score: 9 }, { author: { teamId: 2 }, score: 2 }] },
      { author: { teamId: 2, posts: { views: 2n ** 60n, publishedAt: { $gte: new Date(5) } } } },
    ])('does not change the rules, where it changes relation filters (%#)', async (denied) => {
      const data = { views: 2n ** 60n, publishedAt: new Date(5) };
      await prisma.post.updateMany({ data: { publishedAt: null } });
      await prisma.post.update({ where: { id: 2 }, data });
      const $allOperations = ({ args, query }) => query({ ...args, where: activeOnly(args.where) });
      const extended = prisma.$extends({ query: { $allModels: { $allOperations } } });
      expect(await extended.post.count({ where: { author: { is: { id: 2 } } } })).toBe(0);
      expect(await ask(extended, denied, `{ scoped { id } fetched { id } ${LOADS} }`)).toEqual({
        data: { scoped: [{ id: 1 }], fetched: [{ id: 1 }], one: 1, two: null },
        errors: ['NOT_FOUND'],
      });
    });

    it('hides a row from find, but not from withDeleted, within the transaction', async () => {
      const extended = prisma.$extends(hiding('post', { score: 1 }));
      const keys = [{ id: 1 }, { id: 2 }, { id: 50 }];
      const work = extended.$transaction(async (tx) => {
        await tx.$executeRawUnsafe('insert into posts (id) values (50)');
        const find = async (options) =>
          (await source(prisma).find(keys, { tx }, options)).map(({ id }) => id);
        expect(await find({ lock: true })).toEqual([1]);
        expect(await find({ lock: true, withDeleted: true })).toEqual([1, 2, 50]);
        throw new Error('Roll back');
      });
      await expect(work).rejects.toThrow('Roll back');
    });
  });

  describe('an extension that keeps the rules from the database', () => {
    const LOST = expect.stringContaining('did not reach the database');
    const extending = (model, $allOperations) =>
      prisma.$extends({ query: { [model]: { $allOperations } } });
    const changing = (model, change) =>
      extending(model, ({ args, query }) => {
        // As a logger would.
        JSON.stringify(args);
        return query({ ...args, where: change(args.where) });
      });
    const own = { id: { gt: 0 } };

    it.each([
      ['AND', (where) => ({ ...where, AND: [own] })],
      ['where', () => own],
    ])('gets an error for replacing %s', async (_name, change) => {
      const posts = changing('post', change);
      expect(await ask(posts, { score: 2 }, '{ scoped { id } }')).toEqual({
        data: { scoped: null },
        errors: [LOST],
      });
      const scope = defineAbility(({ can }) => void can('read', 'Post', { score: 2 }));
      const query = source(prisma)
        .query(scopable(posts.post))
        .where(scope.accessibleBy('read', 'Post'));
      await expect(query.count()).rejects.toMatchObject({ message: LOST });
      const each = query.perParent(['authorId'], [{ authorId: 1 }, { authorId: 2 }]);
      await expect(each.rows()).rejects.toMatchObject({ message: LOST });

      const denied = { $not: { author: { teamId: 1 } } };
      expect(await ask(changing('person', change), denied, '{ loaded(id: 2) }')).toEqual({
        data: { loaded: null },
        errors: [LOST],
      });
    });

    it("gets an error for answering with another user's rows", async () => {
      let cached;
      const posts = extending('post', async ({ args, query }) => (cached ??= await query(args)));
      expect((await ask(posts, { score: 1 }, '{ scoped { id } }')).errors).toBeUndefined();
      expect((await ask(posts, { score: 2 }, '{ scoped { id } }')).errors).toEqual([LOST]);
    });

    it('gets an error for answering a locking read from a cache', async () => {
      const cached = await prisma.post.findMany({ where: { id: 1 } });
      const work = extending('post', async () => cached).$transaction((tx) =>
        source(prisma).find([{ id: 1 }], { tx }, { lock: true }),
      );
      await expect(work).rejects.toMatchObject({ message: LOST });
    });

    it.each([
      (where) => ({ ...where, AND: [...where.AND, own] }),
      (where) => ({ AND: [where, own] }),
    ])('is not one that adds to them (%#)', async (change) => {
      expect(await ask(changing('post', change), { score: 2 }, '{ scoped { id } }')).toEqual({
        data: { scoped: [{ id: 1 }] },
      });
    });
  });

  describe('a global omit', () => {
    const isSecret = ({ score }) => score === 2;
    const omitting = () => blog.connect({ omit: { post: { score: true } } });

    it('hides no column of a loaded record from a predicate', async () => {
      expect(await ask(omitting(), isSecret, `{ ${LOADS} }`)).toEqual({
        data: { one: 1, two: null },
        errors: ['NOT_FOUND'],
      });
    });

    it('makes a query too partial for a predicate, unless the query undoes it', async () => {
      for (const client of [omitting(), omitting().$extends({})]) {
        expect(await ask(client, isSecret, '{ scoped { id } whole { id } }')).toEqual({
          data: { scoped: null, whole: [{ id: 1 }] },
          errors: [expect.stringMatching(/rule 2 .* may not select every column/)],
        });
      }
    });
  });

  describe('a lock', () => {
    const lock = (tx, id) => source(prisma).find([{ id }], { tx }, { lock: true });
    const TRY = {
      postgres: (id) => `select id from posts where id = ${id} for update nowait`,
      mysql: (id) => `select id from posts where id = ${id} for update nowait`,
      sqlite: (id) => `update posts set id = id where id = ${id} returning id`,
    };

    it('keeps others from the row until the transaction ends', async () => {
      const other = blog.connect();
      const take = (id) => other.$queryRawUnsafe(TRY[engine.dialect](id));
      await prisma.$transaction(async (tx) => {
        expect(await lock(tx, 3)).toMatchObject([{ id: 3 }]);
        await expect(take(3)).rejects.toThrow(/lock|timed out/i);
        if (engine.dialect !== 'sqlite') expect(await take(4)).toHaveLength(1);
      });
      expect(await blog.connect().$queryRawUnsafe(TRY[engine.dialect](3))).toHaveLength(1);
    });

    it.runIf(engine.dialect !== 'sqlite')('gives the latest row, or fails', async () => {
      const changeAndLock = (score, options) =>
        prisma.$transaction(async (tx) => {
          await tx.post.count();
          await prisma.post.update({ where: { id: 5 }, data: { score } });
          return lock(tx, 5);
        }, options);
      expect(await changeAndLock(55, { isolationLevel: 'ReadCommitted' })).toMatchObject([
        { score: 55 },
      ]);
      await expect(changeAndLock(56, { isolationLevel: 'RepeatableRead' })).rejects.toThrow(
        /has changed since|could not serialize|conflict/,
      );
    });

    it('uses the names that @map gives', async () => {
      await prisma.book.create({ data: { id: 1, room: 'a', shelfNumber: 2 } });
      const books = prismaSource(({ tx }) => tx, { model: 'Book', schema: prisma });
      const keys = [2, 3].map((shelfNumber) => ({ room: 'a', shelfNumber }));
      expect(books.cannotTransact).toBeUndefined();
      expect(
        await prisma.$transaction((tx) => books.find(keys, { tx }, { lock: true })),
      ).toMatchObject([{ id: 1 }]);
    });

    it.runIf(engine.dialect === 'postgres')("is taken in the adapter's schema", async () => {
      await prisma.$executeRawUnsafe('create schema other');
      await prisma.$executeRawUnsafe('create table other.covers as select 7 as id, 1 as "bookId"');
      const covers = prismaSource(({ tx }) => tx, { model: 'Cover', schema: prisma });
      const find = (tx) => covers.find([{ id: 7 }], { tx }, { lock: true });
      expect(await blog.connect({}, { schema: 'other' }).$transaction(find)).toHaveLength(1);
    });
  });
});
