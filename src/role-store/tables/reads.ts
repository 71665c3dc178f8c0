import { readChoice } from '../../support/read.js';
import type { Holder } from '../rules/holder.js';
import { readRank } from './limits.js';
import { assertNotNewer } from './migrate.js';
import { textOf, type Connection } from './tables.js';

// No name or user id is empty, so this matches nothing and the query keeps one form.
const NOTHING = '';

/** A user's roles and their groups, with the rules. One query, so no write can show by half. */
export async function readHeld(
  { db }: Connection,
  userId: string | undefined,
  temporaryRoles: readonly string[],
): Promise<Holder[]> {
  const rows = await db
    .with('held', (query) =>
      query
        .selectFrom('cancan_assignments as a')
        .innerJoin('cancan_roles as r', 'r.id', 'a.role_id')
        .select('r.id')
        .where('a.user_id', '=', userId ?? NOTHING)
        .union(
          query
            .selectFrom('cancan_roles')
            .select('id')
            .where('kind', '=', 'role')
            .where('name', 'in', [NOTHING, ...temporaryRoles]),
        ),
    )
    .with('reached', (query) =>
      query
        .selectFrom('held')
        .select('id')
        .union(
          query
            .selectFrom('held')
            .innerJoin('cancan_members as m', 'm.role_id', 'held.id')
            .select('m.group_id as id'),
        ),
    )
    .selectFrom('reached')
    .innerJoin('cancan_roles as r', 'r.id', 'reached.id')
    .leftJoin('cancan_rules as u', 'u.role_id', 'r.id')
    .select(['r.name', 'r.kind', 'r.rank', 'u.id', 'u.rule'])
    .select((query) =>
      query
        .selectFrom('cancan_versions')
        .select(({ fn }) => fn.max('version').as('latest'))
        .as('version'),
    )
    .execute();
  assertNotNewer(Number(rows[0]?.version ?? 0));
  return toHolders(rows, []);
}

export async function readAll({ db }: Connection): Promise<Holder[]> {
  const rows = await db
    .selectFrom('cancan_roles as r')
    .leftJoin('cancan_rules as u', 'u.role_id', 'r.id')
    .select(['r.name', 'r.kind', 'r.rank', 'u.id', 'u.rule'])
    .execute();
  const members = await db
    .selectFrom('cancan_members as m')
    .innerJoin('cancan_roles as r', 'r.id', 'm.role_id')
    .innerJoin('cancan_roles as g', 'g.id', 'm.group_id')
    .select(['r.name as role', 'g.name as group'])
    .execute();
  return toHolders(rows, members);
}

type Row<Column extends string> = Readonly<Record<Column, unknown>>;

/** Sorted here, since each database has its own idea of the order of names. */
function toHolders(
  rows: readonly Row<'name' | 'kind' | 'rank' | 'id' | 'rule'>[],
  members: readonly Row<'role' | 'group'>[],
): Holder[] {
  const holders = new Map<
    string,
    Holder & { rules: Holder['rules'][number][]; groups: string[] }
  >();
  for (const row of rows) {
    const name = textOf(row.name);
    const kind = readChoice(textOf(row.kind), `The kind of "${name}"`, 'role', 'group');
    const rank = readRank(Number(row.rank));
    const holder = holders.get(name) ?? { name, kind, rank, groups: [], rules: [] };
    if (row.id !== null) holder.rules.push({ id: textOf(row.id), text: textOf(row.rule) });
    holders.set(name, holder);
  }
  for (const { role, group } of members) holders.get(textOf(role))?.groups.push(textOf(group));
  for (const { groups, rules } of holders.values()) {
    groups.sort();
    rules.sort((a, b) => (a.id < b.id ? -1 : 1));
  }
  return [...holders.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}
