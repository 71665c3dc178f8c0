import { describe, expect, it, vi } from 'vitest';
import {
  allBut,
  everything,
  forbidden,
  guarded,
  nothing,
  only,
  run,
} from '../../support/graphql.js';

const SDL = `type Post @canCan(action: "read") { id: ID, email: String }
  type Query { post: Post, posts: [Post], stats: Int @canCan(action: "call"), version: Int }
  type Mutation { write: Post @canCan(action: "call"), signOut: Int }`;
const post = Object.freeze({ id: '1', email: 'ada@example.com' });
const rootValue = { post, posts: [post, post], stats: 1, version: 2, write: post };
const shown = { data: { post: { id: '1' } } };
const hidden = { data: { post: null } };

const ask = (schema, contextValue, source = '{ post { id } }') =>
  run(schema, undefined, source, { contextValue, rootValue });

describe('with no ability', () => {
  const missing = (kind, ...path) => ({
    message: `Expected an ability, but got ${kind}. Put one in context.ability, for guests too, or return one from the ability option.`,
    path,
  });

  it.each([
    [undefined, 'undefined'],
    ['admin', 'undefined'],
    [{}, 'undefined'],
    [{ ability: null }, 'null'],
    [{ ability: true }, 'a boolean'],
    [{ ability: {} }, 'an object with no can() method'],
  ])(
    'the context %j fails each guarded field before its resolver, and no other',
    async (context, kind) => {
      const resolve = vi.fn(() => []);
      const onUnauthorized = vi.fn(() => null);
      const schema = guarded(
        SDL,
        { Query: { posts: resolve, stats: resolve } },
        { onUnauthorized },
      );
      expect(await ask(schema, context, '{ posts { id } stats version }')).toEqual({
        data: { posts: null, stats: null, version: 2 },
        errors: [missing(kind, 'posts'), missing(kind, 'stats')],
      });
      expect(resolve).not.toHaveBeenCalled();
      expect(onUnauthorized).not.toHaveBeenCalled();
    },
  );

  it('an unguarded mutation runs', async () => {
    expect(
      await ask(guarded(SDL, { Mutation: { signOut: () => 1 } }), {}, 'mutation { signOut }'),
    ).toEqual({ data: { signOut: 1 } });
  });

  it('the option does not fall back on context.ability', async () => {
    expect(
      await ask(guarded(SDL, {}, { ability: () => undefined }), { ability: everything }),
    ).toEqual({
      ...hidden,
      errors: [missing('undefined', 'post')],
    });
  });
});

describe('context.ability', () => {
  const schema = guarded(SDL);

  it('may be a promise', async () => {
    expect(await ask(schema, { ability: Promise.resolve(everything) })).toEqual(shown);
    expect(await ask(schema, { ability: Promise.resolve(nothing) })).toEqual(hidden);
  });

  it('is read again for each operation on one context', async () => {
    const context = { ability: everything };
    const source = '{ post { email } }';
    expect(await ask(schema, context, source)).toEqual({ data: { post: { email: post.email } } });
    context.ability = allBut('read', 'Post', 'email');
    expect(await ask(schema, context, source)).toEqual({ data: { post: { email: null } } });
    context.ability = nothing;
    expect(await ask(schema, context, source)).toEqual(hidden);
  });

  it('is kept apart for two guarded schemas that share a context', async () => {
    const closed = guarded(SDL, {}, { ability: () => nothing });
    const open = guarded(SDL, {}, { ability: () => everything });
    for (const context of [{}, Object.freeze({})]) {
      expect([
        await ask(open, context),
        await ask(closed, context),
        await ask(open, context),
      ]).toEqual([shown, hidden, shown]);
    }
  });

  it('is not inherited by a context that is made from another', async () => {
    const schema = guarded(SDL, {}, { ability: ({ rules }) => rules });
    const shared = { rules: everything };
    expect(await ask(schema, shared)).toEqual(shown);
    expect(await ask(schema, { ...shared, rules: nothing })).toEqual(hidden);
    expect(await ask(schema, Object.assign(Object.create(shared), { rules: nothing }))).toEqual(
      hidden,
    );
  });

  it('is read again for each mutation field', async () => {
    const signOut = (_root, _args, context) => void (context.ability = nothing);
    const source = 'mutation { before: write { id } signOut after: write { id } }';
    expect(
      await ask(guarded(SDL, { Mutation: { signOut } }), { ability: everything }, source),
    ).toEqual({
      data: { before: { id: '1' }, signOut: null, after: null },
      errors: [forbidden('call Mutation.write', 'after')],
    });
  });
});

describe.each([
  ['sync', (ability) => ability],
  ['async', async (ability) => ability],
])('a %s ability option', (_, give) => {
  it('takes the place of context.ability', async () => {
    const schema = guarded(SDL, {}, { ability: ({ rules }) => give(rules) });
    expect(await ask(schema, { rules: everything, ability: nothing })).toEqual(shown);
    expect(await ask(schema, { rules: nothing, ability: everything })).toEqual(hidden);
  });

  it('is called once for each context, and only when needed', async () => {
    const ability = vi.fn(() => give(everything));
    const schema = guarded(SDL, {}, { ability });
    const [first, second] = [{ user: 1 }, { user: 2 }];
    await ask(schema, { user: 0 }, '{ version }');
    await ask(schema, first, '{ post { id } posts { id email } stats }');
    await ask(schema, first);
    await ask(schema, second);
    expect(ability.mock.calls).toEqual([[first], [second]]);
  });

  it.each([undefined, 'token'])(
    'is called once for each operation whose context is %s',
    async (context) => {
      const ability = vi.fn().mockReturnValueOnce(give(everything)).mockReturnValue(give(nothing));
      const schema = guarded(SDL, {}, { ability });
      expect(await ask(schema, context, '{ post { id } stats }')).toEqual({
        data: { ...shown.data, stats: 1 },
      });
      expect(await ask(schema, context)).toEqual(hidden);
      expect(ability.mock.calls).toEqual([[context], [context]]);
    },
  );

  it('is called again for each mutation field', async () => {
    const ability = vi.fn().mockReturnValueOnce(give(everything)).mockReturnValue(give(nothing));
    expect(
      await ask(guarded(SDL, {}, { ability }), {}, 'mutation { a: write { id } b: write { id } }'),
    ).toEqual({
      data: { a: { id: '1' }, b: null },
      errors: [forbidden('call Mutation.write', 'b')],
    });
    expect(ability).toHaveBeenCalledTimes(2);
  });
});

it.each([
  [
    'throws',
    () => {
      throw new Error('No session.');
    },
  ],
  ['rejects', () => Promise.reject(new Error('No session.'))],
])('an ability option that %s is called once, and fails each guarded field', async (_, fail) => {
  const ability = vi.fn(fail);
  expect(await ask(guarded(SDL, {}, { ability }), {}, '{ post { id } stats version }')).toEqual({
    data: { post: null, stats: null, version: 2 },
    errors: [
      { message: 'No session.', path: ['post'] },
      { message: 'No session.', path: ['stats'] },
    ],
  });
  expect(ability).toHaveBeenCalledOnce();
});

it('200 concurrent users of one frozen record each get their own answer', async () => {
  const after = async (ticks, value) => {
    for (let tick = 0; tick < ticks; tick++) await undefined;
    return value;
  };
  const abilityOf = (user) =>
    user % 3 === 0
      ? allBut('read', 'Post', 'email', () => after(user % 5, true))
      : only('read', 'Post', () => after(user % 11, user % 3 === 1));
  const schema = guarded(SDL, {}, { ability: ({ user }) => after(user % 7, abilityOf(user)) });
  const users = Array.from({ length: 200 }, (_, user) => user);
  const answers = [{ email: null }, { email: post.email }, null];

  expect(
    await Promise.all(users.map((user) => ask(schema, { user }, '{ post { email } }'))),
  ).toEqual(users.map((user) => ({ data: { post: answers[user % 3] } })));
});
