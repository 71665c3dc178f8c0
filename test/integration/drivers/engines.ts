import Database from 'better-sqlite3';
import { drizzle as overBetterSqlite } from 'drizzle-orm/better-sqlite3';
import { drizzle as overPostgresJs } from 'drizzle-orm/postgres-js';
import { Kysely, SqliteDialect } from 'kysely';
import { PostgresJSDialect } from 'kysely-postgres-js';
import postgres from 'postgres';
import { engines as rootEngines } from '../../support/databases.js';

const server = rootEngines.find(({ name }) => name === 'PostgreSQL');

function connect(dialect, plugins) {
  const queries = [];
  const log = ({ query }) => void queries.push(query);
  return { db: new Kysely({ dialect, plugins, log }), queries };
}

export const betterSqlite = {
  name: 'better-sqlite3',
  dialect: 'sqlite',
  drizzle: overBetterSqlite,
  async open({ plugins = [] } = {}) {
    const client = new Database(':memory:');
    const dialect = new SqliteDialect({ database: client });
    return { ...connect(dialect, plugins), client, close: () => client.close() };
  },
};

export const postgresJs = (name, options) => ({
  name,
  dialect: 'postgres',
  drizzle: overPostgresJs,
  async open({ plugins = [] } = {}) {
    const database = await server.open();
    // Drizzle changes how its client reads values, so Kysely has another.
    const [own, client] = [0, 1].map(() => postgres(database.url, { max: 1, ...options }));
    // Without fetch_types, its reserve() never resolves on a connection that has run nothing.
    await own`select 1`;
    const close = async () => {
      await Promise.all([own.end(), client.end()]);
      await database.close();
    };
    return { ...connect(new PostgresJSDialect({ postgres: own }), plugins), client, close };
  },
});

/** Like the root's engines. postgres.js needs the server that TEST_POSTGRES_URL names. */
export const engines = [betterSqlite, ...(server ? [postgresJs('postgres.js')] : [])];
