import { stat } from 'node:fs/promises';
import { relative, resolve, sep } from 'node:path';
import { glob } from 'tinyglobby';

const SDL_FILES = '**/*.{graphql,graphqls,gql}';

/** Each file once, sorted, named from the working folder with forward slashes. */
export async function findFiles(patterns: readonly string[]): Promise<string[]> {
  const found = await Promise.all(patterns.map(filesFor));
  const names = found.flat().map((file) => relative('.', file).replaceAll(sep, '/'));
  return [...new Set(names)].sort();
}

async function filesFor(pattern: string): Promise<string[]> {
  // A path that exists is taken as it is, even if it holds brackets.
  const entry = await stat(pattern).catch(() => undefined);
  if (entry && !entry.isDirectory()) return [pattern];
  const files = await glob(entry ? SDL_FILES : pattern.replaceAll(sep, '/'), {
    cwd: resolve(entry ? pattern : '.'),
    absolute: true,
    expandDirectories: false,
    ignore: !entry && pattern.includes('node_modules') ? [] : ['**/node_modules/**'],
  });
  // A pattern that has gone stale must not leave part of the schema unaudited.
  if (files.length === 0)
    throw new Error(`No ${entry ? 'SDL file is in' : 'file matches'} ${pattern}.`);
  return files;
}
