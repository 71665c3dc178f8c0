import { fail } from '../../support/values.js';
import type { HolderKind } from '../rules/holder.js';
import { readItems, readKey } from './limits.js';
import { textOf, type Connection } from './tables.js';

/** The id of a role or group, which must exist, and be of this kind if one is given. */
export async function findId(
  connection: Connection,
  given: unknown,
  kind?: HolderKind,
): Promise<string> {
  const name = readKey(given, 'name');
  return (await lookUp(connection, [name], kind))(name);
}

export async function findRoleIds(connection: Connection, roles: unknown): Promise<string[]> {
  const names = readItems(roles, 'roles', readKey);
  return names.length > 0 ? names.map(await lookUp(connection, names, 'role')) : [];
}

async function lookUp(
  { db }: Connection,
  names: readonly string[],
  kind: HolderKind | undefined,
): Promise<(name: string) => string> {
  const rows = await db
    .selectFrom('cancan_roles')
    .select(['id', 'name', 'kind'])
    .where('name', 'in', names)
    .execute();
  const byName = new Map(rows.map((row) => [textOf(row.name), row]));
  return (name) => {
    const row = byName.get(name) ?? fail(`There is no ${kind ?? 'role or group'} "${name}".`);
    const found = textOf(row.kind);
    if (kind && found !== kind) fail(`"${name}" is a ${found}, not a ${kind}.`);
    return textOf(row.id);
  };
}
