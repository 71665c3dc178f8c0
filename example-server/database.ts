import { readFile } from 'node:fs/promises';
import { CamelCasePlugin, Kysely, PostgresDialect, sql, type Generated } from 'kysely';
import pg from 'pg';
import { pgliteDialect } from './pglite-dialect.js';
import type { Company, Employee, JobPosting, NewApplicant } from './records.js';

export type Database = Kysely<{
  companies: Company;
  employees: Employee;
  jobPostings: JobPosting;
  applicants: NewApplicant & { id: Generated<string>; hired: Generated<boolean> };
}>;

/** The PostgreSQL server at `url`, or without one an embedded PostgreSQL that lives in memory. */
export async function openDatabase(url?: string): Promise<Database> {
  const dialect = url ? new PostgresDialect({ pool: openPool(url) }) : pgliteDialect();
  const db: Database = new Kysely({ dialect, plugins: [new CamelCasePlugin()] });
  const seed = await readFile(new URL('seed.sql', import.meta.url), 'utf8');
  for (const statement of seed.split(';')) await sql.raw(statement).execute(db);
  return db;
}

/** A lost connection fails its own query. With no listener, it would end the process too. */
function openPool(connectionString: string): pg.Pool {
  const report = ({ message }: Error): void => {
    console.error(`PostgreSQL: ${message}`);
  };
  return new pg.Pool({ connectionString })
    .on('error', report)
    .on('connect', (client) => client.on('error', report));
}
