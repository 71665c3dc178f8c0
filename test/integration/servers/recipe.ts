import { randomUUID } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { blocksIn } from '../../docs/pages.js';

/**
 * Runs the one block of a page that contains `text`, with the current package's libraries. `given`
 * has what the reader supplies. The result has the block's constants.
 */
export async function runRecipe(page, text, given = {}) {
  const blocks = ['js', 'ts', 'typescript']
    .flatMap((language) => blocksIn(`docs/${page}`, language))
    .filter((code) => code.includes(text));
  if (blocks.length !== 1) throw new Error(`${blocks.length} blocks of ${page} have "${text}".`);

  const imports = /^import [^;]*;$/gm;
  const body = blocks[0].replace(imports, '').replace(/^declare .*|^export /gm, '');
  const constants = [...body.matchAll(/^const (?:\{ )?(\w+)/gm)].map(([, name]) => name);
  const file = join(process.cwd(), `recipe-${randomUUID()}.ts`);
  writeFileSync(
    file,
    `${blocks[0].match(imports)?.join('\n') ?? ''}
    export default async ({ ${Object.keys(given)} }) => { ${body} return { ${constants} }; };`,
  );
  try {
    return await (await import(file)).default(given);
  } finally {
    rmSync(file);
  }
}
