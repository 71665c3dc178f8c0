import type { Ability } from '../../ability/ability.js';
import { readName, readNames } from '../../ability/rule.js';
import type { Vocabulary } from '../../ability/vocabulary.js';
import type { Holder, HolderKind } from '../rules/holder.js';

/**
 * What one user held when `load` ran. Asking it runs no query.
 *
 * @example
 * const { ability, hasRole } = await store.load(user);
 */
export interface UserAccess<V extends Vocabulary = Vocabulary> {
  readonly ability: Ability<V>;
  /** Assigned and temporary roles, sorted. */
  readonly roles: readonly string[];
  readonly hasRole: (role: string) => boolean;
  readonly hasAnyRole: (roles: readonly string[]) => boolean;
  /** An empty list throws: everyone would have all of it. */
  readonly hasAllRoles: (roles: readonly string[]) => boolean;
  /** Whether the user has any role of the group. */
  readonly isInGroup: (group: string) => boolean;
}

export function accessOf<V extends Vocabulary>(
  holders: readonly Holder[],
  ability: Ability<V>,
): UserAccess<V> {
  const names = (kind: HolderKind): string[] =>
    holders.filter((holder) => holder.kind === kind).map(({ name }) => name);
  const [roles, groups] = [Object.freeze(names('role')), names('group')];
  const hasRole = (role: string): boolean => roles.includes(readName(role, 'role'));
  return Object.freeze<UserAccess<V>>({
    ability,
    roles,
    hasRole,
    hasAnyRole: (wanted) => readNames(wanted, 'roles').some(hasRole),
    hasAllRoles: (wanted) => readNames(wanted, 'roles').every(hasRole),
    isInGroup: (group) => groups.includes(readName(group, 'group')),
  });
}
