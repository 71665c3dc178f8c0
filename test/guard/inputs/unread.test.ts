// Writes that change what a rule reads under another name, and some that only seem to.
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, describe, expect, it } from 'vitest';
import { engines } from '../../support/databases.js';
import { allBut, guarded, run } from '../../support/graphql.js';
import {
  author,
  broken,
  CREATES,
  FIELDS,
  LOADS,
  mine,
  reader,
  refused,
  UPDATES,
  writer,
} from './support.js';

const UPDATE = `save(id: ID! ${LOADS}, input: Data! ${UPDATES}): Boolean`;
const SAVED = { save: true };
const unread = (property, by) =>
  broken(expect.stringMatching(`it reads "${property}", and .*"${by}" may change it`));

it('a list such as authors is not taken for the relation of authorId', async () => {
  const { write } = writer(UPDATE, 'input Data { authors: [ID!], authorId: Int }');
  expect((await write(author, 'id: 1, input: { authors: [8] }')).data).toEqual(SAVED);
  expect(await write(author, 'id: 1, input: { authors: [8], authorId: 8 }')).toEqual(
    refused('update Post'),
  );
});

it('a relation that was null does not answer for its new key', async () => {
  const { write } = writer(UPDATE, 'input Data { teamId: Int }', {
    loaders: { Post: () => [{ ...mine, teamId: null, team: null }] },
  });
  const ability = reader(({ can }) => can('update', 'Post', { team: null }));
  expect((await write(ability, 'id: 1, input: { teamId: null }')).data).toEqual(SAVED);
  expect(await write(ability, 'id: 1, input: { teamId: 3 }')).toEqual(
    broken(expect.stringMatching('it reads a relation')),
  );
});

describe('what values returns', () => {
  it.each([
    [
      new Map([['authorId', 8]]),
      'What values["Data"] returns must be a plain object, but is an object.',
    ],
    [
      { authorId: Promise.resolve(8) },
      'The "authorId" of values["Data"] must be awaited, but is a promise.',
    ],
  ])('is refused where it cannot be read: %o', async (result, message) => {
    const { write } = writer(UPDATE, 'input Data { to: Int }', { values: { Data: () => result } });
    expect(await write(allBut('update', 'Post', { authorId: 8 }), 'id: 1, input: {}')).toEqual(
      broken(message),
    );
  });
});

describe('a relation that values gives', async () => {
  const { db, client, close } = await engines.find(({ name }) => name === 'SQLite').open();
  afterAll(close);
  client.exec(`create table posts (id integer primary key, authorId integer);
    create table users (id integer primary key);
    create table comments (id integer primary key, postId integer, body text);
    insert into posts values (1, 7)`);
  const relations = {
    author: { table: 'users', from: 'authorId', to: 'id' },
    comments: { table: 'comments', from: 'id', to: 'postId' },
  };
  const sources = { Post: kyselySource(db, { table: 'posts', relations }) };
  const giving = (values, ability) =>
    writer(UPDATE, 'input Data { to: Int }', { sources, values: { Data: () => values } }).write(
      ability,
      'id: 1, input: {}',
    );
  class User {
    id = 8;
  }

  it.each([[new User()], [8], [null]])('as %o needs its key too', async (user) => {
    expect(await giving({ author: user }, author)).toEqual(unread('authorId', 'author'));
    expect((await giving({ author: user, authorId: 7 }, author)).data).toEqual(SAVED);
  });

  it.each([
    ['Post', { save: null }],
    ['Comment', SAVED],
  ])(
    'as the parent, is read as stored for enforced rules alone: %s reports',
    async (trial, data) => {
      const { write } = writer(
        UPDATE,
        `input NewComment { body: String }
       input Data { authorId: Float, comments: [NewComment!] @canCan(action: "create", builds: "Comment") }`,
        {
          sources,
          values: { NewComment: (_, { parent }) => ({ post: parent }) },
          reportOnly: [trial],
          onDecision() {},
        },
      );
      const ability = allBut('create', 'Comment', { post: { authorId: 8 } });
      expect(
        (await write(ability, 'id: 1, input: { authorId: 7.9, comments: [{}] }')).data,
      ).toEqual(data);
    },
  );

  it('is judged as given, and not by its stored rows', async () => {
    const ability = allBut('update', 'Post', { comments: { body: 'spam' } });
    expect((await giving({ comments: [{ body: 'ham' }] }, ability)).data).toEqual(SAVED);
    expect(await giving({ comments: [{ body: 'spam' }] }, ability)).toEqual(refused('update Post'));
    expect(await giving({ commentIds: [5] }, ability)).toEqual(unread('comments', 'commentIds'));
  });
});

describe('a parent that answers for a relation', () => {
  const types = `input NewComment { postId: Int }
    input Data { comments: [NewComment!] @canCan(action: "create", builds: "Comment") }`;
  const ability = reader(({ can }) => {
    can('update', 'Post');
    can('create', 'Comment', { post: { authorId: 7 } });
  });
  const send = (NewComment, comment) =>
    writer(UPDATE, types, { values: { NewComment } }).write(
      ability,
      `id: 1, input: { comments: [${comment}] }`,
    );

  it('does not answer for a key that the input sends', async () => {
    const onlyParent = (_, { parent }) => ({ post: parent });
    expect((await send(onlyParent, '{}')).data).toEqual(SAVED);
    expect(await send(onlyParent, '{ postId: 3 }')).toEqual(unread('post', 'postId'));
  });

  it('unless values replaces that key', async () => {
    const withKey = (_, { parent }) => ({ post: parent, postId: parent.id });
    const { args } = await send(withKey, '{ postId: 3 }');
    expect(args.input.newComments[0].postId).toBe(1);
  });
});

describe('builds on a field whose values are in an input', () => {
  const field = `save(input: Fields!): Boolean ${CREATES}`;

  it('passes nothing in it that a rule reads or names', async () => {
    const { write } = writer(field, FIELDS);
    expect((await write(author, 'input: { title: "A" }')).data).toEqual(SAVED);
    expect(await write(author, 'input: { authorId: 8 }')).toEqual(unread('authorId', 'input'));
    expect(await write(allBut('create', 'Post', 'title'), 'input: { title: "A" }')).toEqual(
      refused('create Post.title'),
    );
  });

  it.each([
    ['createPostInput: Fields', 'createPostInput: { authorId: 8 }', 'createPostInput'],
    ['input: Outer', 'input: { changes: [{ authorId: 8 }] }', 'input'],
  ])('whatever its name and depth: %s', async (argument, sent, name) => {
    const types = `${FIELDS} input Outer { changes: [Fields] }`;
    const { write } = writer(`save(${argument}): Boolean ${CREATES}`, types);
    expect(await write(author, sent)).toEqual(unread('authorId', name));
  });

  it.each(['post', 'data', 'input'])('even if a property is named %s too', async (name) => {
    const types = `${FIELDS} extend type Post { ${name}: String }`;
    const { write } = writer(`save(${name}: Fields): Boolean ${CREATES}`, types);
    expect(await write(author, `${name}: { authorId: 8 }`)).toEqual(unread('authorId', name));
  });

  it.each([
    ['title', {}],
    ['slug', {}],
    ['where', {}],
    ['meta', { meta: 1 }],
    ['team', { teamId: 1 }],
  ])('takes no property or filter for such an input: %s', async (name, values) => {
    const { write } = writer(
      `save(id: ID! ${LOADS}, ${name}: Fields): Boolean ${UPDATES}`,
      FIELDS,
      {
        values: { 'Mutation.save': () => values },
      },
    );
    expect((await write(author, `id: 1, ${name}: { authorId: 8 }`)).data).toEqual(SAVED);
  });

  it('judges what values takes out of it', async () => {
    const { write } = writer(field, FIELDS, { values: { 'Mutation.save': ({ input }) => input } });
    expect((await write(author, 'input: { authorId: 7 }')).data).toEqual(SAVED);
    expect(await write(author, 'input: { authorId: 8 }')).toEqual(refused('create Post'));
  });
});

describe("a key under its relation's name", () => {
  it.each(['ID', 'Int @canCan(action: "read", loads: "Comment")'])(
    'gets past neither a condition nor a cannot: %s',
    async (type) => {
      const { write } = writer(UPDATE, `input Data { author: ${type} }`);
      const sent = 'id: 1, input: { author: 2 }';
      expect(await write(author, sent)).toEqual(unread('authorId', 'author'));
      expect(await write(allBut('update', 'Post', 'authorId'), sent)).toEqual(
        refused('update Post.authorId'),
      );
      expect((await write(allBut('update', 'Post', 'title'), sent)).data).toEqual(SAVED);
    },
  );
});

describe('a nested create', () => {
  const NESTED = '@canCan(action: "create", builds: "Comment")';

  it('is judged with what lies beside it in a wrapper', async () => {
    const { write } = writer(
      UPDATE,
      `input NewComment { pinned: Boolean }
       input Comments { pinned: Boolean, create: [NewComment!] ${NESTED} }
       input Data { pinned: Boolean, comments: Comments }`,
    );
    const send = (input) =>
      write(allBut('create', 'Comment', { pinned: true }), `id: 1, input: { ${input} }`);
    expect((await send('pinned: true, comments: { create: [{}] }')).data).toEqual(SAVED);
    expect(await send('comments: { pinned: true, create: [{}] }')).toEqual(
      refused('create Comment'),
    );
  });

  it('is not permitted by what trial rules would fill its parent with', async () => {
    const { write } = writer(
      `save(input: Data! ${CREATES}): Boolean`,
      `input NewComment { pinned: Boolean }
       input Data { authorId: Int, comments: [NewComment!] ${NESTED} }`,
      {
        values: { NewComment: (_, { parent }) => ({ post: parent }) },
        reportOnly: ['Post'],
        onDecision() {},
      },
    );
    const ability = reader(({ can }) => {
      can('create', 'Post', { authorId: 7 });
      can('create', 'Comment', { post: { authorId: 7 } });
    });
    expect((await write(ability, 'input: { authorId: 7, comments: [{}] }')).data).toEqual(SAVED);
    expect(await write(ability, 'input: { comments: [{}] }')).toEqual(refused('create Comment'));
  });

  describe('whose rule fills in a key', () => {
    const create = async (fields, { user = {}, note = () => ({}), condition } = {}) => {
      const schema = guarded(
        `type User { id: Int }
         type Profile @canCan(action: "read", subject: "User") { id: Int }
         type Team { id: Int }
         union Owner = User | Team
         type Note { text: String, ${fields} }
         input NewNote { text: String }
         input Data { notes: [NewNote!] @canCan(action: "create", builds: "Note") }
         type Query { note: Note }
         type Mutation { save(input: Data! @canCan(action: "create", builds: "User")): Boolean }`,
        { Mutation: { save: () => true } },
        { values: { Data: () => user, NewNote: note } },
      );
      const ability = reader(({ can }) => {
        can('create', 'User');
        can('create', 'Note', condition ?? { ownerId: 7 });
      });
      const { errors } = await run(schema, ability, 'mutation { save(input: { notes: [{}] }) }');
      return errors?.[0].message;
    };

    it.each(['', 'readers: [User]', 'owner: Owner', 'owner: Profile'])(
      "is an error where that may be the parent's: %s",
      async (fields) => {
        expect(await create(fields)).toMatch(/"ownerId", and the write may take that from its/);
      },
    );

    it.each([
      ['owner: Team', {}],
      ['writer: User', {}],
      ['userId: Int', {}],
      ['', { user: { ownerId: 7 } }],
      ['', { note: () => ({ userId: 1 }) }],
      ['', { note: () => ({ ownerId: 7 }) }],
      ['', { note: (_, { parent }) => ({ writer: parent }) }],
      ['', { condition: { text: 'No key' } }],
    ])('passes where it is known not to be (%#)', async (fields, options) => {
      expect(await create(fields, options)).toBeUndefined();
    });
  });
});
