import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// Imports run one way, down this list.
const layers = [
  ['cli', 'codegen', 'testing'],
  ['adapters'],
  ['guard'],
  ['plan'],
  ['policies'],
  ['ability'],
];

const importDirection = layers.flatMap((folders, index) =>
  folders.map((folder) => {
    const above = layers.slice(0, index).flat();
    const patterns = [{ regex: '^graphql-cancan', message: 'Import the file itself.' }];
    if (above.length > 0) {
      patterns.push({
        regex: `^(\\.\\./)+((${above.join('|')})/|index\\.js$)`,
        message: `src/${folder} may import only from the folders below it.`,
      });
    }
    if (folder === 'ability') {
      patterns.push({
        regex: '^[^.]',
        message: 'src/ability runs anywhere: it has no dependencies.',
      });
    }
    return {
      files: [`src/${folder}/**`],
      rules: { 'no-restricted-imports': ['error', { patterns }] },
    };
  }),
);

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
  importDirection,
);
