import { PGlite } from '@electric-sql/pglite';
import {
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  type DatabaseConnection,
  type Dialect,
} from 'kysely';

function unsupported(): never {
  throw new Error('The embedded database runs single queries only. Set DATABASE_URL.');
}

/** Connects Kysely to PGlite. Nothing here concerns authorization. */
export function pgliteDialect(): Dialect {
  const client = new PGlite();
  const connection: DatabaseConnection = {
    executeQuery: ({ sql, parameters }) => client.query(sql, [...parameters]),
    streamQuery: unsupported,
  };
  return {
    createAdapter: () => new PostgresAdapter(),
    createIntrospector: (db) => new PostgresIntrospector(db),
    createQueryCompiler: () => new PostgresQueryCompiler(),
    createDriver: () => ({
      init: () => client.waitReady,
      acquireConnection: () => Promise.resolve(connection),
      releaseConnection: () => Promise.resolve(),
      beginTransaction: unsupported,
      commitTransaction: unsupported,
      rollbackTransaction: unsupported,
      destroy: () => client.close(),
    }),
  };
}
