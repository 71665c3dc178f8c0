import { fileURLToPath } from 'node:url';
import root from '../../../vitest.config.js';

export default {
  resolve: {
    // Each finds its driver only from here.
    dedupe: ['drizzle-orm', 'kysely'],
    alias: [
      // The root's tests of column types run on these drivers in place of its own.
      {
        find: /^\.\.\/support\/databases\.js$/,
        replacement: fileURLToPath(new URL('engines.ts', import.meta.url)),
      },
      ...root.resolve.alias,
    ],
  },
  test: {
    dir: '../..',
    include: ['integration/drivers/*.test.ts', 'adapters/column-types.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
};
