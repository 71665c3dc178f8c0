// Rules that read a built record's relations, where a source, a parent or `values` must answer.
import { changesOf, defineAbility } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, describe, expect, it } from 'vitest';
import { engines } from '../../support/databases.js';
import { allBut, everything, guarded, run } from '../../support/graphql.js';
import {
  badInput,
  broken,
  CREATES,
  LOADS,
  mine,
  refused,
  UPDATES,
  UPSERTS,
  writer,
} from './support.js';

const { db, client, close } = await engines.find(({ name }) => name === 'SQLite').open();
afterAll(close);
client.exec(`create table users (id integer primary key, teamId integer);
  create table posts (id integer primary key, authorId integer, editor integer, views integer, orgId integer, code integer);
  create table comments (id integer primary key, postId integer, body text);
  create table seats (teamId integer, userId integer, role text, primary key (teamId, userId));
  create table tags (name text primary key, authorId integer);
  insert into users values (7, 1), (8, 2);
  insert into posts values (1, 7, 7, 0, 1, 1);
  insert into tags values ('news', 7)`);
const Post = kyselySource(db, {
  table: 'posts',
  relations: {
    author: { table: 'users', from: 'authorId', to: 'id' },
    reviewer: { table: 'users', from: 'editor', to: 'id' },
    member: { table: 'seats', from: ['orgId', 'code'], to: ['teamId', 'userId'] },
    comments: { table: 'comments', from: 'id', to: 'postId' },
  },
});

const SAVED = { save: true };
const UPDATE = `save(id: ID! ${LOADS}, input: Data! ${UPDATES}): Boolean`;
const NESTED = '@canCan(action: "create", builds: "Comment")';
const RELATION = broken(expect.stringMatching('it reads a relation'));
const unread = (property) => broken(expect.stringMatching(`it reads "${property}", and `));
/** May do everything else, and `action` only under the condition. */
const onlyIf = (action, subject, condition) =>
  defineAbility(({ can, cannot }) => {
    can('manage', 'all');
    cannot(action, subject);
    can(action, subject, condition);
  });

/** `send` takes what `values` is to give, and the record to load. */
function sender(field, types, options = {}) {
  const { write } = writer(field, types, {
    loaders: { Post: (_, { record }) => [record] },
    values: { Data: (_, { context }) => context.values },
    ...options,
  });
  return (ability, args, values = {}, record = mine) =>
    write(ability, args, { contextValue: { ability, values, record } });
}

describe('with a source', () => {
  const types = `input Data {
    authorId: Int, editor: Int, views: Float, orgId: Int, title: String
    author: JSON, reviewer: Int, member: JSON, comments: JSON
  }`;
  const row = { id: 1, authorId: 7, editor: 7, views: 0, orgId: 1, code: 1 };
  const send = sender(UPDATE, types, { sources: { Post } });
  const update = (ability, input, values = {}, record = row) =>
    send(ability, `id: 1, input: { ${input} }`, values, record);
  const inTeam = onlyIf('update', 'Post', { author: { teamId: 1 } });

  it('the new key answers, and the resolver gets no relation that is out of date', async () => {
    const author = { id: 7, teamId: 1 };
    const carrying = (ability, input) => update(ability, input, {}, { ...row, author });
    expect(await carrying(inTeam, 'authorId: 8')).toEqual(refused('update Post'));
    for (const input of ['title: "A"', 'authorId: 7'])
      expect((await carrying(inTeam, input)).args.newPost.author).toBe(author);
    expect((await carrying(everything, 'authorId: 8')).args.newPost).not.toHaveProperty('author');
  });

  it('one new part of a composite key makes its relation out of date', async () => {
    const { args } = await update(everything, 'orgId: 2', {}, { ...row, member: {} });
    expect(args.newPost).toEqual({ ...row, orgId: 2 });
  });

  it('a record that was loaded without the key is not taken to have none', async () => {
    const ability = allBut('update', 'Post', { author: { teamId: 2 } });
    const record = { id: 1, author: { id: 7, teamId: 1 } };
    expect((await update(ability, 'authorId: 7', {}, record)).data).toEqual(SAVED);
    expect(await update(ability, 'title: "A"', {}, record)).toEqual(
      broken(expect.stringMatching('neither it nor "authorId"')),
    );
  });

  it('a new record has a key that is given, or none', async () => {
    const create = sender(`save(input: Data! ${CREATES}): Boolean`, types, { sources: { Post } });
    const ability = allBut('create', 'Post', { author: { teamId: 2 } });
    expect((await create(ability, 'input: {}')).args.newPost).toEqual({});
    expect((await create(ability, 'input: { authorId: 7 }')).data).toEqual(SAVED);
    expect(await create(ability, 'input: { authorId: 8 }')).toEqual(refused('create Post'));
    const orphan = onlyIf('create', 'Post', { author: null });
    expect((await create(orphan, 'input: {}')).args.newPost).toEqual({});
    expect(await create(orphan, 'input: { authorId: 8 }')).toEqual(refused('create Post'));
  });

  it("a value under a relation's name may change its key, whatever that is called", async () => {
    for (const [property, condition] of [
      ['editor', 7],
      ['reviewer', { teamId: 1 }],
    ]) {
      const ability = onlyIf('update', 'Post', { [property]: condition });
      expect(await update(ability, 'reviewer: 8')).toEqual(unread(property));
      expect((await update(ability, 'reviewer: 8', { editor: 7 })).data).toEqual(SAVED);
      expect(await update(ability, 'reviewer: 8', { editor: 8 })).toEqual(refused('update Post'));
    }
    expect(await update(allBut('update', 'Post', 'editor'), 'reviewer: 8')).toEqual(
      refused('update Post.editor'),
    );
    expect(await update(allBut('update', 'Post', { reviewer: null }), 'reviewer: null')).toEqual(
      unread('reviewer'),
    );
  });

  it('values must give every key of a relation, and not the relation alone', async () => {
    const ability = allBut('update', 'Post', { member: { role: 'owner' } });
    const giving = (values) => update(ability, 'member: { id: 1 }', values);
    expect((await giving({ orgId: 1, code: 2 })).data).toEqual(SAVED);
    expect(await giving({ orgId: 1 })).toEqual(unread('member'));
    expect(await giving({ member: { role: 'guest' } })).toEqual(unread('member'));
  });

  it("a to-many relation's input says nothing of the primary key, nor that of it", async () => {
    const input = 'comments: { create: [] }';
    expect((await update(onlyIf('update', 'Post', { id: 1 }), input)).data).toEqual(SAVED);
    expect((await update(allBut('update', 'Post', 'id'), input)).data).toEqual(SAVED);
    const ability = allBut('update', 'Post', { comments: { body: 'spam' } });
    expect(await update(ability, input, { id: 1 })).toEqual(unread('comments'));
  });

  it('a column must be storable as it is only where a rule reads it', async () => {
    const ability = allBut('update', 'Post', { authorId: 8, views: 8 });
    expect((await update(inTeam, 'views: 7.9')).data).toEqual(SAVED);
    expect(await update(ability, 'views: 7.9')).toEqual(
      badInput(expect.stringMatching('cannot store this "views" as it is')),
    );
    expect(await update(ability, '', { authorId: '08', views: 8 })).toEqual(refused('update Post'));
  });

  it('a JSON value from values is judged as it is', async () => {
    const ability = allBut('update', 'Post', { title: { open: true } });
    const giving = (open) =>
      update(ability, 'title: "A"', { title: { open } }, { ...row, title: null });
    expect((await giving(false)).data).toEqual(SAVED);
    expect(await giving(true)).toEqual(refused('update Post'));
  });

  it('a primary key of another name cannot change', async () => {
    const { write } = writer(
      `save(name: String @canCan(loads: "Post", by: "name"), input: Data! ${UPDATES}): Boolean`,
      'input Data { name: String }',
      { loaders: {}, sources: { Post: kyselySource(db, { table: 'tags' }) } },
    );
    const rename = (name) => write(everything, `name: "news", input: { name: "${name}" }`);
    expect((await rename('news')).data).toEqual(SAVED);
    expect(await rename('other')).toEqual(badInput(expect.stringMatching('cannot change "name"')));
  });

  it.each([
    ['tags', 'name', '"a"', SAVED],
    ['tags', 'authorId', '8', { save: null }],
    ['seats', 'teamId', '8', { save: null }],
  ])(
    'an argument beside the input counts unless it is the whole key: %s.%s',
    async (table, name, value, data) => {
      const { write } = writer(
        `save(name: String, authorId: Int, teamId: Int, input: Data! ${CREATES}): Boolean`,
        'input Data { role: String }',
        { sources: { Post: kyselySource(db, { table }) } },
      );
      const ability = allBut('create', 'Post', { [name]: JSON.parse(value) });
      expect((await write(ability, 'input: {}')).data).toEqual(SAVED);
      expect((await write(ability, `${name}: ${value}, input: {}`)).data).toEqual(data);
    },
  );
});

describe('with no source', () => {
  const send = sender(
    UPDATE,
    `input Team { id: Int }
     input Data { team: Team, teamId: Int, teamIds: [Int], ownerId: Int, tags: [Int], code: ID }`,
  );
  const update = (ability, input, values, record) =>
    send(ability, `id: 1, input: { ${input} }`, values, { ...mine, team: null, ...record });
  const notSecret = allBut('update', 'Post', { team: { secret: true } });
  const team = { secret: false };

  it.each([
    ['', {}, { teamId: 1 }],
    ['', {}, { teamID: 1 }],
    ['', {}, { team_id: 1 }],
    ['teamId: 2', {}, {}],
    ['', { teamId: 2 }, {}],
  ])(
    'values cannot speak for a relation that has a key: %s %o %o',
    async (input, values, record) => {
      expect(
        await update(notSecret, `team: { id: 2 }, ${input}`, { team, ...values }, record),
      ).toEqual(RELATION);
    },
  );

  it.each(['team: { id: 2 }', 'teamIds: [2]', 'team: { id: 2 }, ownerId: 1'])(
    'values can speak for what the input has in its place: %s',
    async (input) => {
      expect((await update(notSecret, input, { team })).data).toEqual(SAVED);
      expect(await update(notSecret, input, { team: { secret: true } })).toEqual(
        refused('update Post'),
      );
    },
  );

  it('values cannot speak for what the input does not name', async () => {
    expect(await update(notSecret, 'ownerId: 1', { team })).toEqual(RELATION);
  });

  it('an object from values may change its key', async () => {
    const ability = onlyIf('update', 'Post', { authorId: 7 });
    expect((await update(ability, '', { author: 'Pen name' })).data).toEqual(SAVED);
    for (const author of [{ id: 8 }, new (class {})()])
      expect(await update(ability, '', { author })).toEqual(unread('authorId'));
  });

  it('null for an input object is judged as null', async () => {
    const record = { team: 1 };
    expect(
      await update(allBut('update', 'Post', { team: null }), 'team: null', {}, record),
    ).toEqual(refused('update Post'));
    expect(
      (await update(allBut('update', 'Post', { team: 2 }), 'team: null', {}, record)).data,
    ).toEqual(SAVED);
  });

  it("a key takes the place of its relation's input, but not of a text of that name", async () => {
    const changes = async (input, values) =>
      changesOf((await update(everything, input, values)).args.newPost);
    expect(await changes('team: null', { teamId: null })).toEqual({ teamId: null });
    expect(await changes('code: "a"', { codeId: 1 })).toEqual({ code: 'a', codeId: 1 });
  });

  it('only a new key of its own puts a null relation in doubt', async () => {
    const teamless = onlyIf('update', 'Post', { team: null });
    expect((await update(teamless, 'ownerId: 2', {}, { teamId: null })).data).toEqual(SAVED);
    expect((await update(teamless, 'teamId: 2', {}, { teamId: 2 })).data).toEqual(SAVED);
    expect(await update(teamless, 'ownerId: 2, teamId: 2', {}, { teamId: null })).toEqual(RELATION);
    for (const condition of ['Red', { $ne: 'Blue' }, ['Red']]) {
      const ability = onlyIf('update', 'Post', { team: condition });
      expect((await update(ability, 'teamId: 2', {}, { team: 'Red' })).data).toEqual(SAVED);
    }
  });

  it('a list with a record in it is a relation, and a list of values is not', async () => {
    const ability = allBut('update', 'Post', { tags: null });
    expect((await update(ability, '', {}, { tags: [1] })).data).toEqual(SAVED);
    expect(await update(ability, '', {}, { tags: [null, { id: 1 }] })).toEqual(RELATION);
  });
});

describe('a parent that answers for a relation', () => {
  const types = `input Reply { body: String }
    input NewComment { body: String, postId: Int, authorId: Int, replies: [Reply!] @canCan(action: "create", builds: "Reply") }
    input Data { authorId: Int, title: String, comments: [NewComment!] ${NESTED} }`;
  const values = {
    NewComment: (_, { parent }) => ({ post: parent }),
    Reply: (_, { parent }) => ({ comment: parent }),
  };
  const creating = (options) =>
    writer(`save(input: Data! ${CREATES}): Boolean`, types, { values, ...options }).write;
  const create = creating({});
  const comment = (ability, fields = '') => create(ability, `input: { ${fields} comments: [{}] }`);

  it('is never null, and equals nothing else', async () => {
    expect((await comment(allBut('create', 'Comment', { post: null }))).data).toEqual(SAVED);
    expect(await comment(onlyIf('create', 'Comment', { post: null }))).toEqual(
      refused('create Comment'),
    );
    for (const post of [1, [1]])
      expect(await comment(allBut('create', 'Comment', { post }))).toEqual(RELATION);
  });

  it('is not put in doubt by a null key, or by other values', async () => {
    const ability = onlyIf('create', 'Comment', { post: { authorId: 7 } });
    const input = 'input: { authorId: 7, comments: [{ postId: null, authorId: 8 }] }';
    expect((await create(ability, input)).data).toEqual(SAVED);
  });

  it('is given null for what is read of it, at any depth', async () => {
    const ability = allBut('create', 'Reply', { comment: { post: { authorId: 8 } } });
    const reply = (fields) => create(ability, `input: { ${fields} comments: [{ replies: [{}] }] }`);
    expect((await reply('')).args.newPost).toEqual({ authorId: null });
    expect(await reply('authorId: 8')).toEqual(refused('create Reply'));
  });

  it('is given nothing for what is read of another relation, or by trial rules', async () => {
    const ofOther = defineAbility(({ can }) => {
      can('create', 'Comment', { author: { teamId: 1 } });
      can('manage', 'all');
      can('create', 'Comment', { body: null });
    });
    expect((await comment(ofOther)).args.newPost).toEqual({});
    const ability = allBut('create', 'Comment', { post: { authorId: 8 } });
    for (const reportOnly of [['Comment'], true]) {
      const { args } = await creating({ reportOnly, onDecision() {} })(
        ability,
        'input: { comments: [{}] }',
      );
      expect(args.newPost).toEqual({});
    }
  });

  it('answers with what its own rules fill in, unless they only report', async () => {
    const ability = defineAbility(({ can }) => {
      can('create', 'Post', { authorId: 7, title: 'New' });
      can('create', 'Comment', { post: { authorId: 7, slug: null } });
    });
    expect((await comment(ability)).args.newPost).toEqual({
      authorId: 7,
      title: 'New',
      slug: null,
    });

    const denied = [];
    const onDecision = ({ allowed, subject }) => allowed || denied.push(subject);
    const trial = creating({ reportOnly: ['Post'], onDecision });
    expect((await trial(ability, 'input: { authorId: 7, comments: [{}] }')).args.newPost).toEqual({
      authorId: 7,
      slug: null,
    });
    expect(denied).toEqual([]);
    expect(await trial(ability, 'input: { comments: [{}] }')).toEqual(refused('create Comment'));
  });
});

describe("a nested create's key that a rule fills in", () => {
  const table = (name, relations = {}) => kyselySource(db, { table: name, relations });
  const to = (name, from) => ({ table: name, from, to: 'id' });
  const byAuthor = { notes: { table: 'posts', from: 'id', to: 'authorId' } };

  async function errorOf(condition, sources, input = 'notes: [{}]') {
    const NOTES = '[NewNote!] @canCan(action: "create", builds: "Note")';
    const schema = guarded(
      `input NewNote { views: Int }
       input Notes { create: ${NOTES} }
       input Data { notes: ${input.includes('create') ? 'Notes' : NOTES} }
       type Query { ok: Boolean }
       type Mutation { save(input: Data! @canCan(action: "create", builds: "User")): Boolean }`,
      { Mutation: { save: () => true } },
      { sources },
    );
    const ability = onlyIf('create', 'Note', condition);
    return (await run(schema, ability, `mutation { save(input: { ${input} }) }`)).errors?.[0]
      .message;
  }
  const FROM_PARENT = /the write may take that from its parent/;

  it.each(['notes: [{}]', 'notes: { create: [{}] }'])(
    "is the parent's if the parent's source leads to it: %s",
    async (input) => {
      const byEditor = { notes: { ...byAuthor.notes, to: 'editor' } };
      const sources = { User: table('users', byEditor) };
      expect(await errorOf({ editor: 7 }, sources, input)).toMatch(FROM_PARENT);
      expect(await errorOf({ authorId: 7 }, sources, input)).toBeUndefined();
    },
  );

  it("is the parent's if its own source leads to the parent's table", async () => {
    const sources = (name) => ({
      User: table('users'),
      Note: table('posts', { author: to(name, 'authorId') }),
    });
    expect(await errorOf({ authorId: 7 }, sources('users'))).toMatch(FROM_PARENT);
    expect(await errorOf({ authorId: 7 }, sources('comments'))).toBeUndefined();
    expect(await errorOf({ author: { teamId: 1 } }, sources('users'))).toMatch(FROM_PARENT);
  });

  it("may be the parent's while only one of the two tables is known", async () => {
    const Note = table('posts', { author: to('comments', 'authorId') });
    expect(await errorOf({ authorId: 7 }, { Note })).toMatch(FROM_PARENT);
    expect(await errorOf({ authorId: 7 }, { User: table('users') })).toMatch(FROM_PARENT);
  });

  it.each(['parentId', 'userId', 'parent', 'user'])(
    "is the parent's by the name %s",
    async (name) => {
      expect(await errorOf({ [name]: 7 }, { User: table('users', byAuthor) })).toMatch(FROM_PARENT);
    },
  );
});

it('a nested orCreate is judged on its own key, and a nested update on its stored values', async () => {
  const { write } = writer(
    UPDATE,
    `input Item { id: ID @canCan(loads: "Comment"), pinned: Boolean }
     input Data { comments: [Item!] ${UPSERTS.replace('Post', 'Comment')} }`,
  );
  const send = (ability, id) => write(ability, `id: 1, input: { comments: [{ id: ${id} }] }`);
  const reserved = allBut('create', 'Comment', { id: '9' });
  expect((await send(reserved, 5)).data).toEqual(SAVED);
  expect(await send(reserved, 9)).toEqual(refused('create Comment'));
  const own = onlyIf('update', 'Comment', { postId: 1, authorId: 7 });
  expect((await send(own, 1)).data).toEqual(SAVED);
  expect(await send(own, 2)).toEqual(refused('update Comment'));
});
