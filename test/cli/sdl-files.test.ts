import { canCanTypeDefs } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import { run } from '../../src/cli/run.js';
import { enterFolder } from './support.js';

async function coverage(...patterns) {
  const { stdout, stderr } = await run(['audit', ...patterns, '--format', 'json']);
  if (stderr) return stderr;
  return JSON.parse(stdout).coverage.map(
    ({ location, coordinate, status, message }) =>
      `${location.file}:${location.line} ${coordinate} ${status === 'guarded' ? message : status}`,
  );
}

describe('encodings', () => {
  const sdl =
    'type Query {\n  """\n  Menu\n  """\n  # Soon\n  menu: ID @canCan(action: "café", subject: "Menu")\n}\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  it.each([
    ['UTF-8', sdl],
    ['a byte-order mark', `\uFEFF${sdl}`],
    ['CRLF', sdl.replaceAll('\n', '\r\n')],
    ['CR', sdl.replaceAll('\n', '\r')],
    ['UTF-16LE with CRLF', utf16(`\uFEFF${sdl.replaceAll('\n', '\r\n')}`)],
    ['UTF-16BE', utf16(`\uFEFF${sdl}`).swap16()],
    ['UTF-16LE with no mark', utf16(sdl)],
    ['UTF-16BE with no mark', utf16(sdl).swap16()],
  ])('reads %s', async (_, content) => {
    enterFolder({ 'a.graphql': content });
    expect(await coverage('a.graphql')).toEqual(['a.graphql:6 Query.menu café Menu']);
  });

  it.each([
    ['a code page', Buffer.from(sdl, 'latin1'), 6],
    ['UTF-32', utf16([...`\uFEFF${sdl}`].map((each) => `${each}\0`).join('')), 1],
  ])('refuses to guess at %s', async (_, content, line) => {
    enterFolder({ 'a.graphql': content });
    expect(await coverage('a.graphql')).toContain(
      `a.graphql:${line}: This is neither UTF-8 nor UTF-16.`,
    );
  });
});

describe('several files', () => {
  const files = {
    'src/[id]/a.graphql': 'extend type Query { a: A }\ntype A { id: ID }',
    'src/b.gql': 'type Query { b: ID }\ntype A @canCan(action: "read") { "Again." id: ID }',
    'src/c.graphqls':
      'type Query { c: ID @canCan(action: null) }\nextend type A @canCan(action: "list")',
    'src/empty.graphql': '# Nothing yet.\n',
    'src/node_modules/x/d.graphql': 'not SDL',
  };

  it.each([
    ['src'],
    ['src/**/*.{graphql,gql,graphqls}'],
    ['src/c.graphqls ./src/b.gql src/[id]/a.graphql src/*.gql'],
  ])('joins the parts of each type in %s', async (patterns) => {
    enterFolder(files);
    expect(await coverage(...patterns.split(' '))).toEqual([
      'src/[id]/a.graphql:2 A list A, read A',
      'src/[id]/a.graphql:1 Query.a by the A that it returns',
      'src/b.gql:1 Query.b unguarded',
      'src/c.graphqls:1 Query.c public',
    ]);
  });

  it.each([
    [
      'type Query { a: ID }',
      'b.graphql:1:14: Query.a is defined in two ways, here and at a.graphql:1.',
    ],
    [
      'input Query { b: ID }',
      'b.graphql:1:7: Query is defined as two kinds of type, here and at a.graphql:1.',
    ],
  ])('refuses to choose between a guarded field and %s', async (other, message) => {
    enterFolder({
      'a.graphql': 'type Query { a: ID @canCan(action: "read") }',
      'b.graphql': other,
    });
    expect(await coverage('.')).toContain(message);
  });

  it('reads files that define the directives themselves', async () => {
    enterFolder({
      'a.graphql': 'type Query { a: ID @canCan(action: null) }',
      'b.graphql': canCanTypeDefs,
    });
    expect(await coverage('.')).toEqual(['a.graphql:1 Query.a public']);
  });

  it('finds an entity that only the gateway can reach', async () => {
    enterFolder({
      'a.graphql': `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
        type Review @key(fields: "id") { id: ID! }`,
    });
    expect(await coverage('.')).toEqual(['a.graphql:2 Review unguarded']);
  });
});
