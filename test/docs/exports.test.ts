// Whatever is exported is ours to keep, so the API reference pins the list.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { programOf } from '../support/typescript.js';
import { read, root } from './pages.js';

const { paths } = JSON.parse(read('tsconfig.json')).compilerOptions;
const fileOf = (entry) => join(root, paths[entry][0]);
const program = programOf(Object.keys(paths).map(fileOf));

function documented(entry) {
  const section = read('docs/api.md')
    .split('\n## ')
    .find((each) => each.startsWith(`\`${entry}\``));
  const names = [...section.matchAll(/^\| `((?:type )?\w+)/gm)].map(([, name]) => name);
  const [, included] = /Also exports all of `(.*?)`/.exec(section) ?? [];
  return included ? [...names, ...documented(included)] : names;
}

async function exported(entry) {
  const checker = program.getTypeChecker();
  const values = await import(fileOf(entry));
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(fileOf(entry))))
    .map(({ name }) => (name in values ? name : `type ${name}`));
}

it.each(Object.keys(paths))('%s exports what the API reference lists', async (entry) => {
  expect((await exported(entry)).sort()).toEqual(documented(entry).sort());
});

it('the package has no other entry point', () => {
  const entries = Object.keys(JSON.parse(read('package.json')).exports);
  expect(entries.map((entry) => `graphql-cancan${entry.slice(1)}`)).toEqual([
    ...Object.keys(paths),
    'graphql-cancan/directives.graphql',
    'graphql-cancan/package.json',
  ]);
});
