import { typeormSource } from 'graphql-cancan/typeorm';
import { EntitySchema } from 'typeorm';
import { BLOG } from '../../adapters/support/abilities.js';
import { createBlog, linkedPosts } from '../../adapters/support/blog.js';
import { openDataSource } from './open.js';

const TYPES = {
  postgres: { time: 'timestamptz', token: 'uuid', status: 'enum' },
  mysql: { time: 'datetime', token: 'char', status: 'enum' },
  sqlite: { time: 'datetime', token: 'uuid', status: 'simple-enum' },
};

function entities(dialect) {
  const types = TYPES[dialect];
  const id = { type: Number, primary: true };
  const [integer, text, flag] = [Number, String, Boolean].map((type) => ({ type }));
  const toOne = (target, name) => ({ type: 'many-to-one', target, joinColumn: { name } });
  const toMany = (target, inverseSide) => ({ type: 'one-to-many', target, inverseSide });
  const entity = (name, tableName, columns, relations) =>
    new EntitySchema({ name, tableName, columns: { id, ...columns }, relations });
  return [
    entity(
      'Person',
      'people',
      { name: text, teamId: integer, managerId: integer, active: flag },
      { manager: toOne('Person', 'managerId'), posts: toMany('Post', 'author') },
    ),
    entity(
      'Post',
      'posts',
      {
        authorId: integer,
        title: text,
        score: integer,
        rating: { type: 'double precision' },
        price: { type: 'decimal', precision: 8, scale: 2 },
        views: { type: 'bigint' },
        published: flag,
        publishedAt: { type: types.time, ...(dialect === 'mysql' && { precision: 6 }) },
        token: { type: types.token, ...(dialect === 'mysql' && { length: 36 }) },
        status: { type: types.status, enum: ['draft', 'live'] },
      },
      {
        author: toOne('Person', 'authorId'),
        tags: toMany('Tag', 'post'),
        postLabels: toMany('PostLabel', 'post'),
        labels: {
          type: 'many-to-many',
          target: 'Label',
          joinTable: {
            name: 'postLabels',
            joinColumn: { name: 'postId' },
            inverseJoinColumn: { name: 'labelId' },
          },
        },
      },
    ),
    entity(
      'Tag',
      'tags',
      { postId: integer, name: text, weight: integer },
      { post: toOne('Post', 'postId') },
    ),
    entity('Label', 'labels', { name: text }),
    entity(
      'PostLabel',
      'postLabels',
      { postId: integer, labelId: integer },
      { post: toOne('Post', 'postId'), label: toOne('Label', 'labelId') },
    ),
  ];
}

/** The blog has integers that sql.js would round. */
function readExactIntegers(database) {
  const prepare = database.prepare.bind(database);
  const exact = (value) =>
    typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
  database.prepare = (text) => {
    const statement = prepare(text);
    statement.getAsObject = () => {
      const row = statement.get(null, { useBigInt: true });
      return Object.fromEntries(
        statement.getColumnNames().map((name, at) => [name, exact(row[at])]),
      );
    };
    return statement;
  };
}

export async function openTypeormBlog(engine, options) {
  const { dialect } = engine;
  // As TypeORM writes them.
  const encodeTime = (time) => time.replace('T', ' ').slice(0, -1);
  const database = await openDataSource(engine, { entities: entities(dialect), ...options }, (db) =>
    createBlog(db, dialect, dialect === 'sqlite' ? { encodeTime } : {}),
  );
  const { dataSource } = database;
  if (dialect === 'sqlite') readExactIntegers(dataSource.driver.databaseConnection);
  await dataSource.queryResultCache?.synchronize();
  const source = typeormSource(dataSource, { entity: 'Post' });
  const repository = dataSource.getRepository('Post');
  const everyPost = () => repository.createQueryBuilder('post');
  const byId = () => everyPost().orderBy('post.id');
  const names = { people: 'Person', postLabels: 'PostLabel' };
  return {
    ...database,
    source,
    repository,
    everyPost,
    model: BLOG,
    find: {
      all: byId,
      firstFive: () => byId().limit(5),
      middle: () => byId().offset(1).limit(4),
      either: () => byId().where('post.id < 20 or post.id > 30'),
      idsOnly: () => byId().select('post.id'),
      one: (id) => everyPost().where({ id }),
      byStatus: () => everyPost().orderBy('post.status'),
    },
    posts: await linkedPosts((table) => dataSource.manager.find(names[table] ?? table)),
    select: async (ability) =>
      everyPost()
        .where(source.accessibleBy(ability, 'read', 'Post'))
        .getMany(),
  };
}
