// Compiles the application of docs/nestjs.md against the built package, and runs it as Node does.
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { blocksIn, root } from '../../docs/pages.js';
import { client, forbidden } from './client.js';

// Inside the package under test, so that the application finds its versions of Nest.
const folder = resolve('extracted');
const tsc = (...args) =>
  execFileSync(process.execPath, [resolve('node_modules/typescript/bin/tsc'), ...args], {
    stdio: 'inherit',
  });

const MAIN = `
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module.js';

void NestFactory.create(AppModule, { logger: ['error'] }).then(async (app) => {
  await app.listen(0, '127.0.0.1');
  process.send?.(await app.getUrl());
});`;

const TYPES = `
import { Module } from '@nestjs/common';
import { Query, Resolver } from '@nestjs/graphql';
import type { Ability } from 'graphql-cancan';
import { CanCan, CanCanModule, CurrentAbility, Loaded } from 'graphql-cancan/nestjs';
import { abilityFor } from './ability.js';

@Resolver()
@CanCan({ action: 'admin' })
export class Admin {
  @Query(() => Boolean)
  @CanCan({ action: null })
  open(@CurrentAbility() ability: Ability, @Loaded('post') post: object) {
    return ability.can('read', 'Post', post);
  }

  // @ts-expect-error
  @CanCan({ acton: 'admin' }) misspelt() {}
}

@Module({
  imports: [
    CanCanModule.forRoot({ ability: ({ req }) => abilityFor(req.user) }),
    CanCanModule.forRootAsync({
      inject: [Admin],
      useFactory: async (admin: Admin) => ({ ability: ({ req }) => abilityFor(req.user), debug: !admin }),
    }),
    // @ts-expect-error
    CanCanModule.forRoot({ abilty: () => abilityFor() }),
  ],
})
export class Modules {}`;

beforeAll(() => {
  rmSync(folder, { recursive: true, force: true });
  const library = join(folder, 'node_modules/graphql-cancan');
  const build = (...flags) => tsc('-p', join(root, 'tsconfig.build.json'), '--noCheck', ...flags);
  build('--outDir', join(library, 'dist/esm'));
  build(
    '--outDir',
    join(library, 'dist/cjs'),
    '--module',
    'commonjs',
    '--moduleResolution',
    'bundler',
  );
  writeFileSync(join(library, 'dist/cjs/package.json'), '{ "type": "commonjs" }');
  cpSync(join(root, 'package.json'), join(library, 'package.json'));
}, 300_000);
afterAll(() => rmSync(folder, { recursive: true }));

async function run(type) {
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'ES2023',
    types: ['node'],
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    skipLibCheck: true,
  };
  const files = {
    ...Object.fromEntries(
      blocksIn('docs/nestjs.md', 'ts').map((code) => [/^\/\/ (.+)/.exec(code)[1], code]),
    ),
    'main.ts': MAIN,
    'types.ts': TYPES,
    'package.json': JSON.stringify({ type }),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  };
  const project = join(folder, type);
  mkdirSync(project);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(project, name), text);
  tsc('-p', project);

  const server = fork(join(project, 'main.js'), { execArgv: [] });
  onTestFinished(() => void server.kill());
  const [url] = await Promise.race([once(server, 'message'), once(server, 'exit')]);
  return client(url);
}

it.for(['commonjs', 'module'])(
  'the page compiles and runs as %s',
  { timeout: 300_000 },
  async (type) => {
    const ask = await run(type);
    const [author, other] = ['Bearer first-token', 'Bearer second-token'];
    const create = (input) => `mutation { createPost(input: { ${input} }) { id } }`;
    const update = (id, title = 'Edited') =>
      `mutation { updatePost(id: ${id}, input: { title: "${title}" }) { title } }`;
    const list = '{ posts { title revenue } }';

    expect(await ask(create('title: "Hello"'))).toEqual(forbidden('createPost'));
    expect(await ask(create('title: "Hello", published: true'), author)).toEqual({
      data: { createPost: { id: 1 } },
    });
    expect(await ask(create('title: "Draft"'), author)).toEqual({
      data: { createPost: { id: 2 } },
    });

    expect(await ask(update(1), other)).toEqual(forbidden('updatePost'));
    expect(await ask(update(2), other)).toEqual({
      data: null,
      errors: ['NOT_FOUND at updatePost'],
    });
    expect(await ask(update(2, 'E'), author)).toEqual({
      data: null,
      errors: ['BAD_REQUEST at updatePost'],
    });
    expect(await ask(update(2), author)).toEqual({ data: { updatePost: { title: 'Edited' } } });

    expect(await ask(list)).toEqual({ data: { posts: [{ title: 'Hello', revenue: null }] } });
    expect(await ask(list, 'Bearer forged')).toEqual({
      data: null,
      errors: ['UNAUTHENTICATED at posts'],
    });
    expect(await ask(list, author)).toEqual({
      data: {
        posts: [
          { title: 'Hello', revenue: 0 },
          { title: 'Edited', revenue: 0 },
        ],
      },
    });
  },
);
