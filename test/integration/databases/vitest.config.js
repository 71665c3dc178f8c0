import { defineConfig } from 'vitest/config';
import root from '../../../vitest.config.js';

export default defineConfig({
  resolve: root.resolve,
  test: {
    include: ['*.test.ts'],
    testTimeout: 240_000,
    hookTimeout: 120_000,
    // Node would give Pothos this package's graphql, and the library has the root's.
    server: { deps: { inline: [/@pothos/] } },
  },
});
