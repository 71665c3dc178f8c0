// Every entry point loads both ways, with the same names.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const { exports } = require('graphql-cancan/package.json');

for (const [path, target] of Object.entries(exports)) {
  const entry = `graphql-cancan${path.slice(1)}`;
  if (typeof target === 'string') {
    require.resolve(entry);
    continue;
  }
  const names = Object.keys(await import(entry));
  assert.ok(names.length > 0, `${entry} exports nothing`);
  assert.deepEqual(Object.keys(require(entry)).sort(), names, entry);
}
