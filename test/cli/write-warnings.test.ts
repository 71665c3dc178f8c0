import { makeExecutableSchema } from '@graphql-tools/schema';
import { applyCanCan, canCanTypeDefs, defineAbility } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { describe, expect, it } from 'vitest';
import { auditSchema } from '../../src/cli/audit/audit-schema.js';
import { audit } from './support.js';

const BASE = `
  type Post @canCan(action: "read") { id: ID title: String views: Int comments: [Comment!] }
  type Comment @canCan(action: "read") { id: ID }
  type Query { post: Post }
  input Text { title: String }
  input Keyed { id: ID title: String }
  input Inc { views: Int }`;
const KEY = 'id: ID! @canCan(loads: "Post")';
const UPDATE = '@canCan(action: "update", builds: "Post")';
const CREATE = '@canCan(action: "create", builds: "Post")';
const SAVE = '@canCan(action: "update", builds: "Post", orCreate: true)';
const COMMENT = '@canCan(action: "create", builds: "Comment")';
const write = (field, types = '') => `${BASE} type Mutation { ${field} } ${types}`;

function having(code, { problems, warnings }) {
  expect(problems).toEqual([]);
  return warnings
    .filter((each) => each.code === code)
    .map(({ coordinate, message }) => coordinate ?? message);
}
const inSdl = async (code, sdl, roles) => having(code, await audit(sdl, roles));

async function inGuarded(code, sdl, options, { resolvers, rules } = {}) {
  const source = (table) =>
    kyselySource(() => expect.unreachable('The audit runs no query.'), { table });
  const schema = applyCanCan(makeExecutableSchema({ typeDefs: [canCanTypeDefs, sdl], resolvers }), {
    sources: { Post: source('posts'), Comment: source('comments') },
    ...options,
  });
  const roles = rules && new Map([['author', defineAbility(rules)]]);
  return having(code, await auditSchema({ schema }, {}, roles));
}
const transaction = (context, run) => run(context);

describe('unbuilt-input', () => {
  const patch = (fields, types = '') =>
    write(`a(${KEY}, to: Patch! ${UPDATE}): ID`, `input Patch { ${fields} } ${types}`);
  const CONNECT = ['author: Link', 'input Link { connect: Keyed }'];

  it.each([
    [['Patch.comments'], 'comments: [Text!]'],
    [[], `comments: [Text!] ${COMMENT}`],
    [[], 'comments: [Text!] @canCan(attribute: null)'],
    [['Patch.comments'], 'comments: Ops', 'input Ops { deleteMany: Text }'],
    [['Patch.comments'], 'comments: Ops', 'input Ops { set: [ID!] }'],
    [
      ['Ops.deleteMany'],
      'comments: Ops',
      `input Ops { create: [Text!] ${COMMENT} deleteMany: Text }`,
    ],
    [
      [],
      'comments: Ops',
      `input Ops { create: [Text!] ${COMMENT} deleteMany: Text @canCan(action: "destroy", subject: "Comment") }`,
    ],
    [['Patch.comments'], 'comments: Insert', 'input Insert { data: [Text!]! }'],
    [[], 'comments: Insert', `input Insert { data: [Text!]! ${COMMENT} }`],
    [[], 'views: Op, hidden: Op', 'input Op { set: Int increment: Int }'],
    [[], 'pin: Ref', 'input Ref { id: ID! @canCan(action: "pin", loads: "Comment") }'],
    [['Patch.author'], ...CONNECT],
  ])('is at %j for %s %s', async (places, fields, types) => {
    expect(await inSdl('unbuilt-input', patch(fields, types))).toEqual(places);
  });

  it("looks into a field's own input, and into a nested build's", async () => {
    const sdl = write(
      `a(tags: [Text!], comments: [New!] ${COMMENT}): ID ${CREATE}`,
      'input New { replies: [New!] }',
    );
    expect(await inSdl('unbuilt-input', sdl)).toEqual(['Mutation.a(tags:)', 'New.replies']);
  });

  it('takes values to translate a connect, and nothing more', async () => {
    const sdl = patch(
      `${CONNECT[0]} comments: Ops`,
      `${CONNECT[1]} input Ops { deleteMany: Text }`,
    );
    expect(await inGuarded('unbuilt-input', sdl, { values: { Patch: () => ({}) } })).toEqual([
      'Patch.comments',
    ]);
  });
});

it.each([
  [['Mutation.a(_set:)'], `_set: Text ${UPDATE}, _inc: Inc`],
  [[], `_set: Text! ${UPDATE}, _inc: Inc`],
  [[], `_set: Text ${UPDATE}, _inc: Inc @canCan(action: "update", builds: "Post", as: "raised")`],
  [[], `_set: Text ${UPDATE}, notify: Boolean @canCan(attribute: null), clientMutationId: ID`],
  [[], `to: Patch! ${UPDATE}`],
])('optional-build is at %j for %s', async (places, args) => {
  const sdl = write(
    `a(pk: Pk!, ${args}): ID`,
    `input Pk { ${KEY} } input Patch { title: String first: Text ${args.includes('Patch') ? COMMENT : ''} }`,
  );
  expect(await inSdl('optional-build', sdl)).toEqual(places);
});

describe('create-takes-key', () => {
  it.each([
    [['Keyed.id'], `a(input: Keyed! ${CREATE}): Post`],
    [['Mutation.a(id:)'], `a(id: ID, input: Text! ${CREATE}): Post`],
    [['Mutation.a(postId:)'], `a(postId: ID, input: Text! ${CREATE}): Post`],
    [['Mutation.a(key:)'], `a(key: ID @canCan(attribute: "id")): Post ${CREATE}`],
    [[], `a(input: Text! ${CREATE}): Post`],
    [[], `a(id: ID @canCan(attribute: null), input: Text! ${CREATE}): Post`],
    [[], `a(${KEY}, input: Text! ${COMMENT}): Comment`],
    [[], `a(${KEY}, input: Text! ${SAVE}): Post`],
  ])('is at %j for %s', async (places, field) => {
    expect(await inSdl('create-takes-key', write(field))).toEqual(places);
  });

  it('is settled by transaction', async () => {
    const sdl = write(`a(input: Keyed! ${CREATE}): Post`);
    expect(await inGuarded('create-takes-key', sdl, {})).toEqual(['Keyed.id']);
    expect(await inGuarded('create-takes-key', sdl, { transaction })).toEqual([]);
  });

  it('is not, for a key beside the input', async () => {
    const sdl = write(`a(id: ID, input: Text! ${CREATE}): Post`);
    expect(await inGuarded('create-takes-key', sdl, { transaction })).toEqual(['Mutation.a(id:)']);
  });
});

describe('create-not-read-again', () => {
  const CODE = 'create-not-read-again';
  const TYPES =
    'type Payload { post: Post again: Payload } type Many { posts: [Post!] } union Result = Payload | Comment';

  it.each([
    [true, `a(input: Text! ${CREATE}): ID`],
    [true, `a(input: Keyed! ${CREATE}): ID`],
    [false, `a(id: ID!): ID ${CREATE}`],
    [false, `a(input: Text! ${CREATE}): Post`],
    [false, `a(input: Text! ${CREATE}): Payload`],
    [false, `a(input: Text! ${CREATE}): Result`],
    [true, `a(inputs: [Text!]! ${CREATE}): Payload`],
    [false, `a(inputs: [Text!]! ${CREATE}): [Post!]`],
    [false, `a(inputs: [Text!]! ${CREATE}): Many`],
    [true, `a(comments: [Text!] ${COMMENT}): Post ${CREATE}`],
    [true, `a(id: ID @canCan(loads: "Post"), input: Text! ${SAVE}): ID`],
    [false, `a(${KEY}, input: Text! ${SAVE}): ID`],
    [false, `a(${KEY}, input: Text! ${UPDATE}): ID`],
  ])('is %s of %s', async (isWarned, field) => {
    expect(await inGuarded(CODE, write(field, TYPES), { transaction })).toEqual(
      isWarned ? ['Mutation.a'] : [],
    );
  });

  it.each([
    [[], () => ({ title: 'A', id: crypto.randomUUID() })],
    [
      [],
      function (_, { context: { id } }) {
        return { id };
      },
    ],
    [['Mutation.a'], (_, { context: { id } }) => ({ authorId: id })],
    [['Mutation.a'], () => ({ author: { id: 7 } })],
  ])('is at %j where values has %s', async (places, Text) => {
    const sdl = write(`a(input: Text! ${CREATE}): ID`);
    expect(await inGuarded(CODE, sdl, { transaction, values: { Text } })).toEqual(places);
  });

  it('does not count a payload field that has a resolver, and needs transaction', async () => {
    const sdl = write(`a(input: Text! ${CREATE}): Payload`, TYPES);
    const resolvers = { Payload: { post: ({ created }) => created } };
    expect(await inGuarded(CODE, sdl, { transaction }, { resolvers })).toEqual(['Mutation.a']);
    expect(await inGuarded(CODE, sdl, {}, { resolvers })).toEqual([]);
  });
});

it('merged-values names what several rules fill in', async () => {
  const sdl = write(`a(input: Text! ${CREATE}): Post`);
  const author =
    (second) =>
    ({ can }) => {
      can('create', 'Post', { authorId: 7 });
      can('manage', 'Post', second);
    };
  expect(await inSdl('merged-values', sdl, { author: author({ public: true }) })).toEqual([
    'Several rules of author fill in a new Post (authorId, public), all at once. Write a value that only permits as a list, such as [true].',
  ]);
  const safe = { listed: author({ public: [true] }), same: author({ authorId: 7 }) };
  expect(await inSdl('merged-values', sdl, safe)).toEqual([]);
});

it('report-only says which checks refuse nothing', async () => {
  expect(await inGuarded('report-only', BASE, { reportOnly: ['Post'], onDecision() {} })).toEqual([
    expect.stringMatching(/^The checks on Post only report/),
  ]);
  expect(await inGuarded('report-only', BASE, {})).toEqual([]);
});

it.each([
  [[], `a(teamId: ID!, where: Text): ID @canCan(action: "destroy", loads: "Post")`],
  [['Mutation.a'], `a(teamId: ID!, title: String): ID @canCan(action: "update", loads: "Post")`],
  [[], `a(title: String): ID @canCan(loads: "Post") ${UPDATE}`],
  [[], `a(input: Relay!): ID`],
])('unchecked-input is at %j for %s', async (places, field) => {
  const sdl = write(
    field,
    field.includes('Relay')
      ? `input Relay { ${KEY} patch: Text! ${UPDATE} notify: Boolean @canCan(attribute: null) }`
      : '',
  );
  expect(await inSdl('unchecked-input', sdl)).toEqual(places);
});

describe('attributes that only a write asks about', () => {
  const sdl = write(
    `a(${KEY}, to: Patch! ${SAVE}): ID`,
    `input Patch { owner: ID @canCan(attribute: "ownerId") editor: Keyed notes: [Text!] ${COMMENT} }`,
  );
  const rules = ({ can, cannot }) => {
    can('manage', 'all');
    cannot('create', 'Post', 'id');
    cannot(['create', 'update'], 'Post', ['ownerId', 'editorId', 'notes', 'slug']);
  };

  it('are not never-asked', async () => {
    expect(await inSdl('never-asked', sdl, { rules })).toEqual([
      expect.stringContaining('about "slug" in'),
    ]);
    expect(
      await inGuarded('never-asked', sdl, { values: { Patch: () => ({}) } }, { rules }),
    ).toEqual([]);
  });

  it('close the rows of the nested inputs that they name', async () => {
    const { matrix } = await audit(sdl, { rules, admin: ({ can }) => void can('manage', 'all') });
    for (const input of ['editor', 'notes']) {
      const { cells } = matrix.rows.find(({ name }) => name === `Mutation.a(to.${input}:)`);
      expect(cells.map(({ access }) => access)).toEqual(['never', 'always']);
    }
  });
});
