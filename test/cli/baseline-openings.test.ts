import { createMongoAbility } from '@casl/ability';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';
import { defineAuthorizers } from 'graphql-cancan/policies';
import { describe, expect, it } from 'vitest';
import { auditSchema } from '../../src/cli/audit/audit-schema.js';
import { compareReports } from '../../src/cli/baseline/compare-reports.js';
import { parseBaseline } from '../../src/cli/baseline/read-baseline.js';
import { toJson } from '../../src/cli/formats/json.js';
import { audit, compare, compareWith } from './support.js';

const BASE = `
  type Post @canCan(action: "read") { title: String }
  type Note @canCan(action: "read") { text: String }
  type Query { post: Post note: Note }`;
const admin = ({ can }) => void can('manage', 'all');
const wider = ({ changes }) =>
  changes
    .filter(({ verdict, isInherited }) => verdict === 'wider' && !isInherited)
    .map(({ message }) => message);
const between = async (from, to, roles) =>
  wider(await compare([`${BASE} ${from}`, roles], [`${BASE} ${to}`, roles]));

describe('a change of directives that no role shows', () => {
  const list = (rest) => `extend type Query { all${rest} }`;
  const drafts = (value) => list(`(drafts: Boolean ${value} @canCan(action: "review")): [Post]`);
  const sort = (value) =>
    `enum By { NEW PAY @canCan(action: "review") } ${list(`(by: By = ${value}): [Post]`)}`;
  const go = (more) => `type Mutation { go: ID @canCan(action: "go", subject: "Post" ${more}) }`;
  const log = (more) => `type Log @canCan(action: "read" ${more}) { a: ID } ${list(': Log')}`;
  const pay = (guard) => `extend type Post { pay: Int ${guard} }`;

  const save = (part, beside) => `input Patch { authorId: ID ${part} } type Mutation {
    save(patch: Patch @canCan(action: "create", builds: "Post"), teamId: ID ${beside}): ID }`;
  const none = '@canCan(attribute: null)';

  it.each([
    ['Patch.authorId', save(none, '')],
    ['Mutation.save(teamId:)', save('', none)],
  ])('includes %s, which comes to set no property', async (name, to) => {
    for (const roles of [{}, { admin }]) {
      expect(await between(save('', ''), to, roles)).toEqual([
        `${name} now sets no property that rules see.`,
      ]);
      expect(await between(to, to, roles)).toEqual([]);
    }
  });

  it.each([
    ['Mutation.go now leaves "go Post" to its resolver.', go(''), go('manual: true')],
    ['Query.all(drafts:) now has a default that is never checked.', drafts(''), drafts('= true')],
    ['Query.all(by:) now has a default that is never checked.', sort('NEW'), sort('PAY')],
    [
      'Query.all now keeps the positions of denied items.',
      list(': [Post]'),
      list(': [Post] @canCan(scope: false)'),
    ],
    ['Log now obeys no attribute rules for "read Log".', log(''), log('attribute: null')],
    ['Post.pay no longer checks "audit Post.pay".', pay('@canCan(action: "audit")'), pay('')],
  ])('%s', async (message, from, to) => {
    for (const roles of [{}, { admin }]) {
      expect(await between(from, to, roles)).toEqual([message]);
      expect([await between(to, to, roles), await between(to, from, roles)]).toEqual([[], []]);
    }
  });

  it('includes a default that changed, but not a guard that is new', async () => {
    expect(await between(drafts('= false'), drafts('= true'))).toEqual([
      'Query.all(drafts:) has a default that is never checked, and not as before.',
    ]);
    const open = list('(drafts: Boolean = false): [Post]');
    expect(await between(open, drafts('= false'), { admin })).toEqual([]);
    expect(await between('type Mutation { go: ID }', go('manual: true'), { admin })).toEqual([]);
  });

  it('is seen in the warnings of a report that lists no waivers', async () => {
    const [plain, manual] = [go(''), go('manual: true')].map((extra) => `${BASE} ${extra}`);
    const passesFrom = async (sdl) =>
      (await compareWith(toJson({ ...(await audit(sdl)), waivers: undefined }), manual)).passed;
    expect([await passesFrom(plain), await passesFrom(manual)]).toEqual([false, true]);
  });
});

describe('what is new in the schema', () => {
  const reader = ({ can }) => void can('read', 'Post');
  const patch = (fields) => `input Patch { ${fields} } type Mutation {
    edit(id: ID! @canCan(loads: "Post"), to: Patch! @canCan(action: "update", builds: "Post")): ID }`;

  it.each([
    ['Mutation.edit(to.isPinned:)', patch('title: ID'), patch('title: ID isPinned: Boolean')],
    [
      'Query.all(title:)',
      'extend type Query { all: [Post] }',
      'extend type Query { all(title: ID @canCan(action: "find")): [Post] }',
    ],
  ])('%s is wider for those who may use it, and nothing for the rest', async (name, from, to) => {
    const { changes } = await compare(
      ...[from, to].map((extra) => [`${BASE} ${extra}`, { admin, reader }]),
    );
    expect(changes.map(({ message }) => message)).toEqual([
      `admin can now use ${name}. The element is not in the baseline.`,
    ]);
  });

  const PAGE = 'type Edge { node: Hit } type Page { edges: [Edge] }';
  it.each([
    ['Post', 'Note', ''],
    ['[Hit]', '[Hit]', ''],
    ['Page', 'Page', PAGE],
  ])('a field that returned %s is wider if it may now give a Note', async (from, to, types) => {
    const at = (type, members) =>
      `${types} union Hit = ${members} extend type Query { find: ${type} }`;
    const found = await between(at(from, 'Post'), at(to, 'Post | Note'), { admin, reader });
    expect(found).toEqual(['admin can now get Note from Query.find.']);
  });

  it('keeps apart two records that the resolver gets under one name', async () => {
    const move = (action) => `
      input From { id: ID! @canCan(action: "update", loads: "Post") }
      input To { id: ID! @canCan(${action} loads: "Post") }
      type Mutation { move(from: From!, to: To!): ID }`;
    const author = ({ can }) => {
      can('read', 'Post');
      can('update', 'Post', { authorId: 1 });
    };
    expect(await between(move('action: "update"'), move(''), { author })).toEqual([
      'author can now run Mutation.move, such as post of To.id { authorId: 2 } and post of From.id { authorId: 1 }.',
    ]);
  });
});

it('a role that comes to pass over missing properties is wider', async () => {
  const rules = ({ can, cannot }) => {
    can('read', 'Post');
    cannot('read', 'Post', { secret: true });
  };
  const strict = [BASE, { user: rules }];
  const casl = createMongoAbility([
    { action: 'read', subject: 'Post' },
    { action: 'read', subject: 'Post', conditions: { secret: true }, inverted: true },
  ]);
  for (const user of [defineAbility(rules, { missingAttributes: 'null' }), casl]) {
    expect(wider(await compare(strict, [BASE, { user }]))).toEqual([
      'user now passes over a missing property.',
    ]);
    expect(wider(await compare([BASE, { user }], strict))).toEqual([]);
  }
});

describe('the options of a guarded schema', () => {
  const SDL = `${BASE} input New { title: String }
    type Mutation { add(input: New! @canCan(action: "create", builds: "Post")): ID }`;
  async function audited([options, rules]) {
    const typeDefs = [canCanTypeDefs, SDL];
    const schema = applyCanCan(makeExecutableSchema({ typeDefs }), { onDecision() {}, ...options });
    const roles = rules && new Map([['user', defineAbility(rules)]]);
    return [await auditSchema({ schema }, {}, roles), schema];
  }
  const widerFrom = async (before, after) =>
    wider(
      compareReports(parseBaseline(toJson((await audited(before))[0])), ...(await audited(after))),
    );

  const forTesters = (_, { user }) => !user.isTester;
  it.each([
    [false, ['Note'], ['Note']],
    [['Note'], true, ['Post']],
    [['Note'], forTesters, ['Post']],
    [forTesters, true, ['Note', 'Post']],
    [forTesters, () => true, ['Note', 'Post']],
    [forTesters, forTesters, []],
    [true, forTesters, []],
    [true, ['Note'], []],
  ])('reportOnly from %s to %s is wider for %j', async (before, after, subjects) => {
    const found = await widerFrom([{ reportOnly: before }], [{ reportOnly: after }]);
    expect(found.map((message) => /^(\w+) .*only report/.exec(message)[1])).toEqual(subjects);
  });

  const values = { New: ({ title }) => ({ slug: title }) };
  const only = (names) => [{ values }, ({ can }) => void can('create', 'Post', names)];
  const without = (...rule) => [
    { values },
    ({ can, cannot }) => {
      can('create', 'Post');
      if (rule.length > 0) cannot('create', ...rule);
    },
  ];

  it.each([
    [only(['title']), only(['title', 'slug'])],
    [without('Post', 'slug'), without()],
    [without('Post.slug'), without()],
    [without('Post', ['slug', 'rank']), without('Post', 'rank')],
  ])('the rules for an attribute that only values sets count (%#)', async (less, more) => {
    expect(await widerFrom(less, more)).toEqual([
      "user can now run Mutation.add, such as newPost { 'set by values': 'slug' }, when values sets an attribute.",
    ]);
    expect([await widerFrom(more, less), await widerFrom(less, less)]).toEqual([[], []]);
  });

  it('the matrix shows them', async () => {
    const [{ matrix }] = await audited(without('Post', 'slug'));
    expect(matrix.rows.find(({ name }) => name === 'Mutation.add').cells).toMatchObject([
      { access: 'conditional', conditions: [{ words: 'nothing is given for slug from values' }] },
    ]);
  });
});

it("an authorizer's record method counts by its own source", async () => {
  const side = (read) => [
    BASE,
    { user: defineAuthorizers({ Post: { record: { read } } }).abilityFor({ id: 1 }) },
  ];
  const own = side((user, post) => post.authorId === user.id);
  const any = side(() => true);
  expect(wider(await compare(own, any))).toEqual(
    ['Post', 'Query.post'].map(
      (name) =>
        `user may now read ${name} in more cases. It counts as wider, since it turns on what code answers.`,
    ),
  );
  expect(wider(await compare(own, own))).toEqual([]);
});
