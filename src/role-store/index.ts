export { defineFilter } from './rules/filters.js';
export type { LintFinding } from './rules/lint.js';
export type { StoredRule } from './rules/stored-rule.js';
export type { UserAccess } from './tables/access.js';
export type { StoredRole } from './tables/listing.js';
export { roleStore, type RoleStore, type RoleStoreOptions } from './role-store.js';
