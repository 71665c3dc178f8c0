import { kyselySource } from 'graphql-cancan/kysely';
import { sql } from 'kysely';
import { createBlog, linkedPosts } from './blog.js';

const postRelations = {
  author: {
    table: 'people',
    from: 'authorId',
    to: 'id',
    get relations() {
      return personRelations;
    },
  },
  tags: { table: 'tags', from: 'id', to: 'postId', many: true },
  labels: {
    table: 'labels',
    from: 'id',
    to: 'id',
    through: { table: 'postLabels', from: 'postId', to: 'labelId' },
  },
  postLabels: {
    table: 'postLabels',
    from: 'id',
    to: 'postId',
    many: true,
    relations: { label: { table: 'labels', from: 'labelId', to: 'id' } },
  },
};

const personRelations = {
  manager: {
    table: 'people',
    from: 'managerId',
    to: 'id',
    get relations() {
      return personRelations;
    },
  },
  posts: { table: 'posts', from: 'id', to: 'authorId', many: true, relations: postRelations },
};

export const postsSource = (db) => kyselySource(db, { table: 'posts', relations: postRelations });

export async function openKyselyBlog(engine, options) {
  const database = await engine.open(options);
  const { db } = database;
  await createBlog(db, engine.dialect);
  const source = postsSource(db);
  const everyPost = () => db.selectFrom('posts').selectAll();
  return {
    ...database,
    source,
    everyPost,
    find: {
      all: () => everyPost().orderBy('id'),
      firstFive: () => everyPost().orderBy('id').limit(5),
      middle: () => everyPost().orderBy('id').offset(1).limit(4),
      either: () =>
        everyPost()
          .where(sql`id < 20 or id > 30`)
          .orderBy('id'),
      idsOnly: () => db.selectFrom('posts').select('id').orderBy('id'),
      one: (id) => everyPost().where('id', '=', id),
      byStatus: () => everyPost().orderBy('status'),
    },
    posts: await linkedPosts((table) => db.selectFrom(table).selectAll().execute()),
    select: async (ability) =>
      everyPost()
        .where(await source.accessibleBy(ability, 'read', 'Post'))
        .execute(),
  };
}
