// The built library, as users get it. `npm run bench` builds it first.
export * from '../dist/esm/index.js';
