import { Ability } from '../ability/ability.js';
import type { OneOrMany, Vocabulary } from '../ability/vocabulary.js';
import { assertSettled, assertUser } from '../policies/inputs.js';
import { readPolicyOptions, type PolicyOptions } from '../policies/settings.js';
import { readKnownKeys } from '../support/read.js';
import { fail } from '../support/values.js';
import { readFilters, type Filter } from './rules/filters.js';
import { lintRules, type LintFinding } from './rules/lint.js';
import { storedRulesFor } from './rules/rules-for.js';
import type { StoredRule } from './rules/stored-rule.js';
import { accessOf, type UserAccess } from './tables/access.js';
import { readItems, readKey, readUserId } from './tables/limits.js';
import { describeHolder, type StoredRole } from './tables/listing.js';
import { migrate } from './tables/migrate.js';
import { readAll, readHeld } from './tables/reads.js';
import { connect, type AnyKysely } from './tables/tables.js';
import * as writes from './tables/writes.js';

type UserId = string | number | bigint;

/**
 * The options of `roleStore`.
 *
 * @example
 * roleStore(db, { filters: { onDay }, aliases: { modify: ['update', 'destroy'] } });
 */
export interface RoleStoreOptions<
  V extends Vocabulary = Vocabulary,
  User = unknown,
  Request = unknown,
> extends PolicyOptions<V> {
  /** The filters that stored rules may call, by name. */
  readonly filters?: Readonly<Record<string, Filter<User, Request>>>;
}

/**
 * Roles, groups and rules in a database. Each write is atomic, and counts from the next `load`.
 *
 * @example
 * await store.defineRole('editor');
 * await store.grant('editor', { effect: 'can', actions: 'update', subjects: 'Post' });
 * await store.assign(user.id, 'editor');
 */
export interface RoleStore<V extends Vocabulary = Vocabulary, User = unknown, Request = unknown> {
  /** Creates or upgrades the tables. Safe to run at every start, on several servers at once. */
  readonly migrate: () => Promise<void>;
  /** Creates a role unless it exists. A higher `rank` (default 0) outranks a lower. */
  readonly defineRole: (name: string, options?: { readonly rank?: number }) => Promise<void>;
  /** The same for a group, whose rules go to every role in it. */
  readonly defineGroup: (name: string, options?: { readonly rank?: number }) => Promise<void>;
  /** Removes a role or group, with its rules, memberships and assignments. */
  readonly remove: (name: string) => Promise<void>;
  readonly addToGroup: (group: string, roles: OneOrMany<string>) => Promise<void>;
  readonly removeFromGroup: (group: string, roles: OneOrMany<string>) => Promise<void>;
  /** Adds rules to a role or group. Granting one again replaces its `reason` and `data`. */
  readonly grant: (name: string, rules: OneOrMany<StoredRule<V>>) => Promise<void>;
  /** Takes rules away, each given as it was granted or by its id. Throws if one is not there. */
  readonly revoke: (name: string, rules: OneOrMany<StoredRule<V> | string>) => Promise<void>;
  readonly assign: (userId: UserId, roles: OneOrMany<string>) => Promise<void>;
  readonly withdraw: (userId: UserId, roles: OneOrMany<string>) => Promise<void>;
  /** The ability and roles of `user.id`, or of a guest (`null`), in one query. */
  readonly load: (
    user: User,
    options?: { readonly temporaryRoles?: OneOrMany<string>; readonly request?: Request },
  ) => Promise<UserAccess<V>>;
  /** Every role and group, by name. */
  readonly list: () => Promise<StoredRole[]>;
  /** The rules that cannot be loaded, and those that change no answer. */
  readonly lint: () => Promise<LintFinding[]>;
}

/**
 * Opens the role store in a PostgreSQL, MySQL, MariaDB or SQLite database, or in a transaction.
 *
 * @example
 * const store = roleStore(db);
 * await store.migrate();
 * const { ability } = await store.load(user);
 */
export function roleStore<V extends Vocabulary = Vocabulary, User = unknown, Request = unknown>(
  db: AnyKysely,
  options: RoleStoreOptions<NoInfer<V>, User, Request> = {},
): RoleStore<V, User, Request> {
  const settings = readPolicyOptions(options, ['filters']);
  const filters = readFilters(options.filters ?? {});
  const connection = connect(db);

  return Object.freeze<RoleStore<V, User, Request>>({
    migrate: () => migrate(connection),
    defineRole: (name, details = {}) => writes.define(connection, 'role', name, details),
    defineGroup: (name, details = {}) => writes.define(connection, 'group', name, details),
    remove: (name) => writes.remove(connection, name),
    addToGroup: (group, roles) => writes.addToGroup(connection, group, roles),
    removeFromGroup: (group, roles) => writes.removeFromGroup(connection, group, roles),
    grant: (name, rules) => writes.grant(connection, filters, name, rules),
    revoke: (name, rules) => writes.revoke(connection, name, rules),
    assign: (userId, roles) => writes.assign(connection, userId, roles),
    withdraw: (userId, roles) => writes.withdraw(connection, userId, roles),
    list: async () => (await readAll(connection)).map(describeHolder),
    lint: async () => lintRules(await readAll(connection), filters, settings),

    async load(user: unknown, details = {}) {
      const { temporaryRoles = [], request } = readKnownKeys(details, 'options', [
        'temporaryRoles',
        'request',
      ]);
      assertUser(user);
      assertSettled(request, 'The request data');
      const temporary = readItems(temporaryRoles, 'temporaryRoles', readKey);
      const userId = user ? readUserId(user.id, 'user.id') : undefined;
      const holders = await readHeld(connection, userId, temporary);
      const rules = storedRulesFor(holders, filters, { user, request });
      const access = accessOf(holders, new Ability<V>({ ...settings, rules }));
      // A misspelt "suspended" must not pass for no restriction.
      const unknown = temporary.find((name) => !access.hasRole(name));
      return unknown === undefined ? access : fail(`There is no role "${unknown}".`);
    },
  });
}
