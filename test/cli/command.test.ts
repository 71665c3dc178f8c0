import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { run } from '../../src/cli/run.js';
import { enterFolder } from './support.js';

const CLEAN = 'type Query {\n  post: Post\n}\ntype Post @canCan(action: "read") {\n  id: ID\n}\n';
const OPEN = 'type Query {\n  post: Post\n}\n"A post."\ntype Post {\n  id: ID\n}\n';
const ADVICE =
  'It is neither guarded nor public. Add a directive with an action, or with action: null.';

describe('exit codes', () => {
  it('is 0 for a clean schema', async () => {
    enterFolder({ 'a.graphql': CLEAN });
    expect(await run(['audit', 'a.graphql'])).toEqual({
      exitCode: 0,
      stderr: '',
      stdout: `Guarded (2)
  a.graphql:4  Post        read Post
  a.graphql:2  Query.post  by the Post that it returns

Passed: 2 guarded, 0 public, 0 unguarded, 0 misused directives, 0 warnings.
`,
    });
  });

  it('is 0 with warnings', async () => {
    enterFolder({ 'a.graphql': CLEAN.replace('post: Post', 'post: Post!') });
    const { exitCode, stdout } = await run(['audit', 'a.graphql']);
    expect([exitCode, stdout]).toEqual([0, expect.stringContaining('1 warning.')]);
  });

  it('is 1 for something unguarded', async () => {
    enterFolder({ 'a.graphql': OPEN });
    expect(await run(['audit', 'a.graphql'])).toEqual({
      exitCode: 1,
      stderr: '',
      stdout: `Unguarded (2)
  a.graphql:5  Post        ${ADVICE}
  a.graphql:2  Query.post  ${ADVICE}

Failed: 0 guarded, 0 public, 2 unguarded, 0 misused directives, 0 warnings.
`,
    });
  });

  it.each([
    ['@canCan(acton: "x")', 'There is no argument "acton". Did you mean "action"?'],
    ['@cancan(action: "x")', '@cancan would be ignored. Write @canCan.'],
    ['@canCan(action: 1)', '"action" must be a non-empty string'],
  ])('is 1 for the misused %s', async (directive, message) => {
    enterFolder({ 'a.graphql': CLEAN.replace('id: ID', `id: ID ${directive}`) });
    const { exitCode, stdout } = await run(['audit', 'a.graphql']);
    expect([exitCode, stdout]).toEqual([
      1,
      expect.stringContaining(`a.graphql:5  Post.id  ${message}`),
    ]);
  });

  it.each([
    ['', 'Name a command'],
    ['adit a.graphql', 'There is no command "adit"'],
    ['audit', 'Name the SDL files'],
    ['audit a.graphql --fromat json', 'There is no option --fromat. Did you mean "format"?'],
    ['audit a.graphql --format constructor', 'There is no format "constructor"'],
    ['audit a.graphql --format', '--format needs a value'],
    ['audit a.graphql --default-action=', '--default-action needs a value'],
    ['audit a.graphql --abilities x.js --abilities y.js', 'Give --abilities only once'],
    ['audit a.graphql missing.graphql', 'No file matches missing.graphql'],
    ['audit a.graphql gone/*.graphql', 'No file matches gone/*.graphql'],
    ['audit notes', 'No SDL file is in notes'],
    ['audit a.graphql nothing.mjs', 'Give either SDL files or one module'],
    ['audit broken.graphql', 'broken.graphql:2:7: Syntax Error: Expected Name'],
    ['audit empty.graphql', 'Query root type must be provided'],
    ['audit typo.graphql', 'typo.graphql:1:17: There is no type "Strng". Did you mean "String"?'],
    ['audit rootless.graphql', 'Query root type must be provided'],
    ['audit nothing.mjs', 'nothing.mjs exports no GraphQLSchema'],
    ['audit throws.mjs', 'Cannot load throws.mjs: no database'],
    ['audit a.graphql --abilities missing.js', 'There is no file missing.js'],
    ['audit a.graphql --abilities nothing.mjs', 'nothing.mjs exports no abilities'],
    ['audit a.graphql --abilities half.mjs', '"guest" must be an ability, but is undefined'],
    ['audit a.graphql --output gone/out.txt', 'gone/out.txt'],
  ])('is 2, with no stack trace, for "%s"', async (line, message) => {
    enterFolder({
      'a.graphql': CLEAN,
      'broken.graphql': 'type Query {\n  id: }',
      'empty.graphql': '',
      'typo.graphql': 'type Query { a: Strng }',
      'rootless.graphql': 'type Post { id: ID }',
      'notes/a.txt': '',
      'nothing.mjs': 'export const a = 1;',
      'throws.mjs': 'throw new Error("no database");',
      'half.mjs': 'export default { admin: { can: () => true }, guest: undefined };',
    });
    const outcome = await run(line.split(' ').filter(Boolean));
    expect(outcome).toEqual({ exitCode: 2, stdout: '', stderr: expect.stringContaining(message) });
    expect(outcome.stderr).not.toMatch(/^\s+at /m);
  });
});

describe('options', () => {
  it.each(['--help', 'audit -h'])('%s prints the usage', async (line) => {
    const { exitCode, stdout } = await run(line.split(' '));
    expect([exitCode, stdout]).toEqual([0, expect.stringMatching(/^Usage: graphql-cancan audit/)]);
  });

  it('takes a default action and a directive name', async () => {
    enterFolder({ 'open.graphql': OPEN, 'auth.graphql': CLEAN.replace('@canCan', '@auth') });
    expect((await run(['audit', 'open.graphql', '--default-action', 'read'])).exitCode).toBe(0);
    expect((await run(['audit', 'auth.graphql'])).exitCode).toBe(1);
    expect((await run(['audit', 'auth.graphql', '--directive-name', 'auth'])).exitCode).toBe(0);
  });

  it('writes to a file, and says why it fails', async () => {
    enterFolder({ 'a.graphql': OPEN });
    const outcome = await run(['audit', 'a.graphql', '--format', 'json', '--output', 'out.json']);
    expect(outcome).toEqual({
      exitCode: 1,
      stdout: '',
      stderr: expect.stringMatching(/^Unguarded \(2\)\n {2}a.graphql:5 {2}Post [^]*\n\nFailed: /),
    });
    expect(JSON.parse(readFileSync('out.json', 'utf8')).coverage[0]).toEqual({
      coordinate: 'Post',
      status: 'unguarded',
      message: ADVICE,
      location: { file: 'a.graphql', line: 5 },
    });
  });

  it.each([
    ['a.mjs', 'export default { zed: { can() {} }, abe: { can() {} } };', ['zed', 'abe']],
    ['b.mjs', 'export const abilities = { zed: Promise.resolve({ can() {} }) };', ['zed']],
    ['c.mjs', 'export const zed = { can() {} }, abilityFor = () => {};', ['zed']],
    ['d.cjs', 'module.exports = { abilities: { zed: { can() {} } } };', ['zed']],
    ['e.cjs', 'exports.__esModule = true; exports.default = { zed: { can() {} } };', ['zed']],
  ])('reads abilities from %s: %s', async (file, source, roles) => {
    enterFolder({ 'a.graphql': CLEAN, [file]: source });
    const { stdout } = await run(['audit', 'a.graphql', '--abilities', file, '--format', 'json']);
    expect(JSON.parse(stdout).matrix.roles).toEqual(roles);
  });
});

describe('a module that exports a schema', () => {
  const spawn = (...args) =>
    spawnSync(process.execPath, ['--import', 'tsx', 'src/cli/bin.ts', 'audit', ...args], {
      cwd: fileURLToPath(new URL('../..', import.meta.url)),
      encoding: 'utf8',
      timeout: 100_000,
    });
  const module = 'test/cli/guarded-schema.ts';

  it('is read with the options of its applyCanCan, and cannot keep the process alive', () => {
    const { status, stdout } = spawn(module, '--format', 'json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout).coverage).toMatchObject([
      { coordinate: 'Post', status: 'guarded', message: 'show Post', location: { file: module } },
      { coordinate: 'Query.post', status: 'guarded' },
      { coordinate: 'Query.version', status: 'unguarded' },
    ]);
  });

  it('refuses an option that the server does not have', () => {
    const { status, stderr } = spawn(module, '--default-action', 'read');
    expect([status, stderr]).toEqual([2, expect.stringContaining('another defaultAction')]);
  });
});
