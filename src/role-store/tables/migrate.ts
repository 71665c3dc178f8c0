import { sql, type CreateTableBuilder } from 'kysely';
import { fail } from '../../support/values.js';
import { MAX_KEY_BYTES } from './limits.js';
import { insertRows } from './statements.js';
import type { Connection } from './tables.js';

// A step is never changed once released. Each statement must be safe to repeat: MySQL commits
// every one by itself, so a run that was cut short, or races with another, starts the step again.
const STEPS = [createTables];

// Any number will do, if every release uses the same.
const POSTGRES_LOCK = 0x63616e63;

export async function migrate(connection: Connection): Promise<void> {
  const { db, dialect } = connection;
  if (dialect === 'mysql' && db.isTransaction) {
    fail('Call migrate() outside a transaction: MySQL would commit it.');
  }
  // Even `create table if not exists` needs a right that a server's own user may lack.
  const current = await peekVersion(connection);
  assertNotNewer(current);
  if (current === STEPS.length) return;
  await (dialect === 'postgres' && !db.isTransaction
    ? db.transaction().execute((transaction) => upgrade({ db: transaction, dialect }))
    : upgrade(connection));
}

/** 0 if it cannot be read. Unless the table was merely missing, `upgrade` meets the same error. */
async function peekVersion(connection: Connection): Promise<number> {
  const { db, dialect } = connection;
  // In PostgreSQL a failed statement spoils its transaction.
  const isFragile = dialect === 'postgres' && db.isTransaction;
  if (isFragile) await sql`savepoint cancan_version`.execute(db);
  const version = await readVersion(connection).catch(async () => {
    if (isFragile) await sql`rollback to savepoint cancan_version`.execute(db);
    return 0;
  });
  if (isFragile) await sql`release savepoint cancan_version`.execute(db);
  return version;
}

async function readVersion({ db }: Connection): Promise<number> {
  const applied = await db.selectFrom('cancan_versions').select('version').execute();
  return Math.max(0, ...applied.map(({ version }) => Number(version)));
}

async function upgrade(connection: Connection): Promise<void> {
  const { db, dialect } = connection;
  // Its `if not exists` is not safe against a concurrent `create`.
  if (dialect === 'postgres')
    await sql`select pg_advisory_xact_lock(${sql.lit(POSTGRES_LOCK)})`.execute(db);

  await db.schema
    .createTable('cancan_versions')
    .ifNotExists()
    .addColumn('version', 'integer', (column) => column.primaryKey())
    .execute();
  const current = await readVersion(connection);
  assertNotNewer(current);
  for (const [index, step] of STEPS.entries()) {
    if (index < current) continue;
    await step(connection);
    await insertRows(connection, 'cancan_versions', ['version'], [{ version: index + 1 }]);
  }
}

/** Newer tables may hold limits that this release would not see. */
export function assertNotNewer(version: number): void {
  if (version > STEPS.length) {
    fail(`The role store's tables are at version ${version}. Upgrade graphql-cancan.`);
  }
}

async function createTables({ db, dialect }: Connection): Promise<void> {
  // MySQL's text ignores letter case and trailing spaces: "Admin " would be "admin".
  const key = sql.raw(dialect === 'mysql' ? `varbinary(${MAX_KEY_BYTES})` : 'text');
  const longText = dialect === 'mysql' ? 'blob' : 'text';

  const create = async (
    table: string,
    columns: Record<string, Parameters<CreateTableBuilder<string>['addColumn']>[1]>,
    primaryKey: string[],
    more = (builder: CreateTableBuilder<string, string>) => builder,
  ): Promise<void> => {
    let builder: CreateTableBuilder<string, string> = db.schema.createTable(table).ifNotExists();
    for (const [name, type] of Object.entries(columns)) {
      builder = builder.addColumn(name, type, (column) => column.notNull());
      if (name !== 'role_id' && name !== 'group_id') continue;
      builder = builder.addForeignKeyConstraint(
        `${table}_${name}`,
        [name],
        'cancan_roles',
        ['id'],
        (constraint) => constraint.onDelete('cascade'),
      );
    }
    await more(builder.addPrimaryKeyConstraint(`${table}_key`, primaryKey)).execute();
  };

  await create(
    'cancan_roles',
    { id: key, name: key, kind: key, rank: 'integer' },
    ['id'],
    (table) => table.addUniqueConstraint('cancan_roles_name', ['name']),
  );
  await create('cancan_rules', { role_id: key, id: key, rule: longText }, ['role_id', 'id']);
  await create('cancan_members', { role_id: key, group_id: key }, ['role_id', 'group_id']);
  await create('cancan_assignments', { user_id: key, role_id: key }, ['user_id', 'role_id']);
}
