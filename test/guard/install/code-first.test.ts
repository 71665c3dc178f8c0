import SchemaBuilder from '@pothos/core';
import { GraphQLBoolean, GraphQLObjectType, GraphQLSchema, GraphQLString } from 'graphql';
import { applyCanCan } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import {
  allBut,
  everything,
  forbidden,
  nothing,
  only,
  problemsOf,
  run,
  unguarded,
} from '../../support/graphql.js';

const post = Object.freeze({ __typename: 'Post', title: 'Hello' });
const shown = { data: { post: { title: 'Hello' } } };
const hidden = { data: { post: null } };

describe('plain extensions', () => {
  function guardedWith(extensions) {
    const Post = new GraphQLObjectType({
      name: 'Post',
      fields: { title: { type: GraphQLString } },
      extensions,
    });
    const canCanHint = { action: 'create', subject: 'Post' };
    const fields = {
      post: { type: Post, resolve: () => post },
      canPost: { type: GraphQLBoolean, extensions: { directives: { canCanHint } } },
    };
    return applyCanCan(
      new GraphQLSchema({ query: new GraphQLObjectType({ name: 'Query', fields }) }),
    );
  }
  const ask = (directives, ability) =>
    run(guardedWith({ directives, cost: 1 }), ability, '{ post { title } }');
  const [read, audit] = [{ action: 'read' }, { action: 'audit' }];

  it.each([
    ['by name', { canCan: read, key: { fields: 'id' } }],
    ['with undefined arguments', { canCan: { ...read, subject: undefined, loads: undefined } }],
    ['as a list', [{ name: 'key', args: { fields: 'id' } }, null, { name: 'canCan', args: read }]],
  ])('are read %s', async (_, directives) => {
    expect(await ask(directives, only('read', 'Post'))).toEqual(shown);
    expect(await ask(directives, allBut('read', 'Post'))).toEqual(hidden);
  });

  it.each([
    ['by name', { canCan: [read, audit] }],
    [
      'as a list',
      [
        { name: 'canCan', args: read },
        { name: 'canCan', args: audit },
      ],
    ],
    ['as a list of maps', [{ canCan: read }, { canCan: audit }]],
  ])('may repeat %s', async (_, directives) => {
    expect(await ask(directives, everything)).toEqual(shown);
    expect(await ask(directives, allBut('read', 'Post'))).toEqual(hidden);
    expect(await ask(directives, allBut('audit', 'Post'))).toEqual(hidden);
  });

  it.each([undefined, null, {}, []].map((each) => [each]))(
    'guard nothing if directives is %j',
    async (directives) => {
      expect(await ask(directives, nothing)).toEqual(shown);
    },
  );

  it('may hold a hint', async () => {
    expect(await run(guardedWith({}), everything, '{ canPost }')).toEqual({
      data: { canPost: true },
    });
    expect(await run(guardedWith({}), nothing, '{ canPost }')).toEqual({
      data: { canPost: false },
    });
  });

  it("add to the SDL's directives", async () => {
    const schema = unguarded(
      'type Post @canCan(action: "read") { title: String } type Query { post: Post }',
      { Query: { post: () => post } },
    );
    schema.getType('Post').extensions = { directives: { canCan: audit } };
    const ask = (ability) => run(applyCanCan(schema), ability, '{ post { title } }');
    expect(await ask(everything)).toEqual(shown);
    expect(await ask(allBut('read', 'Post'))).toEqual(hidden);
    expect(await ask(allBut('audit', 'Post'))).toEqual(hidden);
  });

  const AS_OBJECT = 'Give the arguments as an object, such as { action: "read" }.';
  const ADD_ACTION = 'Add an action, or action: null to make it public.';

  it.each([
    [{ canCan: read }, 'Move extensions.canCan to extensions.directives.canCan.'],
    [{ directives: { cancan: read } }, '@cancan would be ignored. Write @canCan.'],
    [{ directives: [{ name: 'CanCan', args: read }] }, '@CanCan would be ignored. Write @canCan.'],
    [{ directives: { canCan: 'read' } }, AS_OBJECT],
    [{ directives: { canCan: undefined } }, AS_OBJECT],
    [{ directives: { canCan: { action: undefined } } }, ADD_ACTION],
    [{ directives: [{ name: 'canCan' }] }, ADD_ACTION],
    [
      { directives: { canCan: { ...read, subjet: 'Post' } } },
      'There is no argument "subjet". Did you mean "subject"?',
    ],
  ])('are refused where a check would be lost: %j', (extensions, message) => {
    expect(problemsOf(() => guardedWith(extensions))).toEqual([`Post: ${message}`]);
  });
});

describe('Pothos', () => {
  const canCan = (args) => ({ extensions: { directives: { canCan: args } } });
  const builder = new SchemaBuilder({});
  const Node = builder.interfaceRef('Node').implement({
    ...canCan({ action: 'see' }),
    fields: (t) => ({ title: t.exposeString('title') }),
  });
  const Post = builder.objectRef('Post').implement({
    ...canCan({ action: 'read' }),
    interfaces: [Node],
    fields: (t) => ({ revenue: t.int({ ...canCan({ action: 'audit' }), resolve: () => 5 }) }),
  });
  const Hit = builder.unionType('Hit', { ...canCan({ action: 'find' }), types: [Post] });
  builder.queryType({
    fields: (t) => ({
      post: t.field({ type: Post, resolve: () => post }),
      hits: t.field({ type: [Hit], resolve: () => [post] }),
    }),
  });
  builder.mutationType({
    ...canCan({ action: 'call' }),
    fields: (t) => ({
      purge: t.int({
        args: { hard: t.arg.boolean(canCan({ action: 'force' })) },
        resolve: () => 1,
      }),
    }),
  });
  const schema = applyCanCan(builder.toSchema(), { strict: true });

  it.each([
    ['a type', ['read', 'Post'], '{ post { title } }', shown, hidden],
    ['an interface', ['see', 'Post'], '{ post { title } }', shown, hidden],
    [
      'an attribute',
      ['read', 'Post', 'title'],
      '{ post { title } }',
      shown,
      { data: { post: { title: null } } },
    ],
    [
      'a field',
      ['audit', 'Post'],
      '{ post { revenue } }',
      { data: { post: { revenue: 5 } } },
      { data: { post: { revenue: null } } },
    ],
    [
      'a union',
      ['find', 'Post'],
      '{ hits { __typename } }',
      { data: { hits: [{ __typename: 'Post' }] } },
      { data: { hits: [] } },
    ],
    [
      'a root type',
      ['call', 'Mutation.purge'],
      'mutation { purge }',
      { data: { purge: 1 } },
      { data: { purge: null }, errors: [forbidden('call Mutation.purge', 'purge')] },
    ],
    [
      'an argument',
      ['force', 'Mutation.purge'],
      'mutation { purge(hard: true) }',
      { data: { purge: 1 } },
      { data: { purge: null }, errors: [forbidden('force Mutation.purge.hard', 'purge')] },
    ],
  ])('guards %s', async (_, rule, source, allowed, denied) => {
    expect(await run(schema, everything, source)).toEqual(allowed);
    expect(await run(schema, allBut(...rule), source)).toEqual(denied);
  });
});
