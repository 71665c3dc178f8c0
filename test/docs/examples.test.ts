import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'graphql';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { errorsIn, programOf } from '../support/typescript.js';
import { blocksIn, pages, root } from './pages.js';

// Inside the project, so that the examples find its dependencies.
const folder = join(root, 'test/docs/extracted/examples');
// That page is one application, which test/integration/nestjs compiles and runs.
const ownPages = pages.filter((page) => page !== 'docs/nestjs.md');
const examples = ownPages.flatMap((page) =>
  blocksIn(page, 'ts').map((code, index) => ({
    name: `${page}, block ${index + 1}`,
    file: join(folder, `${page.replaceAll('/', '-')}-${index + 1}.ts`),
    code,
  })),
);

let program;
beforeAll(() => {
  mkdirSync(folder, { recursive: true });
  for (const { file, code } of examples) writeFileSync(file, code);
  program = programOf(examples.map(({ file }) => file));
});
afterAll(() => rmSync(folder, { recursive: true }));

describe.each(examples)('$name', ({ file, code }) => {
  it('compiles', () => {
    expect(errorsIn(program, file)).toEqual([]);
  });

  // `declare` stands for what the reader supplies. A block that has tests of its own only compiles.
  it.skipIf(/^declare |from 'vitest'/m.test(code))('runs', async () => {
    await expect(import(file)).resolves.toBeDefined();
  });
});

it.each(pages)('%s has only GraphQL that parses', (page) => {
  expect(() => blocksIn(page, 'graphql').map((code) => parse(code))).not.toThrow();
});

it("the README's server answers as the README says", async () => {
  const { yoga } = await import(examples[0].file);
  const ask = async (headers) => {
    const response = await yoga.fetch('http://localhost/graphql?query={posts{title revenue}}', {
      headers,
    });
    return response.json();
  };
  expect(await ask({})).toEqual(JSON.parse(blocksIn('README.md', 'json')[0]));
  expect(await ask({ authorization: 'Bearer demo' })).toEqual({
    data: {
      posts: [
        { title: 'Hello', revenue: 90 },
        { title: 'Draft', revenue: 0 },
      ],
    },
  });
});
