// Compiles consumer.ts against the declarations that we publish, and this folder's Drizzle.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { cpSync } from 'node:fs';

const target = 'node_modules/graphql-cancan';
const tsc = (...flags) =>
  execFileSync(
    process.execPath,
    [createRequire(import.meta.url).resolve('typescript/bin/tsc'), ...flags],
    {
      stdio: 'inherit',
    },
  );

tsc(
  '-p',
  '../../../tsconfig.build.json',
  '--emitDeclarationOnly',
  '--noCheck',
  '--outDir',
  `${target}/dist/esm`,
);
cpSync('../../../package.json', `${target}/package.json`);
tsc(
  '--ignoreConfig',
  '--noEmit',
  '--strict',
  '--skipLibCheck',
  '--module',
  'nodenext',
  '--types',
  'node',
  'consumer.ts',
);
