import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const { paths } = JSON.parse(readFileSync(here('tsconfig.json'), 'utf8')).compilerOptions;
const project = (name, folders, options) => ({
  extends: true,
  test: { name, include: [`test/${folders}/**/*.test.ts`], ...options },
});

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
    projects: [
      // These share their modules, since importing would take longer than the tests do.
      project('core', '{ability,plan,guard}', { isolate: false }),
      project('databases', '{adapters,role-store}'),
      project('rest', '*', {
        exclude: [
          'test/{ability,plan,guard,adapters,role-store,integration}/**',
          '**/node_modules/**',
        ],
      }),
    ],
    // Vitest would leave one core idle.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
