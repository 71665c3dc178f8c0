import { configure } from '../servers/configure.js';

export default configure(import.meta.url, 'index.mjs', {
  dir: '../..',
  include: [
    'integration/latest/*.test.ts',
    'integration/servers/{yoga,subgraph}.test.ts',
    '{guard,plan,reach/visible}/**/*.test.ts',
  ],
  // The root installs it, so Node would give it the root's graphql.
  server: { deps: { inline: [/@pothos/] } },
});
