import { createAliasResolver, createMongoAbility } from '@casl/ability';
import { addResolversToSchema } from '@graphql-tools/schema';
import { appendObjectFields } from '@graphql-tools/utils';
import { printSchema } from 'graphql';
import { applyCanCan, defineAbility, verifyCanCan, visibleSchema } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import {
  everything,
  guarded,
  nothing,
  only,
  problemsOf,
  unguarded,
} from '../../support/graphql.js';
import { sameResponse } from './support.js';

const SDL = `
  type Post @canCan(action: "read") { title: String body: String }
  type Log @canCan(action: "read") { line: String }
  type Query { posts: [Post] logs: [Log] }`;
const schema = guarded(SDL);
const rootsOf = (ability, from = schema) =>
  Object.keys(visibleSchema(from, ability).getQueryType().getFields()).join();

describe('the cache', () => {
  it('gives one object to abilities that hide the same things', () => {
    const views = [
      only('read', 'Post', { authorId: 1 }),
      only('read', 'Post', { authorId: 2 }),
      only('manage', ['Post', 'Other']),
      only('read', 'Post', () => true),
      createMongoAbility([{ action: 'read', subject: 'Post' }]),
    ].map((ability) => visibleSchema(schema, ability));
    expect(new Set(views).size).toBe(1);
    expect(visibleSchema(guarded(SDL), only('read', 'Post'))).not.toBe(views[0]);
  });

  it('tells apart abilities whose rules only look alike', () => {
    const without = (...conditions) =>
      defineAbility(({ can, cannot }) => {
        can('read', 'all');
        cannot('read', 'Log', ...conditions);
      });
    const aliased = (action) =>
      defineAbility(({ can, alias }) => {
        alias('see', action);
        can('see', 'Post');
      });
    const inheriting = (inherits) =>
      defineAbility(({ can }) => void can('read', 'Base'), { inherits });

    expect(
      [without({ old: true }), without(), without(() => true)].map((each) => rootsOf(each)),
    ).toEqual(['posts,logs', 'posts', 'posts,logs']);
    expect([aliased('read'), aliased('update')].map((each) => rootsOf(each))).toEqual([
      'posts',
      '_empty',
    ]);
    expect(rootsOf(inheriting({ Post: 'Base' }))).toBe('posts');
    expect(rootsOf(inheriting({ Log: 'Base' }))).toBe('logs');
    expect(rootsOf(only('read', ['Post', 'Log']))).toBe('posts,logs');
    expect(rootsOf(only('read', 'Post,Log'))).toBe('_empty');
  });

  it('tells apart rules that defer to different ones', () => {
    const deferring = (action) =>
      defineAbility(({ can, cannot }) => {
        can('read', ['Post', 'Log']);
        cannot('read', 'Log', { $not: { post: { $can: [action, 'Post'] } } });
      });
    const alone = (ability) => rootsOf(ability, guarded(SDL));
    const abilities = [deferring('read'), deferring('update')];
    expect(abilities.map((each) => rootsOf(each))).toEqual(abilities.map(alone));
    expect(alone(abilities[0])).toBe('posts,logs');
  });

  it("follows a CASL ability's aliases and updates", () => {
    const aliased = (see) =>
      createMongoAbility([{ action: 'see', subject: 'Post' }], {
        resolveAction: createAliasResolver({ see }),
      });
    const ability = aliased('read');
    expect([rootsOf(ability), rootsOf(aliased('update'))]).toEqual(['posts', '_empty']);
    ability.update([{ action: 'see', subject: 'Log' }]);
    expect(rootsOf(ability)).toBe('logs');
  });

  it('tells apart CASL abilities whose later rules differ only in their action', () => {
    const ending = (action, anyAction) =>
      createMongoAbility(
        [
          { action: 'read', subject: 'Post' },
          { action: 'update', subject: 'Post' },
          { action, subject: 'Log' },
        ],
        { anyAction },
      );
    expect(
      [ending('read'), ending('update'), ending('update', 'update')].map((each) => rootsOf(each)),
    ).toEqual(['posts,logs', 'posts', 'posts,logs']);
  });

  it('forgets the least recently used of more than 64 views', () => {
    const names = Array.from({ length: 70 }, (_, index) => `f${index}`);
    const wide = guarded(
      `type Query @canCan(action: "call") { ${names.map((name) => `${name}: Int`)} }`,
    );
    const viewOf = (name) => visibleSchema(wide, only('call', `Query.${name}`));
    const [busy, idle] = [viewOf('f0'), viewOf('f1')];
    for (const name of names.slice(2)) expect([viewOf(name), viewOf('f0')][1]).toBe(busy);
    expect(viewOf('f1')).not.toBe(idle);
    expect(printSchema(viewOf('f1'))).toBe(printSchema(idle));
  });

  it('starts from the guarded schema when it is given a view', () => {
    const view = visibleSchema(schema, only('read', 'Post'));
    expect(visibleSchema(view, only('read', 'Post'))).toBe(view);
    expect(rootsOf(only('read', 'Log'), view)).toBe('logs');
  });

  it('leaves the guarded schema as it was', () => {
    const own = guarded(SDL);
    const before = printSchema(own);
    visibleSchema(own, only('read', 'Post', ['title']));
    expect(printSchema(own)).toBe(before);
    verifyCanCan(own);
  });
});

describe('a check that only reports', () => {
  const trying = (reportOnly) =>
    guarded(
      `${SDL} extend type Query { count: Int @canCan(action: "count", subject: "Log") }`,
      { Query: { logs: () => [{ line: 'A' }], count: () => 1 } },
      { reportOnly, onDecision: () => {} },
    );

  it.each([
    [false, '_empty'],
    [['Log'], 'logs,count'],
    [true, 'posts,logs,count'],
    [() => false, 'posts,logs,count'],
  ])('hides nothing under reportOnly: %s', (reportOnly, roots) => {
    expect(rootsOf(nothing, trying(reportOnly))).toBe(roots);
  });

  it('lets through in a view what it does in the whole schema', async () => {
    expect(await sameResponse(trying(['Log']), nothing, '{ logs { line } count }')).toEqual({
      data: { logs: [{ line: 'A' }], count: 1 },
    });
  });
});

describe('mistakes', () => {
  const view = visibleSchema(schema, only('read', 'Post'));
  const replaced = addResolversToSchema({
    schema: view,
    resolvers: { Query: { posts: () => [] } },
  });

  it.each([
    [SDL, everything, 'visibleSchema takes a GraphQLSchema, not a string.'],
    [unguarded(SDL), everything, 'not guarded. Pass the one that applyCanCan returns.'],
    [replaced, everything, "a changed copy of a viewer's schema"],
    [schema, { can: () => true }, 'cannot read the rules of a custom ability'],
    [schema, undefined, 'expected an ability, but got undefined'],
    [schema, Promise.resolve(nothing), 'expected an ability, but got a promise'],
    [schema, createMongoAbility([{ action: 'read', subject: Date }]), 'a class as its subject'],
  ])('are named (%#)', (given, ability, message) => {
    expect(() => visibleSchema(given, ability)).toThrow(message);
  });

  it('include guarding a view again', () => {
    expect(() => applyCanCan(view)).toThrow("applyCanCan cannot guard a viewer's schema.");
  });

  it('are found by verifyCanCan in a view that was changed', () => {
    const extended = appendObjectFields(view, 'Query', { more: { type: view.getType('Post') } });
    expect(problemsOf(() => verifyCanCan(view))).toEqual([]);
    expect(problemsOf(() => verifyCanCan(replaced))).toEqual([
      expect.stringMatching(/^Query.posts: /),
    ]);
    expect(problemsOf(() => verifyCanCan(extended))).toEqual([
      expect.stringMatching(/^Query.more: /),
    ]);
  });
});

it('keeps a mutation with orCreate for a viewer who may only update, or only create', () => {
  const saving = guarded(
    `${SDL} input Save { id: ID @canCan(loads: "Post") title: String }
     type Mutation { save(input: Save! @canCan(action: "update", builds: "Post", orCreate: true)): ID }`,
    {},
    { loaders: { Post: () => [] } },
  );
  const inputOf = (actions) =>
    Object.keys(visibleSchema(saving, only(actions, 'Post')).getType('Save')?.getFields() ?? {});
  expect(inputOf(['read', 'update'])).toEqual(['id', 'title']);
  expect(inputOf(['read', 'create'])).toEqual(['id', 'title']);
  expect(inputOf(['read'])).toEqual([]);
});
