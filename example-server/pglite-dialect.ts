import { PGlite } from '@electric-sql/pglite';
import {
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  type DatabaseConnection,
  type Dialect,
} from 'kysely';

/** Connects Kysely to PGlite. Nothing here concerns authorization. */
export function pgliteDialect(): Dialect {
  const client = new PGlite();
  const connection: DatabaseConnection = {
    executeQuery: ({ sql, parameters }) => client.query(sql, [...parameters]),
    streamQuery() {
      throw new Error('The embedded database cannot stream. Set DATABASE_URL.');
    },
  };
  const command = (sql: string) => async (): Promise<void> => {
    await client.exec(sql);
  };

  // There is one connection, so queries and transactions take turns.
  const queue: ((connection: DatabaseConnection) => void)[] = [];
  return {
    createAdapter: () => new PostgresAdapter(),
    createIntrospector: (db) => new PostgresIntrospector(db),
    createQueryCompiler: () => new PostgresQueryCompiler(),
    createDriver: () => ({
      init: () => client.waitReady,
      acquireConnection: () =>
        new Promise((resolve) => {
          if (queue.push(resolve) === 1) resolve(connection);
        }),
      releaseConnection() {
        queue.shift();
        queue[0]?.(connection);
        return Promise.resolve();
      },
      beginTransaction: command('begin'),
      commitTransaction: command('commit'),
      rollbackTransaction: command('rollback'),
      destroy: () => client.close(),
    }),
  };
}
