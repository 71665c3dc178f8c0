import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { importDirection } from './scripts/eslint-imports.js';

// Imports run one way, down this list.
const layers = [
  ['index.ts'],
  ['nestjs/', 'cli/', 'codegen/', 'testing/'],
  ['reach/'],
  ['role-store/'],
  ['adapters/kysely/', 'adapters/drizzle/', 'adapters/prisma/', 'adapters/typeorm/'],
  ['adapters/sql/'],
  ['adapters/filter/'],
  ['guard/install/'],
  ['guard/inputs/'],
  ['guard/results/'],
  ['guard/verdicts/'],
  ['guard/request/'],
  ['source/'],
  ['plan/'],
  ['policies/'],
  ['ability/'],
  ['support/'],
];

const refuseImports = (files, ...patterns) => ({
  files,
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ regex: '^graphql-cancan', message: 'Import the file itself.' }, ...patterns] },
    ],
  },
});

export default defineConfig(
  {
    ignores: [
      '**/dist',
      '**/generated',
      'coverage',
      'reports',
      '.stryker-tmp',
      'test/docs/extracted',
    ],
  },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.{js,cjs,mjs}'],
    languageOptions: {
      globals: Object.fromEntries(
        ['process', 'console', 'URL', 'fetch', 'performance', 'setTimeout', 'Buffer', 'btoa'].map(
          (name) => [name, 'readonly'],
        ),
      ),
    },
  },
  {
    files: ['src/**/*.ts', 'example-server/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { local: { rules: { 'import-direction': importDirection(layers) } } },
    rules: { 'local/import-direction': 'error' },
  },
  refuseImports(['src/**']),
  refuseImports(['src/adapters/**'], {
    regex: '/guard/',
    message: 'An adapter knows the guard only through src/source.',
  }),
  refuseImports(['src/{ability,support}/**'], {
    regex: '^[^.]',
    message: 'This folder runs anywhere: it has no dependencies.',
  }),
);
