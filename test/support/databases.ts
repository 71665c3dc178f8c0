import { randomUUID } from 'node:crypto';
import { PGlite } from '@electric-sql/pglite';
import { Kysely, MysqlDialect, PostgresDialect, SqliteDialect } from 'kysely';
import mysql from 'mysql2';
import pg from 'pg';
import initSqlJs from 'sql.js';

/**
 * The engines that tests can use: PGlite and SQLite always, and the servers that
 * TEST_POSTGRES_URL and TEST_MARIADB_URL name. `.ci/databases` starts both.
 *
 * `await engine.open({ plugins })` gives an empty database of its own:
 * - `db`, a Kysely instance, and `client`, the driver's own object;
 * - `queries`, every `{ sql, parameters }` that `db` has run;
 * - `url`, on a server;
 * - `close()`, which drops it.
 *
 * PGlite and SQLite have one connection, so a query waits for any open transaction.
 */
export const engines = [
  engine('PGlite', 'postgres', openPGlite),
  engine('SQLite', 'sqlite', openSqlite),
  ...(process.env.TEST_POSTGRES_URL ? [engine('PostgreSQL', 'postgres', openPostgres)] : []),
  ...(process.env.TEST_MARIADB_URL ? [engine('MariaDB', 'mysql', openMariadb)] : []),
];

function engine(name, dialect, connect) {
  return {
    name,
    dialect,
    async open({ plugins = [] } = {}) {
      const { kyselyDialect, client, url, close } = await connect();
      const queries = [];
      const log = ({ query }) => void queries.push(query);
      const db = new Kysely({ dialect: kyselyDialect, plugins, log });
      return { db, client, url, queries, close };
    },
  };
}

async function openPGlite() {
  const client = await PGlite.create();
  let free = Promise.resolve();
  const pool = {
    async connect() {
      const turn = free;
      let release;
      free = new Promise((resolve) => (release = resolve));
      await turn;
      return { release, query: (text, values) => queryPGlite(client, text, values) };
    },
    end: async () => undefined,
  };
  return { client, kyselyDialect: new PostgresDialect({ pool }), close: () => client.close() };
}

async function queryPGlite(client, text, values) {
  const { rows, affectedRows } = await client.query(text, values);
  return { rows, rowCount: affectedRows, command: text.trimStart().split(' ')[0].toUpperCase() };
}

async function openSqlite() {
  const client = new (await initSqlJs()).Database();
  const database = {
    close: () => undefined,
    prepare(text) {
      const statement = client.prepare(text);
      return {
        reader: statement.getColumnNames().length > 0,
        all: (values) => readAll(statement, values).map((row) => Object.fromEntries(row)),
        run(values) {
          readAll(statement, values);
          const changes = client.getRowsModified();
          const [[lastInsertRowid]] = client.exec('select last_insert_rowid()')[0].values;
          return { changes, lastInsertRowid };
        },
      };
    },
  };
  return { client, kyselyDialect: new SqliteDialect({ database }), close: () => client.close() };
}

/** Each row of a sql.js statement as `[name, value]` pairs. Large integers keep their digits. */
export function readAll(statement, values) {
  const exact = (value) =>
    typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
  try {
    statement.bind(values);
    const names = statement.getColumnNames();
    const rows = [];
    while (statement.step()) {
      const row = statement.get(null, { useBigInt: true });
      rows.push(names.map((name, index) => [name, exact(row[index])]));
    }
    return rows;
  } finally {
    statement.free();
  }
}

async function openPostgres() {
  const admin = new pg.Client(process.env.TEST_POSTGRES_URL);
  await admin.connect();
  const { name, url } = freshDatabase(process.env.TEST_POSTGRES_URL);
  await admin.query(`create database ${name}`);
  const client = new pg.Pool({ connectionString: url });
  const close = async () => {
    await client.end();
    await admin.query(`drop database ${name}`);
    await admin.end();
  };
  return { client, url, close, kyselyDialect: new PostgresDialect({ pool: client }) };
}

async function openMariadb() {
  const admin = mysql.createConnection(process.env.TEST_MARIADB_URL).promise();
  const { name, url } = freshDatabase(process.env.TEST_MARIADB_URL);
  await admin.query(`create database ${name}`);
  const client = mysql.createPool({ uri: url, supportBigNumbers: true, bigNumberStrings: true });
  const close = async () => {
    await client.promise().end();
    await admin.query(`drop database ${name}`);
    await admin.end();
  };
  return { client, url, close, kyselyDialect: new MysqlDialect({ pool: client }) };
}

function freshDatabase(serverUrl) {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  return { name, url: new URL(`/${name}`, serverUrl).href };
}
