export * from './ability/index.js';
export { applyCanCan } from './guard/apply.js';
export { addDebugExtensions } from './guard/debug-extensions.js';
export type { Decision } from './guard/decision.js';
export type { Denial } from './guard/denial.js';
export type { CanCanOptions, Loader } from './guard/options.js';
export { verifyCanCan } from './guard/verify.js';
export { withRecords } from './guard/with-records.js';
export { canCanTypeDefs } from './plan/type-defs.js';
