export { resourceRoute } from './http/resource-route.js';
export type { RouteScope } from './http/route-options.js';
export type { RolesBuilder } from './roles/builder.js';
export { defineRoles, type Roles } from './roles/define-roles.js';
export type { PolicyOptions } from './settings.js';
