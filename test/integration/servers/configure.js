import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import root from '../../../vitest.config.js';

/**
 * A Vitest configuration under which every file, the library's source included, gets the packages
 * of the folder at `url`. `graphqlEntry` is the file that Node gives the servers for `graphql`.
 */
export function configure(url, graphqlEntry, test) {
  const here = (path) => fileURLToPath(new URL(path, url));
  const { devDependencies } = JSON.parse(readFileSync(here('package.json'), 'utf8'));
  return {
    resolve: {
      dedupe: Object.keys(devDependencies),
      alias: [
        { find: /^graphql$/, replacement: here(`node_modules/graphql/${graphqlEntry}`) },
        ...root.resolve.alias,
      ],
    },
    test: { testTimeout: 120_000, hookTimeout: 120_000, ...test },
  };
}
