export * from './ability/index.js';
export { applyCanCan } from './guard/install/apply.js';
export { addDebugExtensions } from './guard/install/debug-extensions.js';
export type { Decision, Denial } from './guard/request/listeners.js';
export type { CanCanOptions, Loader } from './guard/request/options.js';
export { verifyCanCan } from './guard/install/verify.js';
export { withRecords } from './guard/inputs/with-records.js';
export { visibleSchema } from './reach/visible/visible-schema.js';
export { canCanTypeDefs } from './plan/type-defs.js';
