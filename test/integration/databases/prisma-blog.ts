import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PrismaLibSql } from '@prisma/adapter-libsql';
import { PrismaMariaDb } from '@prisma/adapter-mariadb';
import { PrismaPg } from '@prisma/adapter-pg';
import { prismaSource, scopable } from 'graphql-cancan/prisma';
import { sql } from 'kysely';
import { BLOG } from '../../adapters/support/abilities.js';
import { createBlog, createTables, isMariadb, linkedPosts } from '../../adapters/support/blog.js';
import { engines } from '../../support/databases.js';

export const prismaEngines = engines.filter(({ name }) => name !== 'PGlite');

// Prisma has no comparison that overrides a collation.
const typesWith = (collation) => ({
  postgres: { status: '"Status"' },
  mysql: { text: `varchar(40) collate ${collation}`, uuid: `char(36) collate ${collation}` },
  sqlite: {
    text: 'text',
    price: 'decimal',
    time: 'datetime',
    encodeTime: (time) => time.replace('Z', '+00:00'),
  },
});

export async function openPrismaBlog(engine) {
  const { dialect } = engine;
  const database = await engine.open();
  await fill(database.db, dialect);
  const folder = mkdtempSync(join(tmpdir(), 'prisma-'));
  const { PrismaClient } = await import(`./generated/${dialect}/client/client.ts`);
  const file = join(folder, 'blog.db');
  if (dialect === 'sqlite') writeFileSync(file, database.client.export());
  const clients = [];
  /** Another client for the same database. */
  const connect = (options, adapterOptions) => {
    const adapter = adapterFor(dialect, database.url ?? `file:${file}`, adapterOptions);
    clients.push(new PrismaClient({ adapter, ...options }));
    return clients.at(-1);
  };
  const prisma = connect({ log: [{ emit: 'event', level: 'query' }] });
  const queries = [];
  prisma.$on('query', ({ query, params }) => queries.push({ sql: query, parameters: params }));

  const byId = (args) => scopable(prisma.post, { ...args, orderBy: { id: 'asc' } });
  const source = prismaSource(prisma, { model: 'Post', exactText: true, exactDates: true });
  const models = {
    people: 'person',
    posts: 'post',
    tags: 'tag',
    labels: 'label',
    postLabels: 'postLabel',
  };
  return {
    prisma,
    connect,
    source,
    queries,
    // With a model, the shared tests let it refuse to search a UUID.
    model: BLOG,
    everyPost: () => scopable(prisma.post),
    find: {
      all: () => byId(),
      firstFive: () => byId({ take: 5 }),
      middle: () => byId({ skip: 1, take: 4 }),
      either: () => byId({ where: { OR: [{ id: { lt: 20 } }, { id: { gt: 30 } }] } }),
      idsOnly: () => byId({ select: { id: true } }),
      one: (id) => scopable(prisma.post, { where: { id } }),
      byStatus: () => scopable(prisma.post, { orderBy: { status: 'asc' } }),
    },
    posts: await linkedPosts((table) => prisma[models[table]].findMany()),
    select: async (ability) =>
      prisma.post.findMany({ where: source.accessibleBy(ability, 'read', 'Post') }),
    async close() {
      await Promise.all(clients.map((client) => client.$disconnect()));
      await database.close();
      rmSync(folder, { recursive: true });
    },
  };
}

function adapterFor(dialect, url, options) {
  if (dialect === 'postgres') return new PrismaPg({ connectionString: url }, options);
  if (dialect === 'mysql') return new PrismaMariaDb(url, options);
  return new PrismaLibSql({ url, intMode: 'bigint' }, options);
}

async function fill(db, dialect) {
  if (dialect === 'postgres') await sql`create type "Status" as enum ('draft', 'live')`.execute(db);
  const exact = (await isMariadb(db, dialect)) ? 'utf8mb4_nopad_bin' : 'utf8mb4_0900_bin';
  const types = typesWith(exact)[dialect];
  await createBlog(db, dialect, types);
  const room = types.text ?? 'text';
  await createTables(db, {
    _LabelToPost: { A: 'integer', B: 'integer' },
    shelves: { room, number: 'integer', open: 'boolean' },
    books: { id: 'integer primary key', room, shelf_number: 'integer', notes: 'json' },
    covers: { id: 'integer primary key', bookId: 'integer' },
  });
  const pairs = db
    .selectFrom('postLabels')
    .innerJoin('labels', 'labels.id', 'labelId')
    .select(['labelId', 'postId'])
    .distinct();
  await db.insertInto('_LabelToPost').columns(['A', 'B']).expression(pairs).execute();
}
