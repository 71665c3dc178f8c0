export { defineFilter } from '../../policies/stored/filters.js';
export type { LintFinding } from '../../policies/stored/lint.js';
export type { StoredRule } from '../../policies/stored/stored-rule.js';
export type { UserAccess } from './access.js';
export type { StoredRole } from './listing.js';
export { roleStore, type RoleStore, type RoleStoreOptions } from './role-store.js';
