// The directive on object types, interfaces and unions.
import { defineAbility } from 'graphql-cancan';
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

const open = Object.freeze({ __typename: 'Post', id: 'open', published: true });
const draft = Object.freeze({ __typename: 'Post', id: 'draft', published: false });
const tag = Object.freeze({ __typename: 'Tag', id: 'tag' });
const reader = only('read', 'Post', { published: true });

describe('on an object type', () => {
  const schema = guarded(
    `interface Node { id: ID }
     union Hit = Post | Tag
     type Post implements Node @canCan(action: "read") { id: ID }
     type Tag implements Node { id: ID, post: Post }
     type Query { post: Post, required: Post!, later: Post, tag: Tag, node: Node, hit: Hit }
     type Mutation { touch: Post }`,
  );
  const ask = (post, source, ability = reader) => {
    const later = () => Promise.resolve(post);
    const rootValue = {
      post,
      required: post,
      later,
      tag: { post },
      node: post,
      hit: post,
      touch: post,
    };
    return run(schema, ability, source, { rootValue });
  };

  it.each([
    ['{ post { id } }', (it) => ({ post: it })],
    ['{ later { id } }', (it) => ({ later: it })],
    ['{ alias: post { ...F } } fragment F on Post { id }', (it) => ({ alias: it })],
    ['{ tag { post { id } } }', (it) => ({ tag: { post: it } })],
    ['{ node { id } }', (it) => ({ node: it })],
    ['{ hit { ... on Post { id } } }', (it) => ({ hit: it })],
    ['mutation { touch { id } }', (it) => ({ touch: it })],
  ])('checks each object, by any route: %s', async (source, data) => {
    expect(await ask(open, source)).toEqual({ data: data({ id: 'open' }) });
    expect(await ask(draft, source)).toEqual({ data: data(null) });
  });

  it('checks an object of which only __typename is asked', async () => {
    expect(await ask(open, '{ node { __typename } }')).toEqual({
      data: { node: { __typename: 'Post' } },
    });
    expect(await ask(draft, '{ node { __typename } }')).toEqual({ data: { node: null } });
  });

  it('is an error where the field is non-null', async () => {
    expect(await ask(open, '{ required { id } }')).toEqual({ data: { required: { id: 'open' } } });
    expect(await ask(draft, '{ required { id } }')).toEqual({
      data: null,
      errors: [forbidden('read Post', 'required')],
    });
  });

  it('leaves the unguarded members of an abstract type alone', async () => {
    expect(await ask(tag, '{ node { id } }', nothing)).toEqual({ data: { node: { id: 'tag' } } });
  });

  it.each([null, undefined])('has nothing to check in %s', async (value) => {
    expect(await ask(value, '{ post { id } node { id } }')).toEqual({
      data: { post: null, node: null },
    });
  });

  it('lets a returned error stay that error', async () => {
    expect(await ask(new Error('Gone.'), '{ post { id } }')).toEqual({
      data: { post: null },
      errors: [{ message: 'Gone.', path: ['post'] }],
    });
  });

  it.each([
    ['draft', 'a string'],
    [0, 'a number'],
    [[draft], 'a list'],
  ])("refuses %j in a record's place", async (value, kind) => {
    expect(await ask(value, '{ post { __typename } }', everything)).toEqual({
      data: { post: null },
      errors: [{ message: `The Post to check must be a record, but is ${kind}.`, path: ['post'] }],
    });
  });

  it('is an error if the record lacks a property that a rule reads', async () => {
    expect(await ask({ id: 'partial' }, '{ post { id } }')).toEqual({
      data: { post: null },
      errors: [
        {
          message:
            'Cannot check "published" for rule 1 (can read Post): it is undefined on the record. Load or select it.',
          path: ['post'],
        },
      ],
    });
  });
});

describe('several checks on one type', () => {
  const ask = (types, ability) =>
    run(guarded(`${types} type Query { post: Post }`), ability, '{ post { id } }', {
      rootValue: { post: open },
    });
  const allowed = { data: { post: { id: 'open' } } };
  const denied = { data: { post: null } };

  it("asks of `subject` in place of the type's name", async () => {
    const types = 'type Post @canCan(action: "read", subject: "Article") { id: ID }';
    expect(await ask(types, only('read', 'Article', { published: true }))).toEqual(allowed);
    expect(await ask(types, allBut('read', 'Article', { published: true }))).toEqual(denied);
  });

  it.each([
    ['repeated', 'type Post @canCan(action: "read") @canCan(action: "audit") { id: ID }'],
    [
      'extended',
      'type Post @canCan(action: "read") { id: ID } extend type Post @canCan(action: "audit")',
    ],
    [
      'inherited',
      'interface Node @canCan(action: "audit") { id: ID } type Post implements Node @canCan(action: "read") { id: ID }',
    ],
    [
      'from two interfaces',
      `interface A @canCan(action: "read") { id: ID } interface B @canCan(action: "audit") { id: ID }
       type Post implements A & B { id: ID }`,
    ],
    [
      'from an interface of an interface, added by extensions',
      `interface A { id: ID } extend interface A @canCan(action: "read")
       interface B implements A @canCan(action: "audit") { id: ID }
       type Post { id: ID } extend type Post implements A & B`,
    ],
  ])('must all pass: %s', async (_, types) => {
    expect(await ask(types, only(['read', 'audit'], 'Post'))).toEqual(allowed);
    expect(await ask(types, only('read', 'Post'))).toEqual(denied);
    expect(await ask(types, only('audit', 'Post'))).toEqual(denied);
  });

  it("takes an interface's subject, if it names one", async () => {
    const types = `interface Node @canCan(action: "read", subject: "Content") { id: ID }
      type Post implements Node { id: ID }`;
    expect(await ask(types, only('read', 'Content'))).toEqual(allowed);
    expect(await ask(types, allBut('read', 'Content'))).toEqual(denied);
  });

  it("drops an interface's check for action: null", async () => {
    const types = `interface Node @canCan(action: "read") { id: ID }
      type Tag implements Node { id: ID }
      type Post implements Node @canCan(action: null) { id: ID }`;
    expect(await ask(types, nothing)).toEqual(allowed);
  });

  it('never inherits action: null', async () => {
    const types = `interface A @canCan(action: null) { id: ID } interface B @canCan(action: "read") { id: ID }
      type Post implements A & B { id: ID }`;
    expect(await ask(types, reader)).toEqual(allowed);
    expect(await ask(types, nothing)).toEqual(denied);
  });
});

describe('on a union', () => {
  const ask = (union, ability, hit = open) =>
    run(
      guarded(`${union}
        type Post @canCan(action: "read", subject: "Article") { id: ID }
        type Tag { id: ID }
        type Query { hit: Hit, post: Post }`),
      ability,
      '{ hit { __typename } post { id } }',
      { rootValue: { hit, post: open } },
    );
  const post = { id: 'open' };

  it.each([
    'union Hit @canCan(action: "find") = Post | Tag',
    'union Hit = Post extend union Hit @canCan(action: "find") = Tag',
  ])(
    'checks a member under its own subject, only when returned as the union: %s',
    async (union) => {
      expect(await ask(union, only(['read', 'find'], 'Article'))).toEqual({
        data: { hit: { __typename: 'Post' }, post },
      });
      expect(await ask(union, allBut('find', 'Article'))).toEqual({ data: { hit: null, post } });
      expect(await ask(union, allBut('read', 'Article'))).toEqual({
        data: { hit: null, post: null },
      });
      expect(await ask(union, allBut('find', 'Article'), tag)).toEqual({
        data: { hit: { __typename: 'Tag' }, post },
      });
      expect(await ask(union, allBut('find', 'Tag'), tag)).toEqual({ data: { hit: null, post } });
    },
  );

  it('takes a subject and an attribute', async () => {
    const union =
      'union Hit @canCan(action: "find", subject: "Index", attribute: "entry") = Post | Tag';
    const ability = allBut('find', 'Index', 'entry', { published: false });
    expect(await ask(union, ability)).toEqual({ data: { hit: { __typename: 'Post' }, post } });
    expect(await ask(union, ability, draft)).toEqual({ data: { hit: null, post } });
  });

  it("keeps the members' own checks for action: null", async () => {
    const union = 'union Hit @canCan(action: null) = Post | Tag';
    expect(await ask(union, nothing)).toEqual({ data: { hit: null, post: null } });
    expect(await ask(union, nothing, tag)).toEqual({
      data: { hit: { __typename: 'Tag' }, post: null },
    });
  });
});

describe('the concrete type of an abstract value', () => {
  const sdl = `interface Node { id: ID }
    type Post implements Node @canCan(action: "read") { id: ID }
    type Tag implements Node { id: ID }
    type Query { nodes: [Node], others: [Node] }`;
  const records = [
    { id: 'open', published: true },
    { id: 'draft', published: false },
    { id: 'tag' },
  ];
  const Query = { nodes: () => records };
  const typeOf = (value) => ('published' in value ? 'Post' : 'Tag');
  const source = '{ nodes { __typename id } }';
  const nodes = [
    { __typename: 'Post', id: 'open' },
    { __typename: 'Tag', id: 'tag' },
  ];

  it.each([
    ['resolveType', { Node: { __resolveType: typeOf } }],
    ['an async resolveType', { Node: { __resolveType: async (value) => typeOf(value) } }],
    [
      'isTypeOf',
      {
        Post: { __isTypeOf: (value) => typeOf(value) === 'Post' },
        Tag: { __isTypeOf: (value) => typeOf(value) === 'Tag' },
      },
    ],
  ])('comes from %s', async (_, resolvers) => {
    expect(await run(guarded(sdl, { Query, ...resolvers }), reader, source)).toEqual({
      data: { nodes },
    });
  });

  it('is asked once, so that it cannot change after the check', async () => {
    const __resolveType = vi.fn().mockReturnValueOnce('Tag').mockReturnValue('Post');
    const schema = guarded(sdl, { Query: { nodes: () => [draft] }, Node: { __resolveType } });
    const contextValue = { ability: nothing };
    expect(await run(schema, nothing, source, { contextValue })).toEqual({
      data: { nodes: [{ __typename: 'Tag', id: 'draft' }] },
    });
    expect(__resolveType.mock.calls).toEqual([
      [
        draft,
        contextValue,
        expect.objectContaining({ fieldName: 'nodes' }),
        schema.getType('Node'),
      ],
    ]);
  });

  it.each([
    ['an object', draft],
    ['a string', 'draft'],
  ])('is kept apart for each field that returns %s', async (_, value) => {
    const __resolveType = vi.fn(async (_value, _context, { fieldName }) =>
      fieldName === 'nodes' ? 'Tag' : 'Note',
    );
    const schema = guarded(`${sdl} type Note implements Node { id: ID }`, {
      Query: { nodes: () => [value], others: () => [value] },
      Node: { __resolveType },
    });
    expect(await run(schema, nothing, '{ nodes { __typename } others { __typename } }')).toEqual({
      data: { nodes: [{ __typename: 'Tag' }], others: [{ __typename: 'Note' }] },
    });
    expect(__resolveType).toHaveBeenCalledTimes(2);
  });

  it.each([undefined, 'Node', 'Unknown'])('is an error if it is %s', async (answer) => {
    const schema = guarded(sdl, {
      Query: { nodes: () => [draft] },
      Node: { __resolveType: () => answer },
    });
    expect(await run(schema, everything, source)).toEqual({
      data: { nodes: [null] },
      errors: [
        {
          message:
            'Query.nodes cannot tell which object type this Node is. Give it a __typename, or the types a resolveType or isTypeOf.',
          path: ['nodes', 0],
        },
      ],
    });
  });

  it('is an error if it is a type from outside the interface', async () => {
    const schema = guarded(sdl, {
      Query: { nodes: () => [draft] },
      Node: { __resolveType: () => 'Query' },
    });
    expect(await run(schema, everything, source)).toEqual({
      data: { nodes: [null] },
      errors: [
        {
          message:
            'Query.nodes gave an object whose type is not a Node. Check its __typename, or the resolveType.',
          path: ['nodes', 0],
        },
      ],
    });
  });

  it("is the user's own answer where no member is guarded", async () => {
    const schema = guarded(
      'union Label = Tag type Tag { id: ID } type Query { label: Label @canCan(action: "call") }',
      { Query: { label: () => ({}) }, Label: { __resolveType: () => 'Tag' } },
    );
    const caller = defineAbility(({ can }) => void can('call', 'Query.label'));
    expect(await run(schema, caller, '{ label { __typename } }')).toEqual({
      data: { label: { __typename: 'Tag' } },
    });
  });
});
