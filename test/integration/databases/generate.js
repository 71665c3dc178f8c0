import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const schema = readFileSync('schema.prisma', 'utf8');

const withoutLists = schema.replace(/^model Team \{[^}]*\}/m, '');

const POTHOS = `
generator pothos {
  provider = "prisma-pothos-types"
  output   = "./pothos.ts"
}`;

const variants = {
  postgres: schema,
  mysql: withoutLists
    .replace('"postgresql"', '"mysql"')
    .replace('@db.Timestamptz', '@db.DateTime')
    .replace('@db.Uuid', '@db.Char(36)'),
  sqlite:
    withoutLists.replace('"postgresql"', '"sqlite"').replace(/@db\.\w+(\(.*?\))?/g, '') + POTHOS,
};

for (const [dialect, text] of Object.entries(variants)) {
  const file = `generated/${dialect}/schema.prisma`;
  mkdirSync(`generated/${dialect}`, { recursive: true });
  writeFileSync(file, text);
  execFileSync('node_modules/.bin/prisma', ['generate', '--schema', file], {
    stdio: ['ignore', 'ignore', 'inherit'],
    env: {
      ...process.env,
      CHECKPOINT_DISABLE: '1',
      // Generating needs no schema engine. Naming any file keeps Prisma from downloading one.
      PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
    },
  });
}
