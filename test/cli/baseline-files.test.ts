import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { toJson } from '../../src/cli/formats/json.js';
import { run } from '../../src/cli/run.js';
import { abilities } from './report-v1/abilities.js';
import { audit, compareWith, enterFolder } from './support.js';

const fixture = (name) => readFileSync(new URL(`report-v1/${name}`, import.meta.url), 'utf8');
const SDL = 'type Query { order: Order } type Order @canCan(action: "read") { total: Int }';
const rolesFile = (name, operator) => `
  import { defineAbility } from 'graphql-cancan';
  export const abilities = {
    '${name}': defineAbility(({ can }) => { can('read', 'Order', { total: { ${operator}: 500 } }); }),
  };`;

/** A folder with a baseline, and a way to audit against it. */
async function project() {
  enterFolder({
    'a.graphql': SDL,
    'misused.graphql': SDL.replace('Int', 'Int @canCan(acton: "x")'),
    'old.mjs': rolesFile('clérk', '$lt'),
    'new.mjs': rolesFile('clérk', '$lte'),
    'other.mjs': rolesFile('boss', '$lt'),
  });
  await run('audit a.graphql --abilities old.mjs --output base.json'.split(' '));
  return (line) => run(['audit', ...line.split(' '), '--baseline', 'base.json']);
}

describe('exit codes', () => {
  it('is 0, and quiet, when nothing changed', async () => {
    const against = await project();
    expect(await against('a.graphql --abilities old.mjs')).toEqual({
      exitCode: 0,
      stderr: '',
      stdout:
        'Passed: 0 wider, 0 narrower, 0 unproven, 0 newly unguarded, 0 misused directives, 0 new warnings.\n',
    });
  });

  it('is 1 when access got wider, and the report is the next baseline', async () => {
    const against = await project();
    expect(await against('a.graphql --abilities new.mjs')).toEqual({
      exitCode: 1,
      stderr: '',
      stdout: `Wider (2)
  clérk can now read Order, such as { total: 500 }.
  clérk can now read Query.order, such as returned Order { total: 500 }.

Failed: 2 wider, 0 narrower, 0 unproven, 0 newly unguarded, 0 misused directives, 0 new warnings.
`,
    });
    const { stdout } = await against('a.graphql --abilities new.mjs');
    expect(await against('a.graphql --abilities new.mjs --output base.json')).toEqual({
      exitCode: 1,
      stdout: '',
      stderr: stdout,
    });
    expect((await against('a.graphql --abilities new.mjs --output a.md')).stderr).toBe('');
    expect((await against('a.graphql --abilities new.mjs')).exitCode).toBe(0);
    expect(await against('a.graphql --abilities old.mjs')).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining(
        'clérk can read Order in fewer cases, and no longer { total: 500 }.',
      ),
    });
  });

  it.each([
    ['misused.graphql --abilities old.mjs', 1, ''],
    ['a.graphql', 2, 'The baseline has a matrix, and this run has none. Give --abilities.'],
    [
      'a.graphql --abilities other.mjs',
      2,
      'The baseline has roles that --abilities lacks: "clérk".',
    ],
  ])('for %s is %i', async (line, exitCode, message) => {
    const against = await project();
    expect(await against(line)).toMatchObject({
      exitCode,
      stderr: expect.stringContaining(message),
    });
  });

  it('is 2 for a baseline that is missing', async () => {
    enterFolder({ 'a.graphql': SDL });
    expect(await run(['audit', 'a.graphql', '--baseline', 'gone.json'])).toEqual({
      exitCode: 2,
      stdout: '',
      stderr:
        'graphql-cancan: Cannot use the baseline gone.json: There is no such file. Write one with --format json.\n',
    });
  });

  it.each([
    ['It is empty', () => '\n'],
    ['It is cut short', (text) => text.slice(0, -20)],
    ['It is not JSON', () => '# Authorization audit'],
    ['The report must be a plain object', () => '[]'],
    ['It is not an audit report', () => '{ "name": "a" }'],
    [
      'It is version 2, from a newer release',
      (text) => text.replace('"version": 1', '"version": 2'),
    ],
    ['coverage must be a list', () => '{ "version": 1, "rules": [] }'],
    [
      'matrix.rows[0].cells[0].access must be one of',
      (text) => text.replace('"conditional"', '"often"'),
    ],
    ['must have one cell for each role', (text) => text.replace('"roles": [', '"roles": ["a",')],
    ['meanings.rows.Order must be a list', (text) => text.replace('"Order": [', '"Odrer": [')],
    ['is of an unknown kind', (text) => text.replace('"lt"', '"near"')],
    ['value must be a value to compare with', (text) => text.replace('"value":500', '"value":{}')],
  ])('is 2, with the cause: %s', async (cause, spoil) => {
    const against = await project();
    writeFileSync('base.json', spoil(readFileSync('base.json', 'utf8')));
    expect(await against('a.graphql --abilities old.mjs')).toEqual({
      exitCode: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
  });
});

it.each([
  ['a byte-order mark', (text) => `\uFEFF${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['UTF-16LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16BE with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
])('reads the same with %s', async (_, save) => {
  const against = await project();
  const expected = await against('a.graphql --abilities new.mjs');
  writeFileSync('base.json', save(readFileSync('base.json', 'utf8')));
  expect(await against('a.graphql --abilities new.mjs')).toEqual(expected);
});

it.each([
  ['a.json', /^{/],
  ['a.md', /^# /],
  ['A.HTML', /^<!doctype/],
  ['a.log', /^Guarded/],
  ['a.json --format markdown', /^# /],
])('takes the format from --output %s', async (line, start) => {
  enterFolder({ 'a.graphql': SDL });
  await run(['audit', 'a.graphql', '--output', ...line.split(' ')]);
  expect(readFileSync(line.split(' ')[0], 'utf8')).toMatch(start);
});

describe('a report of the first release', () => {
  const sdl = fixture('schema.graphql');
  const changesFor = async (roles) => {
    const { changes } = await compareWith(fixture('report.json'), sdl, { ...abilities, ...roles });
    return Object.fromEntries(
      changes.map(({ role, name, ...change }) => [`${role} ${name}`, change]),
    );
  };

  it('has nothing that a report of today lacks', async () => {
    const { version, passed, coverage, matrix } = JSON.parse(
      fixture('report.json').replaceAll('test/cli/report-v1/', ''),
    );
    expect(JSON.parse(toJson(await audit(sdl, abilities)))).toMatchObject({
      version,
      passed,
      coverage,
      matrix,
    });
  });

  it('passes unchanged rules, but cannot vouch for words that hid them', async () => {
    const { passed, changes } = await compareWith(fixture('report.json'), sdl, abilities);
    expect([passed, changes.map(({ verdict, name }) => `${verdict} ${name}`)]).toEqual([
      true,
      [
        'unproven Invoice',
        'unproven Invoice.number',
        'unproven Mutation.refund',
        'unproven Query.documents',
      ],
    ]);
  });

  it('is compared exactly where it says always or never', async () => {
    const some = ({ can }) => void can('read', 'Order', { total: 1 });
    expect(await changesFor({ guest: some, admin: some })).toMatchObject({
      'guest Order': { message: 'guest can now read Order, such as { total: 1 }.' },
      'admin Order': { verdict: 'narrower' },
    });
  });

  it('counts a condition in other words as wider, and says why', async () => {
    expect(
      await changesFor({ clerk: ({ can }) => void can('read', 'Order', { total: 1 }) }),
    ).toMatchObject({
      'clerk Order': {
        verdict: 'wider',
        message: expect.stringContaining('the baseline has only the words'),
      },
      'clerk Invoice': { verdict: 'narrower' },
    });
  });
});
