import type { DataSource, EntityManager, EntityMetadata } from 'typeorm';
import { isObject, kindOf } from '../../support/values.js';
import type { Dialect } from '../sql/writer.js';

/** TypeORM's own mark, which holds across its copies and versions. */
export function isA(name: string, value: unknown): boolean {
  return isObject(value) && value['@instanceof'] === Symbol.for(name);
}

export function managerOf(db: unknown): EntityManager {
  if (isA('DataSource', db)) return (db as DataSource).manager;
  if (isA('EntityManager', db) || isA('SqljsEntityManager', db)) return db as EntityManager;
  throw new TypeError(
    `typeormSource needs a DataSource, an EntityManager or a function that gives one, but got ${kindOf(db)}.`,
  );
}

/** Of a manager, a builder or metadata. TypeORM 0.3 has only the older name. */
export function dataSourceOf(owner: object): DataSource {
  return (Reflect.get(owner, 'dataSource') ?? Reflect.get(owner, 'connection')) as DataSource;
}

export function dialectOf(metadata: EntityMetadata): Dialect {
  const type: string = dataSourceOf(metadata).options.type;
  if (type === 'postgres') return 'postgres';
  if (type === 'mysql' || type === 'mariadb') return 'mysql';
  if (['better-sqlite3', 'sqlite', 'sqljs'].includes(type)) return 'sqlite';
  throw new TypeError(
    `typeormSource works with PostgreSQL, MySQL, MariaDB and SQLite only, not with "${type}".`,
  );
}
