export { canCanMatchers } from './matchers.js';
export { runAs, subscribeAs } from './run-as.js';
