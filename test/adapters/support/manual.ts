import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { graphql } from 'graphql';
import { expect } from 'vitest';

const read = (name) => readFileSync(new URL(`../../../docs/${name}.md`, import.meta.url), 'utf8');
const SUPPLIED = /^(?:declare const (\w+):.*|import \{ (\w+) \} from '\.\/.*)$/gm;

/** Runs the first example under a heading, with `supplies` for what it leaves to the reader. */
export async function runExample(heading, supplies, page = 'databases') {
  const [, code] = /```[jt]s\n([^]*?)```/.exec(read(page).split(`# ${heading}\n`)[1]);
  // Inside the repository, so that its imports resolve.
  const folder = mkdtempSync(join(import.meta.dirname, '.example-'));
  const file = join(folder, 'example.ts');
  writeFileSync(file, code.replace(SUPPLIED, 'const { $1$2 } = globalThis.supplies;'));
  globalThis.supplies = supplies;
  try {
    return await import(file);
  } finally {
    delete globalThis.supplies;
    rmSync(folder, { recursive: true });
  }
}

/** A library's example gives the first five of `posts` that the manual's ability permits. */
export async function expectExampleToWork(library, supplies, posts) {
  const [, typeDefs] = /```graphql\n([^]*?)```/.exec(read('databases'));
  const { abilityFor } = await runExample('Databases');
  const { schema } = await runExample(library, { ...supplies, typeDefs }, library.toLowerCase());
  const ability = abilityFor({ teamId: 1 });
  const permitted = posts.filter((post) => ability.can('read', 'Post', post)).slice(0, 5);
  expect(permitted).toHaveLength(5);
  expect(
    await graphql({ schema, source: '{ posts { id title } }', contextValue: { ability } }),
  ).toEqual({ data: { posts: permitted.map(({ id, title }) => ({ id: String(id), title })) } });
}
