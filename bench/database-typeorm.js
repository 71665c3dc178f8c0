import pg from 'pg';
import { DataSource, EntitySchema } from 'typeorm';
import { typeormSource } from '../dist/esm/adapters/typeorm/index.js';

const id = { type: 'int', primary: true };
const [integer, text] = [{ type: 'int' }, { type: 'text' }];
const entities = [
  new EntitySchema({ name: 'Person', tableName: 'people', columns: { id, teamId: integer } }),
  new EntitySchema({
    name: 'Post',
    tableName: 'posts',
    columns: {
      id,
      title: text,
      body: text,
      authorId: integer,
      teamId: integer,
      archived: { type: 'boolean' },
    },
    relations: { author: { type: 'many-to-one', target: 'Person' } },
  }),
];

/** A source, and a query for every post, on the pool that the other contenders use. */
export async function openTypeorm(pool) {
  const driver = {
    ...pg,
    Pool: function () {
      return pool;
    },
  };
  const dataSource = new DataSource({ type: 'postgres', driver, entities });
  await dataSource.initialize();
  return {
    source: typeormSource(dataSource, { entity: 'Post' }),
    select: () => dataSource.createQueryBuilder('Post', 'post').orderBy('post.id'),
  };
}
