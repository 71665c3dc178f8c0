import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import root from '../../../vitest.config.js';

/** Every test runs on each version, which the library's source gets too. */
const project = (name, folder) => ({
  resolve: {
    alias: [
      {
        find: /^typeorm$/,
        replacement: fileURLToPath(new URL(`node_modules/${folder}/index.mjs`, import.meta.url)),
      },
      ...root.resolve.alias,
    ],
  },
  test: { name, include: ['*.test.ts'], testTimeout: 240_000, hookTimeout: 120_000 },
});

export default defineConfig({
  test: { projects: [project('v1', 'typeorm'), project('v0.3', 'typeorm-0.3')] },
});
