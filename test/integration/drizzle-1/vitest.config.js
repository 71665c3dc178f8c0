import { defineConfig } from 'vitest/config';
import root from '../../../vitest.config.js';

// Every file, the library's source included, gets this folder's Drizzle.
export default defineConfig({
  resolve: { ...root.resolve, dedupe: ['drizzle-orm', 'vitest'] },
  test: {
    dir: '../..',
    include: ['integration/drizzle-1/*.test.ts', 'adapters/{drizzle*,column-types}.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
