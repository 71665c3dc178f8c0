// A real CASL ability in the context, as it is.
import { Ability, createAliasResolver, createMongoAbility } from '@casl/ability';
import { describe, expect, it, vi } from 'vitest';
import { forbidden, guarded, notFound, run, runSync } from '../support/graphql.js';

const posts = [
  { id: 1, authorId: 7, title: 'Alpha', tags: ['news'], author: { teamId: 1 } },
  { id: 2, authorId: 8, title: 'Beta', tags: [], author: { teamId: 2 } },
].map(Object.freeze);

const blog = (options) =>
  guarded(
    `scalar JSON
     type Post @canCan(action: "read") { id: Int, title: String }
     input Fields { title: String, authorId: Int, tags: [String], author: JSON }
     type Query {
       posts: [Post]
       post: Post
       all: Boolean @canCan(action: "audit", subject: "Post")
       some: Boolean @canCan(action: "audit", subject: "Post", manual: true)
     }
     type Mutation {
       remove(id: ID! @canCan(action: "destroy", loads: "Post")): Boolean
       add(input: Fields! @canCan(action: "create", builds: "Post")): JSON
     }`,
    {
      Query: { posts: () => posts, post: () => posts[0], all: () => true, some: () => true },
      Mutation: { remove: () => true, add: (_, { newPost }) => newPost },
    },
    { loaders: { Post: () => posts }, ...options },
  );
const schema = blog();

const can = (action, more) => ({ action, subject: 'Post', ...more });
const cannot = (action, more) => can(action, { inverted: true, ...more });
const casl = (...rules) => createMongoAbility(rules);
const IDS = '{ posts { id } }';
const ids = (...all) => ({ data: { posts: all.map((id) => ({ id })) } });

describe('records, which are frozen and have no tag', () => {
  it.each([
    [[], []],
    [[can('read')], [1, 2]],
    [[{ action: 'manage', subject: 'all' }], [1, 2]],
    [[{ action: 'read', subject: 'User' }, can('update')], []],
    [[can('read', { conditions: { authorId: 7 } })], [1]],
    [[can('read'), cannot('read', { conditions: { authorId: 7 } })], [2]],
    [
      [cannot('read', { conditions: { authorId: 7 } }), can('read')],
      [1, 2],
    ],
    [[can('read', { conditions: { title: { $regex: '^B' } } })], [2]],
    [[can('read', { conditions: { 'author.teamId': 1 } })], [1]],
    [[can('read', { conditions: { tags: 'news' } })], [1]],
  ])('under %j are %j', (rules, kept) => {
    expect(runSync(schema, casl(...rules), IDS)).toEqual(ids(...kept));
  });

  it("are judged by CASL's matcher, which neither converts types nor misses a property", () => {
    expect(runSync(schema, casl(can('read', { conditions: { authorId: '7' } })), IDS)).toEqual(
      ids(),
    );
    expect(
      runSync(schema, casl(can('read'), cannot('read', { conditions: { typo: true } })), IDS),
    ).toEqual(ids(1, 2));
  });

  it("obey CASL's aliases", () => {
    const resolveAction = createAliasResolver({ browse: ['read'] });
    expect(runSync(schema, createMongoAbility([can('browse')], { resolveAction }), IDS)).toEqual(
      ids(1, 2),
    );
  });

  it("await a matcher of the user's own", async () => {
    const ability = new Ability([can('read', { conditions: async ({ id }) => id === 2 })], {
      conditionsMatcher: (matches) => matches,
    });
    expect(await run(schema, ability, IDS)).toEqual(ids(2));
  });

  it('are judged once, where no field rule names their fields', () => {
    const conditions = vi.fn(() => true);
    const ability = new Ability([can('read', { conditions })], {
      conditionsMatcher: (matches) => matches,
    });
    expect(runSync(schema, ability, '{ post { id title } }')).toEqual({
      data: { post: { id: 1, title: 'Alpha' } },
    });
    expect(conditions.mock.calls).toEqual([[posts[0]]]);
  });
});

it.each([
  [[can('read', { fields: ['id'] })], [null, null]],
  [
    [can('read'), cannot('read', { fields: ['ti*'] })],
    [null, null],
  ],
  [
    [can('read'), cannot('read', { fields: ['title'], conditions: { id: 2 } })],
    ['Alpha', null],
  ],
])('field rules are attribute rules: %j', (rules, titles) => {
  expect(runSync(schema, casl(...rules), '{ posts { id title } }')).toEqual({
    data: { posts: titles.map((title, index) => ({ id: index + 1, title })) },
  });
});

it.each([
  [[can('audit')], true, true, 0],
  [[can('audit', { conditions: {} })], true, true, 0],
  [[can('audit', { conditions: { id: 1 } })], null, true, 1],
  [[can('audit'), cannot('audit', { conditions: { title: { $regex: 'a' } } })], null, true, 1],
  [[can('audit'), cannot('audit')], null, null, 0],
])('with no record, %j is %s for all and %s for some', (rules, all, some, errorCount) => {
  const { data, errors = [] } = runSync(schema, casl(...rules), '{ all some }');
  expect(data).toEqual({ all, some });
  expect(errors.map(({ extensions }) => extensions.code)).toEqual(
    Array(errorCount).fill('FORBIDDEN'),
  );
});

describe('writes', () => {
  it('check the loaded record', async () => {
    const ability = casl(can('read'), can('destroy', { conditions: { authorId: 7 } }));
    expect(
      await run(schema, ability, 'mutation { a: remove(id: 1) b: remove(id: 2) c: remove(id: 3) }'),
    ).toEqual({
      data: { a: true, b: null, c: null },
      errors: [forbidden('destroy Post', 'b'), notFound('Post', 'c')],
    });
  });

  it('build on the equalities of simple conditions', async () => {
    const ability = casl(can('create', { conditions: { authorId: 7, title: { $ne: 'Spam' } } }));
    expect(
      await run(schema, ability, 'mutation { a: add(input: {}) b: add(input: { authorId: 8 }) }'),
    ).toEqual({
      data: { a: { authorId: 7, title: null }, b: null },
      errors: [forbidden('create Post', 'b')],
    });
  });

  it('build on booleans and dates, and read an absent date as null', async () => {
    const at = new Date('2030-01-01T00:00:00.000Z');
    const ability = casl(
      can('create', { conditions: { draft: true, dueAt: at } }),
      cannot('create', { conditions: { sentAt: { $gt: at } } }),
    );
    expect(await run(schema, ability, 'mutation { add(input: {}) }')).toEqual({
      data: { add: { draft: true, dueAt: at.toISOString(), sentAt: null } },
    });
  });

  it('may match a pattern on a built record', async () => {
    const ability = casl(can('create', { conditions: { authorId: 7, title: { $regex: '^A' } } }));
    const source =
      'mutation { a: add(input: { authorId: 7, title: "A" }) b: add(input: { authorId: 7, title: "B" }) }';
    expect(await run(schema, ability, source)).toEqual({
      data: { a: { authorId: 7, title: 'A' }, b: null },
      errors: [forbidden('create Post', 'b')],
    });
  });

  it.each([
    { 'author.teamId': 1 },
    { authorId: 7, 'author.teamId': 1 },
    { author: { $elemMatch: { teamId: 1 } } },
    { tags: { $size: 1 } },
    { tags: { $all: ['news'] } },
    { tags: 'news' },
  ])('never let the input answer %j', async (conditions) => {
    const source =
      'mutation { add(input: { authorId: 7, tags: ["news"], author: { teamId: 1 } }) }';
    const message =
      'Cannot check rule 2 (can create Post) on a built Post: it reads a relation. ' +
      'That needs a source for Post that has the relation, and a rule from defineAbility.';
    expect(
      await run(schema, casl(can('read'), can('create', { conditions }), can('update')), source),
    ).toEqual({
      data: { add: null },
      errors: [{ message, path: ['add'] }],
    });
  });
});

it.each([
  [
    cannot(['read', 'update'], { conditions: { id: 1 }, reason: 'Withdrawn.' }),
    {
      effect: 'cannot',
      actions: ['read', 'update'],
      subjects: ['Post'],
      conditions: { id: 1 },
      reason: 'Withdrawn.',
    },
  ],
  [
    can('read', { fields: 'id' }),
    { effect: 'can', actions: ['read'], subjects: ['Post'], attributes: ['id'] },
  ],
  [{ action: 'read' }, { effect: 'can', actions: ['read'], subjects: ['all'] }],
])('onDecision is told of the rule %j', (rule, told) => {
  const onDecision = vi.fn();
  runSync(blog({ onDecision }), casl(rule), '{ post { __typename } }');
  const [[decision]] = onDecision.mock.calls;
  expect(decision.rule).toStrictEqual(told);
  expect([decision.allowed, decision.reason]).toEqual([!rule.inverted, rule.reason]);
});

it('an update in place counts from the next request, in the same context', () => {
  const contextValue = { ability: casl(can('read')) };
  expect(runSync(schema, undefined, IDS, { contextValue })).toEqual(ids(1, 2));
  contextValue.ability.update([]);
  expect(runSync(schema, undefined, IDS, { contextValue })).toEqual(ids());
});

class Post {}

it.each([[Post], [['User', Post]]])(
  'a class as a subject is an error, not a skipped rule (%#)',
  (subject) => {
    expect(runSync(schema, casl(can('read'), cannot('read', { subject })), IDS)).toEqual({
      data: { posts: null },
      errors: [
        {
          message:
            "A CASL rule has a class as its subject. Use the name, as in can('read', 'Post').",
          path: ['posts'],
        },
      ],
    });
  },
);
