import { build } from 'esbuild';
import { expect, it } from 'vitest';

it('graphql-cancan/policies imports no package, so it loads without Kysely', async () => {
  const { metafile } = await build({
    entryPoints: [new URL('../../src/policies/index.ts', import.meta.url).pathname],
    bundle: true,
    write: false,
    metafile: true,
    platform: 'neutral',
  });
  const folders = Object.keys(metafile.inputs).map((file) => file.split('/', 2).join('/'));
  expect([...new Set(folders)].sort()).toEqual(['src/ability', 'src/policies', 'src/support']);
});
