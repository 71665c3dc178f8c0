import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { paths } = JSON.parse(readFileSync(here('tsconfig.json'), 'utf8')).compilerOptions;

export default defineConfig({
  resolve: {
    alias: [
      ...Object.entries(paths).map(([entry, [file]]) => ({
        find: new RegExp(`^${entry}$`),
        replacement: here(file),
      })),
      // Vite would pick graphql's ES build while Node gives dependencies the CommonJS one.
      { find: /^graphql$/, replacement: here('node_modules/graphql/index.js') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/integration/**', '**/node_modules/**'],
    // Vitest would leave one core idle.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
