import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { MapperKind, mapSchema } from '@graphql-tools/utils';
import { buildSync } from 'esbuild';
import { buildSchema } from 'graphql';
import { applyCanCan, canCanTypeDefs } from './library.js';
import { interleave, printTable } from './measure.js';

const sdl = readFileSync('node_modules/@octokit/graphql-schema/schema.graphql', 'utf8');
const schema = buildSchema(sdl, { assumeValid: true });

const { copy, cancan } = await interleave(
  {
    copy: () => mapSchema(schema, { [MapperKind.OBJECT_FIELD]: (field) => ({ ...field }) }),
    cancan: () => applyCanCan(schema, { defaultAction: 'read' }),
  },
  { rounds: 31, roundMs: 100 },
);
printTable(`Start-up on GitHub's schema (${Object.keys(schema.getTypeMap()).length} types)`, [
  {
    '`mapSchema` copying fields, ms': copy.ms,
    '`applyCanCan`, ms': cancan.ms,
    ratio: cancan.ratio,
  },
]);

/** A filter for each table, as generators write them: each links to its neighbours, and four fields take it. */
function linkedTables(count, more) {
  const tables = Array.from(
    { length: count },
    (_, i) => `
    type T${i} @canCan(action: "read") { id: ID }
    input P${i} { title: String }
    input U${i} { id: ID! @canCan(loads: "T${i}"), title: String }
    input W${i} {
      AND: [W${i}!]
      secret: Int @canCan(action: "audit", subject: "T${i}")
      ${more(i)}
      next: W${(i + 1) % count}
      prev: W${(i + count - 1) % count}
    }
    extend type Query { ${['a', 'b', 'c', 'd'].map((name) => `${name}${i}(where: W${i}): [T${i}]`).join(' ')} }`,
  );
  const loaders = Object.fromEntries(tables.map((_, i) => [`T${i}`, () => []]));
  const linked = buildSchema(`${canCanTypeDefs} type Query { none: Int } ${tables.join('')}`);
  return () => applyCanCan(linked, { loaders });
}

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function megabytesKept(start) {
  collectGarbage();
  const before = process.memoryUsage().heapUsed;
  const kept = Array.from({ length: 5 }, start);
  collectGarbage();
  return (process.memoryUsage().heapUsed - before) / kept.length / 2 ** 20;
}

const rows = [];
for (const [filters, more] of Object.entries({
  guarded: () => '',
  'guarded, with loads and builds': (i) => `
    id: ID @canCan(loads: "T${i}")
    update: [U${i}!] @canCan(action: "update", builds: "T${i}", as: "changed")
    create: [P${i}!] @canCan(action: "create", builds: "T${i}")`,
})) {
  const [half, whole] = [200, 400].map((count) => linkedTables(count, more));
  const times = await interleave({ half, whole }, { rounds: 11 });
  const [halfKept, wholeKept] = [half, whole].map(megabytesKept);
  rows.push({
    filters,
    ms: times.whole.ms,
    'ratio to 200 tables': times.whole.ratio,
    'MB kept': wholeKept,
    'MB ratio': wholeKept / halfKept,
  });
}
printTable('Start-up on 400 tables whose filters link to each other', rows);

const [bundle] = buildSync({
  entryPoints: ['../dist/esm/ability/index.js'],
  bundle: true,
  minify: true,
  format: 'esm',
  write: false,
}).outputFiles;
console.log(
  `\nThe /ability entry, minified and gzipped: ${gzipSync(bundle.contents, { level: 9 }).length} bytes`,
);
