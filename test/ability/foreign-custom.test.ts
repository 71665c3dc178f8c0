// Any object with a `can` method in the context.
import { describe, expect, it, vi } from 'vitest';
import { forbidden, guarded, run, runSync } from '../support/graphql.js';

const post = Object.freeze({ id: 1, title: 'Alpha' });

const schema = guarded(
  `type Post @canCan(action: "read") { id: Int, title: String }
   input Fields { title: String }
   type Query {
     post: Post
     all: Boolean @canCan(action: "audit", subject: "Post")
     allTitles: Boolean @canCan(action: "audit", subject: "Post", attribute: "title")
     some: Boolean @canCan(action: "audit", subject: "Post", manual: true)
   }
   type Mutation {
     edit(id: ID! @canCan(loads: "Post"), input: Fields! @canCan(action: "update", builds: "Post")): Boolean
   }`,
  {
    Query: { post: () => post, all: () => true, allTitles: () => true, some: () => true },
    Mutation: { edit: () => true },
  },
  { loaders: { Post: () => [post] } },
);

describe('the answer', () => {
  const source = '{ post { id } all some }';
  const ALLOWED = { data: { post: { id: 1 }, all: true, some: true } };
  const DENIED = { data: { post: null, all: null, some: null } };

  it('permits if it is true, or a promise of true', async () => {
    expect(runSync(schema, { can: () => true }, source)).toEqual(ALLOWED);
    expect(await run(schema, { can: async () => true }, source)).toEqual(ALLOWED);
  });

  it.each([false, undefined, null, 1, 'true', { granted: false }])(
    'denies if it is %j',
    async (answer) => {
      expect(runSync(schema, { can: () => answer }, source)).toEqual(DENIED);
      expect(await run(schema, { can: async () => answer }, source)).toEqual(DENIED);
    },
  );

  it('surfaces as itself if it is an exception', async () => {
    expect(
      await run(schema, { can: () => Promise.reject(new Error('No service.')) }, '{ post { id } }'),
    ).toEqual({
      data: { post: null },
      errors: [{ message: 'No service.', path: ['post'] }],
    });
  });
});

describe('can', () => {
  it.each([
    [
      '{ post { title } }',
      [
        ['read', 'Post', post],
        ['read', 'Post', post, 'title'],
      ],
    ],
    ['{ all }', [['audit', 'Post']]],
    ['{ some }', [['audit', 'Post']]],
    ['{ allTitles }', [['audit', 'Post', undefined, 'title']]],
  ])('is called as a method, with no trailing absent arguments: %s', (source, calls) => {
    const ability = { can: vi.fn(() => true) };
    runSync(schema, ability, source);
    expect(ability.can.mock.calls).toStrictEqual(calls);
    expect(ability.can.mock.contexts[0]).toBe(ability);
  });

  it('decides each attribute', () => {
    const ability = { can: (_, __, ___, attribute) => attribute !== 'title' };
    expect(runSync(schema, ability, '{ post { id title } }')).toEqual({
      data: { post: { id: 1, title: null } },
    });
  });

  it('decides loaded and built records', async () => {
    const ability = { can: (_, __, { title }) => title !== 'Spam' };
    const source =
      'mutation { a: edit(id: 1, input: { title: "Beta" }) b: edit(id: 1, input: { title: "Spam" }) }';
    expect(await run(schema, ability, source)).toEqual({
      data: { a: true, b: null },
      errors: [forbidden('update Post', 'b')],
    });
  });

  it.each([
    [
      'a static method',
      class {
        static can = () => true;
      },
    ],
    ['an object with rules', { can: () => true, rules: [] }],
    ['an object with rulesFor', { can: () => true, rulesFor: () => [] }],
  ])('may belong to %s', (_, ability) => {
    expect(runSync(schema, ability, '{ all }')).toEqual({ data: { all: true } });
  });
});

describe('canAll and canSome, where offered', () => {
  const offering = (all, some) => ({
    can: vi.fn(() => true),
    canAll: vi.fn(async () => all),
    canSome: vi.fn(() => some),
  });

  it('answer in place of can', async () => {
    const ability = offering(true, true);
    expect(await run(schema, ability, '{ all allTitles some }')).toEqual({
      data: { all: true, allTitles: true, some: true },
    });
    expect(ability.canAll.mock.calls).toStrictEqual([
      ['audit', 'Post'],
      ['audit', 'Post', 'title'],
    ]);
    expect(ability.canSome.mock.calls).toStrictEqual([['audit', 'Post']]);
    expect(ability.can).not.toHaveBeenCalled();
  });

  it('permit only by true', async () => {
    expect(await run(schema, offering(1, 'yes'), '{ all some }')).toEqual({
      data: { all: null, some: null },
    });
  });

  it('never let some records stand for all', async () => {
    expect(await run(schema, offering(false, true), '{ all some }')).toMatchObject({
      data: { all: null, some: true },
      errors: [{ path: ['all'], extensions: { code: 'FORBIDDEN' } }],
    });
  });
});

it.each([
  [undefined, 'undefined'],
  [null, 'null'],
  ['admin', 'a string'],
  [() => true, 'a function'],
  [{}, 'an object with no can() method'],
  [{ can: true }, 'an object with no can() method'],
])('%o is no ability', (ability, kind) => {
  const message = `Expected an ability, but got ${kind}. Put one in context.ability, for guests too, or return one from the ability option.`;
  expect(runSync(schema, ability, '{ post { id } }')).toEqual({
    data: { post: null },
    errors: [{ message, path: ['post'] }],
  });
});
