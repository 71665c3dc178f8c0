import { readKnownKeys } from '../../support/read.js';
import { fail } from '../../support/values.js';
import { assertFilters } from '../rules/filter-problems.js';
import type { Filters } from '../rules/filters.js';
import type { HolderKind } from '../rules/holder.js';
import { identityOf, readStoredRule, ruleToText, type CheckedRule } from '../rules/stored-rule.js';
import { findId, findRoleIds } from './find-ids.js';
import { assertFits, MAX_RULE_BYTES, readItems, readKey, readRank, readUserId } from './limits.js';
import { insertRows, run } from './statements.js';
import { textOf, type Connection } from './tables.js';

// Each write checks its input, looks up ids, and then changes the database in one statement.
// That makes it atomic with no transaction of its own, and so usable inside the caller's.

export async function define(
  connection: Connection,
  kind: HolderKind,
  given: unknown,
  options: unknown,
): Promise<void> {
  const name = readKey(given, 'name');
  const fields = readKnownKeys(options, 'options', ['rank']);
  const rank = 'rank' in fields ? readRank(fields.rank) : undefined;
  const row = { id: crypto.randomUUID(), name, kind, rank: rank ?? 0 };
  await insertRows(connection, 'cancan_roles', ['name'], [row]);
  const id = await findId(connection, name, kind);
  if (id === row.id || rank === undefined) return;
  await run(
    connection,
    connection.db.updateTable('cancan_roles').set({ rank }).where('id', '=', id),
  );
}

export async function remove(connection: Connection, name: unknown): Promise<void> {
  const id = await findId(connection, name);
  await run(connection, connection.db.deleteFrom('cancan_roles').where('id', '=', id));
}

export async function grant(
  connection: Connection,
  filters: Filters,
  name: unknown,
  rules: unknown,
): Promise<void> {
  const checked = readItems(rules, 'rules', (given, place) => {
    const rule = readStoredRule(given, place);
    assertFilters(rule.json.filters, filters, place);
    assertFits(ruleToText(rule), MAX_RULE_BYTES, place);
    return rule;
  });
  const role_id = await findId(connection, name);
  const rows = await Promise.all(
    checked.map(async (rule) => ({ role_id, id: await idOf(rule), rule: ruleToText(rule) })),
  );
  await insertRows(connection, 'cancan_rules', ['role_id', 'id'], rows, 'rule');
}

export async function revoke(connection: Connection, name: string, rules: unknown): Promise<void> {
  const wanted = readItems(rules, 'rules', (given, place) =>
    typeof given === 'string' ? readKey(given, place) : readStoredRule(given, place),
  );
  const roleId = await findId(connection, name);
  if (wanted.length === 0) return;
  const ids = await Promise.all(
    wanted.map(async (rule) => (typeof rule === 'string' ? rule : idOf(rule))),
  );
  const { db } = connection;
  const found = await db
    .selectFrom('cancan_rules')
    .select('id')
    .where('role_id', '=', roleId)
    .where('id', 'in', ids)
    .execute();
  // A mistyped rule would otherwise stay granted, unnoticed.
  const granted = new Set(found.map(({ id }) => textOf(id)));
  const missing = ids.findIndex((id) => !granted.has(id));
  if (missing >= 0) fail(`rules[${missing}] is not a rule of "${name}". Nothing was revoked.`);
  await run(
    connection,
    db.deleteFrom('cancan_rules').where('role_id', '=', roleId).where('id', 'in', ids),
  );
}

export async function assign(connection: Connection, user: unknown, roles: unknown): Promise<void> {
  const user_id = readUserId(user, 'userId');
  const rows = (await findRoleIds(connection, roles)).map((role_id) => ({ user_id, role_id }));
  await insertRows(connection, 'cancan_assignments', ['user_id', 'role_id'], rows);
}

export async function withdraw(
  connection: Connection,
  user: unknown,
  roles: unknown,
): Promise<void> {
  const ofUser = connection.db
    .deleteFrom('cancan_assignments')
    .where('user_id', '=', readUserId(user, 'userId'));
  const ids = await findRoleIds(connection, roles);
  if (ids.length > 0) await run(connection, ofUser.where('role_id', 'in', ids));
}

export async function addToGroup(
  connection: Connection,
  group: unknown,
  roles: unknown,
): Promise<void> {
  const group_id = await findId(connection, group, 'group');
  const rows = (await findRoleIds(connection, roles)).map((role_id) => ({ role_id, group_id }));
  await insertRows(connection, 'cancan_members', ['role_id', 'group_id'], rows);
}

export async function removeFromGroup(
  connection: Connection,
  group: unknown,
  roles: unknown,
): Promise<void> {
  const ofGroup = connection.db
    .deleteFrom('cancan_members')
    .where('group_id', '=', await findId(connection, group, 'group'));
  const ids = await findRoleIds(connection, roles);
  if (ids.length > 0) await run(connection, ofGroup.where('role_id', 'in', ids));
}

/** Derived from what the rule means, so that the primary key refuses a second copy. */
async function idOf(rule: CheckedRule): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(identityOf(rule)));
  const bytes = new Uint8Array(digest, 0, 16);
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}
