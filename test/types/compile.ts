import { fileURLToPath } from 'node:url';
import { errorsIn, programOf } from '../support/typescript.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

const PRELUDE = `
  import { createAbility, defineAbility, type Ability } from 'graphql-cancan/ability';
  import { blog, plain, post, rules, untyped, user } from './blog.js';
  import type { Blog, Comment, Post, User } from './blog.js';
  const { can, cannot, alias } = rules;
`;

/** Compiles each snippet as its own module, with the project's settings, and gives its errors. */
export function compile(snippets) {
  const paths = new Map(snippets.map((code, index) => [code, here(`snippet-${index}.ts`)]));
  const program = programOf(
    [...paths.values()],
    new Map([...paths].map(([code, path]) => [path, PRELUDE + code])),
  );
  return (code) => errorsIn(program, paths.get(code));
}
