import { createMongoAbility } from '@casl/ability';
import { buildSchema } from 'graphql';
import { applyCanCan, canCanTypeDefs } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import { audit } from './support.js';

const BASE = `
  type Post @canCan(action: "read") { title: String }
  type Query { post: Post }
  input Changes { title: String, meta: Meta }
  input Meta { locked: Boolean }`;

async function warnings(code, sdl, roles) {
  const report = await audit(`${BASE} ${sdl}`, roles);
  expect(report.problems).toEqual([]);
  return report.warnings.filter((warning) => warning.code === code);
}

describe('coverage', () => {
  const sdl = `${BASE}
    type Open { id: ID }
    type Orphan { id: ID }
    type Page { edges: [Edge] }
    type Edge { node: Post }
    type Payload { post: Post }
    enum Order { NEW, REVENUE @canCan(action: "audit", subject: "Post") }
    extend type Query @canCan(action: null) { open: Open, page(order: Order): Page, version: Int @canCan(action: null) }
    type Mutation {
      touch: Post
      some(ids: [ID!]! @canCan(action: "update", loads: "Post")): Payload
      one(id: ID! @canCan(action: "update", loads: "Post")): Payload
    }`;

  it('lists each element once', async () => {
    const { coverage } = await audit(sdl);
    expect(coverage.map(({ coordinate, status }) => `${coordinate} ${status}`)).toEqual([
      'Mutation.one guarded',
      'Mutation.one(id:) guarded',
      'Mutation.some unguarded',
      'Mutation.some(ids:) guarded',
      'Mutation.touch unguarded',
      'Open unguarded',
      'Order.REVENUE guarded',
      'Post guarded',
      'Query.open unguarded',
      'Query.page guarded',
      'Query.post guarded',
      'Query.version public',
    ]);
  });

  it('calls unguarded just what strict refuses', async () => {
    const { coverage } = await audit(sdl);
    const unguarded = coverage.filter(({ status }) => status === 'unguarded');
    const apply = () =>
      applyCanCan(buildSchema(canCanTypeDefs + sdl), { strict: true, loaders: { Post: () => [] } });
    expect(apply).toThrow(`${unguarded.length} problems`);
    for (const { coordinate } of unguarded) expect(apply).toThrow(`- ${coordinate}: `);
  });
});

describe('traps', () => {
  const UPDATE = '@canCan(action: "update", subject: "Post")';
  const LOADS = 'id: ID! @canCan(action: "update", loads: "Post")';
  const post = (field) => `extend type Post { ${field} }`;
  const write = (field) => `type Mutation { ${field} }`;

  // The code, where it is reported, the trap and its remedy.
  it.each([
    ['non-null', 'Post.a', post('a: ID! @canCan(action: "x")'), post('a: ID @canCan(action: "x")')],
    ['non-null', 'Post.a', post('a: Post!'), post('a: [Post!]!')],
    [
      'non-null',
      'Post.a',
      post('a: [Post!] @canCan(scope: false)'),
      post('a: [Post]! @canCan(scope: false)'),
    ],
    [
      'manual',
      'Mutation.a',
      write('a: ID @canCan(action: "x", subject: "Post", manual: true)'),
      write(`a: ID ${UPDATE}`),
    ],
    [
      'unconditional-only',
      'Mutation.a',
      write(`a(id: ID): Post ${UPDATE}`),
      write(`a(${LOADS}): Post ${UPDATE}`),
    ],
    [
      'unconditional-only',
      'Space.a',
      `${write('s: Space')} type Space { a: Post ${UPDATE} }`,
      post(`a: Post ${UPDATE}`),
    ],
    [
      'unchecked-input',
      'Mutation.a',
      write(`a(${LOADS}, title: String): ID`),
      write(`a(${LOADS}, title: String @canCan(action: "update")): ID`),
    ],
    [
      'unchecked-input',
      'Mutation.a',
      write(`a(${LOADS}, to: Changes): ID`),
      write(`a(${LOADS}, to: Changes @canCan(action: "update", builds: "Post")): ID`),
    ],
    [
      'guarded-default',
      'Post.a(all:)',
      post('a(all: Boolean = true @canCan(action: "x")): ID'),
      post('a(all: Boolean @canCan(action: "x")): ID'),
    ],
    [
      'guarded-default',
      'Post.a(by:)',
      `enum By { A, B @canCan(action: "x") } ${post('a(by: By = B): ID')}`,
      `enum By { A, B @canCan(action: "x") } ${post('a(by: By = A): ID')}`,
    ],
    [
      'guarded-default',
      'In.n',
      `input In @canCan(action: "x") { n: Int = 1 } ${post('a(i: In): ID')}`,
      `input In { n: Int = 1 } ${post('a(i: In): ID')}`,
    ],
  ])('%s at %s: %s', async (code, coordinate, trap, remedy) => {
    expect(await warnings(code, trap)).toMatchObject([{ coordinate, location: { line: 5 } }]);
    expect(await warnings(code, remedy)).toEqual([]);
  });

  it('names the inputs that escape', async () => {
    const [{ message }] = await warnings('unchecked-input', write(`a(${LOADS}, to: Changes): ID`));
    expect(message).toMatch(/^Attribute rules do not reach to.meta.locked, to.title\./);
  });

  it("finds a non-null field that a role's attribute rule can deny", async () => {
    const guest = ({ can, cannot }) => {
      can('read', 'Post', { published: true });
      cannot('read', 'Post', 'email');
    };
    expect(await warnings('non-null', post('id: ID!, email: String!'), { guest })).toMatchObject([
      { coordinate: 'Post.email' },
    ]);
  });
});

describe('abilities beside the schema', () => {
  const messages = async (...args) => (await warnings(...args)).map(({ message }) => message);

  it('flags an action that no role is granted', async () => {
    const sdl =
      'extend type Post { a: ID @canCan(action: "adit"), b: ID @canCan(action: "audit") }';
    const roles = {
      guest: ({ can }) => void can('read', 'Post'),
      auditor: ({ can }) => void can('audit', 'Post', { open: true }),
    };
    expect(await warnings('never-granted', sdl, roles)).toMatchObject([
      {
        coordinate: 'Post.a',
        message: expect.stringContaining('No role is granted "adit Post.a"'),
      },
    ]);
  });

  it('flags rules, and names within rules, that no directive asks about', async () => {
    const role = ({ can, cannot, alias }) => {
      alias('see', ['read']);
      can('manage', 'all');
      can('see', 'Post');
      can(['read', 'raed'], ['Post', 'Psot']);
      cannot('read', 'Post', ['title', 'pasword']);
      cannot('destroy', 'Post');
    };
    expect(await messages('never-asked', '', { a: role, b: role })).toEqual([
      'No directive asks about "Psot" in the rule "can read/raed Post/Psot", held by a, b.',
      'No directive asks about "pasword" in the rule "cannot read Post (title, pasword)", held by a, b.',
      'No directive asks about "raed" in the rule "can read/raed Post/Psot", held by a, b.',
      'No directive asks about the rule "cannot destroy Post", held by a, b.',
    ]);
  });

  it('flags the rules of a CASL ability', async () => {
    const casl = createMongoAbility([
      { action: 'read', subject: 'Post' },
      { action: 'read', subject: 'Post', fields: 'titel', inverted: true },
    ]);
    expect(await messages('never-asked', '', { casl })).toEqual([
      'No directive asks about the rule "cannot read Post (titel)", held by casl.',
    ]);
  });

  it('draws no matrix for a schema that would not start', async () => {
    const sdl = `${BASE} extend type Post { a: ID @canCan(acton: "audit") }`;
    expect(await audit(sdl, { guest: () => {} })).toMatchObject({
      passed: false,
      matrix: undefined,
    });
  });
});
