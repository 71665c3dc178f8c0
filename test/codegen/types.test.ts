import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { compile } from '../types/compile.js';
import { generate } from './generate.js';

const records = fileURLToPath(new URL('../types/blog.js', import.meta.url));
const ODD = 'a"b\\ */ ${c}\nd';

const vocabulary = await generate(
  `
  type Post @canCan(action: "show") {
    title: String
    views: Int @canCan(action: "audit")
  }
  type Profile @canCan(action: "read", subject: "User") { name: String }
  type Report @canCan(action: "read") { year: Int }
  scalar Date
  enum Level { LOW HIGH }
  input Filter { level: Level, since: Date, not: Filter, any: [Filter!] }
  type Query {
    post: Post
    profile: Profile
    report: Report
    odd: Int @canCan(action: ${JSON.stringify(ODD)}, subject: ${JSON.stringify(ODD)})
  }
  type Mutation {
    promote(id: ID!, filter: Filter): Boolean @canCan(action: "run")
    restart: Boolean @canCan(action: "run")
  }`,
  {
    mappers: { Post: `${records}#Post as PostRecord`, Profile: `${records}#User` },
    canCan: {
      actions: ['export'],
      attributes: { Post: ['status'] },
      records: { Comment: `${records}#Comment` },
    },
  },
);

const accepted = [
  `can(['show', 'audit', 'export', 'manage'], 'Post', ['title', 'views', 'status'])`,
  `can('read', 'Post', { status: 'live', author: { isAdmin: true } })`,
  `can('read', 'User', 'name', { id: 1 })`,
  `can('read', 'Comment', { post: { id: 1 } })`,
  `can('read', 'Report', 'year', { anything: 1 })`,
  `can('run', 'Mutation.promote', { id: '1', filter: { not: { level: ['LOW', null] } } })`,
  `can('run', 'Mutation.promote', { filter: { any: { since: { $gt: new Date() } } } })`,
  `can('run', 'Mutation.restart')`,
  `can(${JSON.stringify(ODD)}, ${JSON.stringify(ODD)})`,
];

// Each snippet, and what its one error must say.
const refused = [
  [`can('audti', 'Post')`, /'"audti"' is not assignable .*ActionOf<CanCanVocabulary>/],
  [`can('read', 'Psot')`, /'"Psot"' is not assignable .*SubjectOf<CanCanVocabulary>/],
  [`can('read', 'Profile')`, /'"Profile"' is not assignable .*SubjectOf<CanCanVocabulary>/],
  [`cannot('read', 'Post', 'veiws')`, /'"veiws"' is not assignable .*"views"/],
  [`cannot('read', 'Post', 'name')`, /'"name"' is not assignable .*"views"/],
  [`cannot('read', 'Post', { publishd: true })`, /'publishd' does not exist .*<Post>/],
  [`cannot('read', 'Post', { published: 'yes' })`, /'published' are incompatible/],
  [`cannot('read', 'User', { nam: 'a' })`, /'nam' does not exist .*<User>/],
  [`cannot('read', 'Comment', { post: { id: '1' } })`, /'string' is not assignable/],
  [`cannot('run', 'Mutation.promot')`, /'"Mutation.promot"' is not assignable/],
  [
    `cannot('run', 'Mutation.promote', { id: 1 })`,
    /'number' is not assignable .*Comparison<string, never>/,
  ],
  [`cannot('run', 'Mutation.promote', { filter: { not: { levl: 'LOW' } } })`, /'levl' does not/],
  [`cannot('run', 'Mutation.promote', { filter: { level: 'LOWE' } })`, /'"LOWE"' is not assign/],
];

const folder = mkdtempSync(join(tmpdir(), 'cancan-codegen-'));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, 'vocabulary.mts'), vocabulary);

const asModule = (code) => `
  import type { CanCanVocabulary } from ${JSON.stringify(join(folder, 'vocabulary.mjs'))};
  defineAbility<CanCanVocabulary>(({ can, cannot }) => { ${code}; });`;
const errorsOf = compile([
  vocabulary,
  ...[...accepted, ...refused.map(([code]) => code)].map(asModule),
]);

test('the generated file compiles', () => {
  expect(errorsOf(vocabulary)).toEqual([]);
});

test.each(accepted)('%s compiles', (code) => {
  expect(errorsOf(asModule(code))).toEqual([]);
});

test.each(refused)('%s does not compile', (code, message) => {
  expect(errorsOf(asModule(code))).toEqual([expect.stringMatching(message)]);
});
