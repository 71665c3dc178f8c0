export { CanCan, type CanCanArguments } from './decorators/can-can.js';
export { Built, CurrentAbility, Loaded } from './decorators/parameters.js';
export { CanCanModule, type CanCanAsyncOptions } from './module.js';
