import { configure } from '../servers/configure.js';

export default configure(import.meta.url, 'index.mjs', {
  dir: '../..',
  include: [
    'integration/latest/*.test.ts',
    'integration/servers/{yoga,subgraph}.test.ts',
    '{guard,plan,reach/visible}/**/*.test.ts',
  ],
  // The root installs these, so Node would give them the root's graphql.
  server: { deps: { inline: [/@pothos/, /(?<!latest\/node_modules\/)@graphql-tools\/executor/] } },
});
