import type { Kysely } from 'kysely';
import { dialectOf, type Tables as AnyTables } from '../../adapters/kysely/builder.js';
import type { Dialect } from '../../adapters/sql/writer.js';
import { isObject, reject } from '../../support/values.js';
import type { HolderKind } from '../rules/holder.js';

/**
 * Rows refer to a role by a random id, never by its name. So where foreign keys are off (SQLite's
 * default), what a removed role leaves behind cannot attach itself to a new role of the same name.
 */
export interface Tables {
  /** Some drivers read every integer as a bigint. */
  cancan_versions: { version: number | bigint };
  cancan_roles: { id: string; name: string; kind: HolderKind; rank: number };
  cancan_rules: { role_id: string; id: string; rule: string };
  cancan_members: { role_id: string; group_id: string };
  cancan_assignments: { user_id: string; role_id: string };
}

export interface Connection {
  readonly db: Kysely<Tables>;
  readonly dialect: Dialect;
}

/** A Kysely instance or transaction, whatever its tables. Naming them would cost a type parameter. */
export type AnyKysely = Pick<Kysely<unknown>, 'schema' | 'isTransaction'>;

export function connect(given: AnyKysely): Connection {
  if (!isObject(given) || !('selectFrom' in given)) reject('db', 'a Kysely instance', given);
  const db = given as Kysely<unknown>;
  const dialect = dialectOf((db as Kysely<AnyTables>).selectFrom('cancan_roles').selectAll());
  return { db: db as Kysely<Tables>, dialect };
}

/** MySQL's binary columns come back as bytes. */
export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (!ArrayBuffer.isView(value)) return reject('A column of the role store', 'text', value);
  const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
}
