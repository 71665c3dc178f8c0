import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { MapperKind, mapSchema } from '@graphql-tools/utils';
import { buildSync } from 'esbuild';
import { buildSchema } from 'graphql';
import { applyCanCan } from './library.js';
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
