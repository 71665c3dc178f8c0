import { printSchema } from 'graphql';
import { defineAbility } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import { allBut, everything, guarded, nothing, only, run } from '../../support/graphql.js';
import { sameResponse, typesSeen, viewFor } from './support.js';

const ADMIN = '@canCan(action: "audit", subject: "Site")';
const STATUS = `enum Status { LIVE DELETED ${ADMIN} }`;
const echo = (_, args) => JSON.stringify(args);
const echoing = (sdl) => guarded(sdl, { Query: { posts: echo } });
const argsOf = async (schema, source, variableValues?) =>
  JSON.parse((await sameResponse(schema, nothing, source, { variableValues })).data.posts);

describe('arguments, input fields and enum values', () => {
  const schema = echoing(`
    ${STATUS}
    input Range { from: Int }
    input Filter { status: Status revenue: Range ${ADMIN} hidden: Boolean = false ${ADMIN} or: [Filter!] }
    input Tracing ${ADMIN} { level: Int }
    type Query { posts(drafts: Boolean = true ${ADMIN}, filter: Filter, tracing: Tracing): String }`);

  it('are hidden with the types that only they use', () => {
    expect(typesSeen(schema, nothing)).toEqual([
      'enum Status { LIVE }',
      'input Filter { status: Status or: [Filter!] }',
      'type Query { posts(filter: Filter): String }',
    ]);
    expect(viewFor(schema, only('audit', 'Site'))).toBe(schema);
  });

  it('keep their defaults at any depth, inline or by variable', async () => {
    const filter = { hidden: false, or: [{ status: 'LIVE', hidden: false }] };
    expect(await argsOf(schema, '{ posts }')).toEqual({ drafts: true });
    expect(await argsOf(schema, '{ posts(filter: { or: { status: LIVE } }) }')).toEqual({
      drafts: true,
      filter,
    });
    expect(
      await argsOf(schema, 'query ($f: Filter) { posts(filter: $f) }', {
        f: { or: [{ status: 'LIVE' }] },
      }),
    ).toEqual({ drafts: true, filter });
  });

  it('are not suggested', async () => {
    const source = '{ posts(draft: true, filter: { status: DELETE, hiden: true }) }';
    const text = async (ability) =>
      JSON.stringify(await run(viewFor(schema, ability), ability, source));
    expect((await text(everything)).match(/drafts|DELETED|hidden/g)).toHaveLength(3);
    expect(await text(nothing)).not.toMatch(/drafts|DELETED|hidden/);
  });
});

describe('what is required', () => {
  it('takes its field or its input type with it', () => {
    const schema = guarded(`
      enum Tool { WIPE ${ADMIN} }
      input Grant { role: String! ${ADMIN} note: String }
      input Pick @oneOf { id: ID ${ADMIN} }
      type Query {
        a(key: ID! ${ADMIN}): Int  b(tool: Tool!): Int  c(grant: Grant!): Int  d(pick: Pick!): Int
        e(tool: Tool, grant: Grant, grants: [Grant!], pick: Pick): Int
      }`);
    expect(typesSeen(schema, nothing)).toEqual(['type Query { e: Int }']);
  });

  it('has a placeholder if it may be sent empty, which the resolver does not get', async () => {
    const schema = echoing(`
      input Options ${ADMIN} { depth: Int = 1 }
      type Query { posts(options: Options!): String }`);
    expect(typesSeen(schema, nothing)).toContain('input Options { _empty: Boolean }');
    expect(await argsOf(schema, '{ posts(options: {}) }')).toEqual({ options: { depth: 1 } });
    expect(
      await run(viewFor(schema, nothing), nothing, '{ posts(options: { _empty: true }) }'),
    ).toEqual({
      data: { posts: '{"options":{"depth":1}}' },
    });
  });
});

describe('a default that names something hidden', () => {
  const schema = echoing(`
    ${STATUS}
    input Filter { title: String secret: Boolean ${ADMIN} also: [Status!]! = [LIVE, DELETED] }
    input Sort { by: String secret: Boolean ${ADMIN} }
    type Query {
      posts(one: Status = DELETED, two: Status! = DELETED, live: Status! = LIVE,
            filter: Filter, sort: Sort! = { by: "id", secret: true }): String
    }`);
  const defaults = {
    one: 'DELETED',
    two: 'DELETED',
    live: 'LIVE',
    sort: { by: 'id', secret: true },
  };

  it('is shown in part, or not at all', () => {
    expect(typesSeen(schema, nothing)).toEqual([
      'enum Status { LIVE }',
      'input Filter { title: String also: [Status!] }',
      'input Sort { by: String }',
      'type Query { posts(one: Status, two: Status, live: Status! = LIVE, filter: Filter, sort: Sort! = {by: "id"}): String }',
    ]);
  });

  it('still applies, and only where the input is left out', async () => {
    expect(await argsOf(schema, '{ posts }')).toEqual(defaults);
    expect(
      await argsOf(schema, '{ posts(one: null, two: LIVE, filter: {}, sort: { by: "id" }) }'),
    ).toEqual({
      ...defaults,
      one: null,
      two: 'LIVE',
      filter: { also: ['LIVE', 'DELETED'] },
      sort: { by: 'id' },
    });
  });

  it('never lets null reach a non-null input', async () => {
    expect(await run(viewFor(schema, nothing), nothing, '{ posts(two: null) }')).toEqual({
      data: { posts: null },
      errors: [
        {
          message: '"two" must not be null.',
          path: ['posts'],
        },
      ],
    });
  });

  it('leaves an interface and its implementers in agreement', () => {
    const shared = guarded(`
      ${STATUS}
      interface Counted { count(status: Status! = LIVE): Int }
      type Blog implements Counted { count(status: Status! = DELETED): Int }
      type Query { counted: Counted }`);
    expect(typesSeen(shared, nothing)).toEqual([
      'enum Status { LIVE }',
      'interface Counted { count(status: Status = LIVE): Int }',
      'type Blog implements Counted { count(status: Status): Int }',
      'type Query { counted: Counted }',
    ]);
  });
});

it('keeps every value of an enum that a visible field returns', async () => {
  const schema = guarded(
    `${STATUS}
     type Post @canCan(action: "read") { status: Status }
     type Query { count(status: Status): Int post: Post }`,
    { Query: { post: () => ({ status: 'DELETED' }) } },
  );
  const reader = only('read', 'Post');
  expect(typesSeen(schema, nothing)).toContain('enum Status { LIVE }');
  expect(
    await sameResponse(schema, reader, '{ post { status } count(status: DELETED) }'),
  ).toMatchObject({
    data: { post: { status: 'DELETED' }, count: null },
    errors: [{ extensions: { code: 'FORBIDDEN' } }],
  });
});

it('keeps an input field that one visible field permits', () => {
  const schema = guarded(`
    input Filter { title: String deep: Boolean @canCan(action: "search") }
    type Query { a(filter: Filter): Int b(filter: Filter): Int @canCan(action: "call") }`);
  const filterOf = (ability) => typesSeen(schema, ability)[0];
  expect(filterOf(only('search', 'Query.a'))).toBe('input Filter { title: String deep: Boolean }');
  expect(filterOf(only('search', 'Query.b'))).toBe('input Filter { title: String }');
});

it('judges root arguments as a record in which hidden ones are null or their defaults', async () => {
  const schema = echoing(`
    type Query { posts(team: ID ${ADMIN}, limit: Int = 5 ${ADMIN}): String @canCan(action: "call") }`);
  const ask = (limit) =>
    sameResponse(schema, only('call', 'Query.posts', { team: null, limit }), '{ posts }');
  expect(await ask(5)).toEqual({ data: { posts: '{"limit":5}' } });
  expect(await ask(6)).toEqual({ data: { posts: null } });
});

describe('writes', () => {
  const seen = [];
  const schema = guarded(
    `
    type Post @canCan(action: "read") { title: String }
    input Patch { title: String pinned: Boolean = false }
    type Query { ping: Int }
    type Mutation {
      update(
        id: ID! @canCan(loads: "Post")
        patch: Patch! @canCan(action: "update", builds: "Post")
        region: String = "eu" ${ADMIN}
      ): String
    }`,
    { Mutation: { update: (_, { newPost }) => JSON.stringify(newPost) } },
    {
      loaders: {
        Post(ids, _, { args }) {
          seen.push(args.region);
          return [
            { id: '1', pinned: false },
            { id: '2', pinned: true },
          ].filter(({ id }) => ids.includes(id));
        },
      },
    },
  );
  const editor = defineAbility(({ can, cannot }) => {
    can(['read', 'update'], 'Post');
    cannot('update', 'Post', 'pinned');
  });
  const update = (id) => `mutation { update(id: ${id}, patch: { title: "A" }) }`;

  it('lose the attributes that may not be set, and go if their record cannot be loaded', () => {
    expect(typesSeen(schema, editor)).toEqual([
      'input Patch { title: String }',
      'type Mutation { update(id: ID!, patch: Patch!): String }',
      'type Query { ping: Int }',
    ]);
    expect(typesSeen(schema, allBut('read', 'Post'))).toEqual(['type Query { ping: Int }']);
  });

  it('give hidden defaults to the loader and the built record', async () => {
    seen.length = 0;
    const { data } = await sameResponse(schema, editor, update(1));
    expect(JSON.parse(data.update)).toEqual({ id: '1', title: 'A', pinned: false });
    expect(seen).toEqual(['eu', 'eu']);
  });

  it.each([
    [2, 'FORBIDDEN', 'Not authorized to update Post.pinned.', 'Not authorized.'],
    [3, 'NOT_FOUND', 'Post not found.', 'Not found.'],
  ])('refuse post %i with the same code, and no hidden name', async (id, code, named, plain) => {
    const refusal = (message) => ({
      data: { update: null },
      errors: [{ message, path: ['update'], extensions: { code } }],
    });
    expect(await run(schema, editor, update(id))).toEqual(refusal(named));
    expect(await run(viewFor(schema, editor), editor, update(id))).toEqual(refusal(plain));
  });
});

it('keeps directives, but no hidden type for the sake of one that clients cannot write', () => {
  const schema = guarded(`
    enum Casing { UPPER }
    enum Scope { PRIVATE }
    enum Tool { WIPE ${ADMIN} }
    directive @format(casing: Casing = UPPER) on FIELD
    directive @cache(scope: Scope, tool: Tool) on FIELD_DEFINITION
    type Query { ping: Int use(tool: Tool!): Int }`);
  const sdl = printSchema(viewFor(schema, nothing));
  expect(sdl).toContain('directive @format(casing: Casing = UPPER) on FIELD');
  expect(sdl).toContain('directive @cache(scope: Scope) on FIELD_DEFINITION');
  expect(sdl).not.toMatch(/Tool|WIPE/);
});

it('judges one input type anew in each write that it is part of', async () => {
  const schema = guarded(
    `
    input Note { text: String pinned: Boolean = false }
    input Batch {
      comments: [Note!] @canCan(action: "create", builds: "Comment")
      notices: [Note!] @canCan(action: "create", builds: "Notice")
    }
    type Query { ping: Int }
    type Mutation {
      send(batch: Batch!): String
      post(title: String, featured: Boolean): Int @canCan(action: "create", builds: "Post")
    }`,
    { Mutation: { send: (_, { batch }) => JSON.stringify(batch.newComments) } },
  );
  const writerOf = (...more) =>
    defineAbility(({ can }) => {
      can('create', ['Comment', 'Post'], ['text', 'title']);
      for (const subject of more) can('create', subject);
    });

  expect(typesSeen(schema, writerOf())).toEqual([
    'input Batch { comments: [Note!] }',
    'input Note { text: String }',
    'type Mutation { send(batch: Batch!): String post(title: String): Int }',
    'type Query { ping: Int }',
  ]);
  expect(typesSeen(schema, writerOf('Notice'))).toContain(
    'input Note { text: String pinned: Boolean = false }',
  );
  const source = 'mutation { send(batch: { comments: [{ text: "A" }] }) }';
  expect(await sameResponse(schema, writerOf(), source)).toEqual({
    data: { send: '[{"text":"A","pinned":false}]' },
  });
});

it('names nothing hidden in refusing bad input', async () => {
  const schema = guarded(
    `
    type Post @canCan(action: "read") { id: ID }
    input Save { key: ID! @canCan(loads: "Post") moveTo: ID @canCan(attribute: "id") }
    type Query { posts: [Post] @canCan(action: "list") }
    type Mutation { save(inputs: [Save!]! @canCan(action: "update", builds: "Post")): Int }`,
    {},
    { loaders: { Post: (ids) => ids.map((id) => ({ id })) } },
  );
  const editor = only(['read', 'update'], 'Post');
  const messages = (inputs) =>
    Promise.all(
      [schema, viewFor(schema, editor)].map(
        async (each) =>
          (await run(each, editor, `mutation { save(inputs: ${inputs}) }`)).errors[0].message,
      ),
    );
  expect(await messages('[{ key: 1 }, { key: 1 }]')).toEqual([
    'Mutation.save was given the same Post twice. Merge the two inputs.',
    'Mutation.save was given the same record twice. Merge the two inputs.',
  ]);
  expect(await messages('[{ key: 1, moveTo: 2 }]')).toEqual([
    'Mutation.save cannot change "id". Leave it out of the input.',
    'Mutation.save cannot change the key. Leave it out of the input.',
  ]);
});
