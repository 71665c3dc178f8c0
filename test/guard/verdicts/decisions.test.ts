// onDecision, and the debug option.
import { graphql } from 'graphql';
import { AccessDenied, addDebugExtensions, defineAbility } from 'graphql-cancan';
import { createYoga } from 'graphql-yoga';
import { describe, expect, it, vi } from 'vitest';
import {
  everything,
  guarded,
  nothing,
  only,
  plain,
  run,
  unguarded,
} from '../../support/graphql.js';

const open = Object.freeze({ id: 'open', published: true });
const draft = Object.freeze({ id: 'draft', published: false });

const SDL = `type Post @canCan(action: "read") { id: ID, email: String, canEdit: Boolean @canCanHint(action: "edit") }
  type Query {
    post: Post, posts: [Post], kept: [Post] @canCan(scope: false), export: Int
    editable: [Post] @canCan(action: "read", subject: "Post")
  }
  type Mutation { purge(hard: Boolean @canCan(action: "force")): Int @canCan(action: "purge", subject: "Site") }`;

const Query = {
  post: () => open,
  posts: () => [draft, open],
  kept: () => [open, draft],
  editable: () => [open],
  export() {
    throw new AccessDenied({ action: 'export', subject: 'Site', reason: 'Paused.' });
  },
};

const ability = defineAbility(({ can, cannot }) => {
  can('read', 'Post');
  cannot('read', 'Post', { published: false }).because('It is a draft.');
  cannot('read', 'Post', 'email');
  can('purge', 'Site');
});
const READ = { effect: 'can', actions: ['read'], subjects: ['Post'] };
const NO_DRAFTS = {
  ...READ,
  effect: 'cannot',
  conditions: { published: false },
  reason: 'It is a draft.',
};

describe('onDecision', () => {
  async function decisionsIn(source, sdl = SDL) {
    const decisions = [];
    const contextValue = { ability };
    const onDecision = ({ context, info, ...decision }) =>
      decisions.push({ ...decision, isOwn: context === contextValue && info.fieldName });
    await run(guarded(sdl, { Query }, { onDecision }), ability, source, { contextValue });
    return decisions.map(({ isOwn, enforced, ...decision }) => {
      expect(enforced).toBe(true);
      expect(isOwn).toBe(decision.coordinate.split('.')[1]);
      return decision;
    });
  }
  const read = { kind: 'object', action: 'read', subject: 'Post' };
  const shown = { ...read, allowed: true, record: open, rule: READ };
  const hidden = {
    ...read,
    allowed: false,
    record: draft,
    rule: NO_DRAFTS,
    reason: 'It is a draft.',
  };

  it("hears of each item, a dropped one at its list's path", async () => {
    const place = { coordinate: 'Query.posts', path: ['all'] };
    expect(await decisionsIn('{ all: posts { id } }')).toEqual([
      { ...hidden, ...place },
      { ...shown, ...place },
    ]);
  });

  it('hears of an item that keeps its position at its own path', async () => {
    expect(await decisionsIn('{ kept { id } }')).toEqual([
      { ...shown, coordinate: 'Query.kept', path: ['kept', 0] },
      { ...hidden, coordinate: 'Query.kept', path: ['kept', 1] },
    ]);
  });

  it('hears of a field that an attribute rule names, but not of a hint', async () => {
    expect(await decisionsIn('{ post { id email canEdit } }')).toEqual([
      { ...shown, coordinate: 'Query.post', path: ['post'] },
      {
        ...read,
        allowed: false,
        kind: 'field',
        attribute: 'email',
        record: open,
        coordinate: 'Post.email',
        path: ['post', 'email'],
        rule: { ...READ, effect: 'cannot', attributes: ['email'] },
      },
    ]);
  });

  it('hears of a mutation and its argument, with no rule where none matched', async () => {
    const place = { coordinate: 'Mutation.purge', path: ['purge'] };
    expect(await decisionsIn('mutation { purge(hard: true) }')).toEqual([
      {
        ...place,
        allowed: true,
        kind: 'mutation',
        action: 'purge',
        subject: 'Site',
        rule: { effect: 'can', actions: ['purge'], subjects: ['Site'] },
      },
      {
        ...place,
        allowed: false,
        kind: 'argument',
        action: 'force',
        subject: 'Mutation.purge',
        attribute: 'hard',
        record: { hard: true },
      },
    ]);
  });

  it("hears of a resolver's AccessDenied", async () => {
    expect(await decisionsIn('{ export }')).toEqual([
      {
        allowed: false,
        kind: 'resolver',
        action: 'export',
        subject: 'Site',
        reason: 'Paused.',
        coordinate: 'Query.export',
        path: ['export'],
      },
    ]);
  });

  it('hears once of a check that is asked for twice', async () => {
    const sdl = `${SDL} interface Node @canCan(action: "read") { id: ID } extend type Post implements Node
      extend type Mutation @canCan(action: "purge", subject: "Site")`;
    const place = { coordinate: 'Query.editable', path: ['editable'] };
    expect(await decisionsIn('{ editable { id } }', sdl)).toEqual([
      { ...shown, ...place, kind: 'field', record: undefined },
      { ...shown, ...place },
    ]);
    expect(await decisionsIn('{ post { id } }', sdl)).toHaveLength(1);
    expect(await decisionsIn('mutation { purge }', sdl)).toHaveLength(1);
  });

  it.each([
    ['false', () => false],
    ['true', () => true],
    ['a promise', async () => true],
  ])('changes no answer by returning %s', async (_, onDecision) => {
    expect(await run(guarded(SDL, { Query }, { onDecision }), ability, '{ posts { id } }')).toEqual(
      { data: { posts: [{ id: 'open' }] } },
    );
  });

  it.each([
    [
      'throws',
      () => {
        throw new Error('The log is full.');
      },
    ],
    ['rejects', () => Promise.reject(new Error('The log is full.'))],
  ])('stops the resolver if it %s', async (_, onDecision) => {
    const purge = vi.fn();
    expect(
      await run(
        guarded(SDL, { Mutation: { purge } }, { onDecision }),
        everything,
        'mutation { purge }',
      ),
    ).toEqual({
      data: { purge: null },
      errors: [{ message: 'The log is full.', path: ['purge'] }],
    });
    expect(purge).not.toHaveBeenCalled();
  });

  it('cannot change the rules through the one that it is shown', async () => {
    const reader = only('read', 'Post', { published: true });
    const before = JSON.stringify(reader);
    const onDecision = vi.fn(
      ({ rule }) => rule && Reflect.set(rule.conditions, 'published', false),
    );
    await run(guarded(SDL, { Query }, { onDecision }), reader, '{ post { id } }');
    expect(onDecision).toHaveBeenCalledOnce();
    expect(JSON.stringify(reader)).toBe(before);
  });
});

describe('debug', () => {
  const schema = guarded(SDL, { Query }, { debug: true });
  const ask = async (args) => plain(addDebugExtensions(await graphql(args), args));
  const read = { action: 'read', subject: 'Post' };

  it('says why a value is null and an item is missing, with no record data', async () => {
    expect(
      await ask({ schema, contextValue: { ability }, source: '{ posts { id email } }' }),
    ).toEqual({
      data: { posts: [{ id: 'open', email: null }] },
      extensions: {
        canCan: {
          denials: [
            {
              ...read,
              kind: 'object',
              coordinate: 'Query.posts',
              path: ['posts'],
              rule: 'rule 2 (cannot read Post)',
              reason: 'It is a draft.',
            },
            {
              ...read,
              kind: 'field',
              attribute: 'email',
              coordinate: 'Post.email',
              path: ['posts', 0, 'email'],
              rule: 'rule 3 (cannot read Post)',
            },
          ],
          omitted: 0,
        },
      },
    });
  });

  it('gives a null rule where none matched', async () => {
    expect(
      await ask({ schema, contextValue: { ability: nothing }, source: '{ post { id } }' }),
    ).toEqual({
      data: { post: null },
      extensions: {
        canCan: {
          denials: [
            { ...read, kind: 'object', coordinate: 'Query.post', path: ['post'], rule: null },
          ],
          omitted: 0,
        },
      },
    });
  });

  it('reports a denial once, to its own context, beside other extensions', async () => {
    const args = { schema, contextValue: { ability: nothing }, source: '{ post { id } }' };
    const result = Object.freeze({
      ...(await graphql(args)),
      extensions: Object.freeze({ cost: 1 }),
    });
    expect(addDebugExtensions(result, { schema, contextValue: { ability: nothing } })).toBe(result);
    expect(addDebugExtensions(result, args).extensions).toEqual({
      cost: 1,
      canCan: { denials: [expect.anything()], omitted: 0 },
    });
    expect(addDebugExtensions(result, args)).toBe(result);
  });

  it("reaches Yoga's response through a plugin", async () => {
    const explainDenials = {
      onExecute: ({ args }) => ({
        onExecuteDone: ({ result, setResult }) => setResult(addDebugExtensions(result, args)),
      }),
    };
    const yoga = createYoga({ schema, context: { ability: nothing }, plugins: [explainDenials] });
    const response = await yoga.fetch('http://localhost/graphql?query={post{id}}');
    expect(await response.json()).toEqual(
      await ask({ schema, contextValue: { ability: nothing }, source: '{ post { id } }' }),
    );
  });

  it('lists 1,000 denials and counts the rest', async () => {
    const many = guarded(SDL, { Query: { posts: () => Array(1002).fill(draft) } }, { debug: true });
    const { extensions } = await ask({
      schema: many,
      contextValue: { ability },
      source: '{ posts { id } }',
    });
    expect([extensions.canCan.denials.length, extensions.canCan.omitted]).toEqual([1000, 2]);
  });

  it.each([
    ['by default', guarded(SDL, { Query }), { ability }],
    [
      'for debug: false',
      guarded(SDL, { Query }, { debug: false, onDecision: () => undefined }),
      { ability },
    ],
    [
      'with no context',
      guarded(SDL, { Query }, { debug: true, ability: () => ability }),
      undefined,
    ],
    ['for an unguarded schema', unguarded(SDL, { Query: { posts: () => [open] } }), { ability }],
  ])('adds nothing %s', async (_, schema, contextValue) => {
    expect(await ask({ schema, contextValue, source: '{ posts { id } }' })).toEqual({
      data: { posts: [{ id: 'open' }] },
    });
  });

  it('adds nothing where nothing was denied', async () => {
    expect(await ask({ schema, contextValue: { ability }, source: '{ post { id } }' })).toEqual({
      data: { post: { id: 'open' } },
    });
  });
});
