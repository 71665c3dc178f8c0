// `builds` checks the record as it would be after the write.
import { defineAbility } from 'graphql-cancan';
import { describe, expect, it, vi } from 'vitest';
import {
  allBut,
  everything,
  forbidden,
  guarded,
  notFound,
  only,
  problemsOf,
  run,
} from '../../support/graphql.js';

const mine = Object.freeze({ id: '1', authorId: 7, title: 'Mine', status: 'draft' });
const theirs = Object.freeze({ id: '2', authorId: 8, title: 'Theirs', status: 'live' });

function writer(field, { records = [mine, theirs], ...options } = {}) {
  const save = vi.fn(() => true);
  const schema = guarded(
    `scalar JSON
     type Post @canCan(action: "read") { title: String }
     type Note @canCan(action: "read", subject: "Memo") { title: String }
     input Fields { title: String, authorId: Int, status: String, author: JSON }
     input Defaults { title: String, status: String = "draft" }
     input Keyed { id: ID! @canCan(loads: "Post"), title: String }
     type Query { post: Post }
     type Mutation { ${field} }`,
    { Mutation: { save } },
    { loaders: { Post: () => records, User: () => records }, ...options },
  );
  return {
    write: (ability, args) => run(schema, ability, `mutation { save${args && `(${args})`} }`),
    received: () => save.mock.calls.map(([, args]) => args),
  };
}

const SAVED = { data: { save: true } };
const refused = (what) => ({ data: { save: null }, errors: [forbidden(what, 'save')] });
const create = (type) => `save(input: ${type} @canCan(action: "create", builds: "Post")): Boolean`;
const update = (type, key = 'ID') =>
  `save(id: ${key} @canCan(loads: "Post"), input: ${type} @canCan(action: "update", builds: "Post")): Boolean`;
const reader = (define) =>
  defineAbility((rules) => {
    rules.can('read', 'Post');
    define(rules);
  });

describe('create', () => {
  const author = only('create', 'Post', { authorId: 7 });

  it("lays the input over the ability's initial values", async () => {
    const { write, received } = writer(create('Fields'));
    expect(await write(author, 'input: { title: "New" }')).toEqual(SAVED);
    expect(received()).toEqual([
      { input: { title: 'New' }, newPost: { authorId: 7, title: 'New' } },
    ]);
  });

  it.each(['8', 'null'])('refuses an input with authorId: %s', async (id) => {
    const { write, received } = writer(create('Fields'));
    expect(await write(author, `input: { authorId: ${id} }`)).toEqual(refused('create Post'));
    expect(received()).toEqual([]);
  });

  it('reads an absent column as null, and tells the resolver so', async () => {
    const { write, received } = writer(create('Fields'));
    expect(await write(only('create', 'Post', { status: ['draft', 'live'] }), 'input: {}')).toEqual(
      refused('create Post'),
    );
    expect(await write(allBut('create', 'Post', { status: 'live' }), 'input: {}')).toEqual(SAVED);
    expect(received()).toEqual([{ input: {}, newPost: { status: null } }]);
  });

  it('checks each supplied key as an attribute, null included', async () => {
    const { write } = writer(create('Fields'));
    const ability = allBut('create', 'Post', 'status');
    expect(await write(ability, 'input: { title: "New" }')).toEqual(SAVED);
    expect(await write(ability, 'input: { title: "New", status: null }')).toEqual(
      refused('create Post.status'),
    );
  });

  it('does not count a default as supplied, but builds with it', async () => {
    const { write, received } = writer(create('Defaults'));
    const ability = allBut('create', 'Post', 'status');
    expect(await write(ability, 'input: {}')).toEqual(SAVED);
    expect(await write(ability, 'input: { status: "live" }')).toEqual(
      refused('create Post.status'),
    );
    expect(await write(allBut('create', 'Post', { status: 'draft' }), 'input: {}')).toEqual(
      refused('create Post'),
    );
    expect(received().map(({ newPost }) => newPost)).toEqual([{ status: 'draft' }]);
  });

  it.each(['', 'input: null'])('builds nothing from "%s"', async (args) => {
    const { write, received } = writer(create('Fields'));
    expect(await write(author, args)).toEqual(SAVED);
    expect(received()[0]).not.toHaveProperty('newPost');
  });

  it('builds from an argument that is left at its default', async () => {
    const { write } = writer(create('Fields = { authorId: 8 }'));
    expect(await write(everything, '')).toEqual(SAVED);
    expect(await write(author, '')).toEqual(refused('create Post'));
  });

  it('ignores a record that the field loads', async () => {
    const { write, received } = writer(
      'save(id: ID @canCan(loads: "Post"), input: Fields @canCan(action: "create", builds: "Post", as: "copy")): Boolean',
    );
    const ability = reader(({ can }) => can('create', 'Post', { authorId: 7 }));
    expect(await write(ability, 'id: 2, input: {}')).toEqual(SAVED);
    expect(received()).toEqual([{ id: '2', post: theirs, input: {}, copy: { authorId: 7 } }]);
  });

  it('awaits a predicate', async () => {
    const { write } = writer(create('Fields'));
    const ability = only('create', 'Post', async ({ title }) => title === 'Good');
    expect(await write(ability, 'input: { title: "Good" }')).toEqual(SAVED);
    expect(await write(ability, 'input: { title: "Bad" }')).toEqual(refused('create Post'));
  });

  it("gives a record to the field's own check on that subject, and to no other", async () => {
    const { write } = writer(`save(input: Fields @canCan(action: "create", builds: "Post"),
      id: ID @canCan(action: "read", loads: "User")): Boolean
      @canCan(action: "publish", subject: "Post") @canCan(action: "act", subject: "User")`);
    const ability = defineAbility(({ can }) => {
      can(['read', 'create'], 'all');
      can('publish', 'Post', { status: ['draft', null] });
      can('act', 'User', { authorId: 7 });
    });
    expect(await write(ability, 'id: 1, input: {}')).toEqual(SAVED);
    expect(await write(ability, 'id: 1, input: { status: "live" }')).toEqual(
      refused('publish Post'),
    );
    expect(await write(ability, 'id: 2, input: {}')).toEqual(refused('act User'));
  });

  it('tells the handler of an argument denial, with the built record', async () => {
    const onUnauthorized = vi.fn();
    await writer(create('Fields'), { onUnauthorized }).write(author, 'input: { authorId: 8 }');
    expect(onUnauthorized.mock.calls).toMatchObject([
      [{ kind: 'argument', action: 'create', subject: 'Post', record: { authorId: 8 } }],
    ]);
  });
});

describe('any other action', () => {
  const author = reader(({ can }) => can('update', 'Post', { authorId: 7 }));

  it('lays the input over a copy of the loaded record', async () => {
    const { write, received } = writer(update('Fields'));
    expect(await write(author, 'id: 1, input: { title: null }')).toEqual(SAVED);
    expect(received()).toEqual([
      { id: '1', post: mine, input: { title: null }, newPost: { ...mine, title: null } },
    ]);
    const [{ newPost }] = received();
    Object.assign(newPost, { title: 'Edited', status: 'live' });
    delete newPost.id;
    delete newPost.title;
    expect(newPost).toEqual({ authorId: 7, status: 'live' });
  });

  it.each([
    ['giving a record away', 'id: 1, input: { authorId: 8 }'],
    ['taking a record over', 'id: 2, input: { authorId: 7 }'],
    ['a null key', 'id: null, input: { authorId: 7 }'],
    ['an absent key', 'input: { authorId: 7 }'],
  ])('refuses %s', async (_, args) => {
    const onUnauthorized = vi.fn();
    const { write, received } = writer(update('Fields'), { onUnauthorized });
    expect(await write(author, args)).toEqual(refused('update Post'));
    expect(received()).toEqual([]);
    expect(onUnauthorized.mock.calls).toMatchObject([[{ kind: 'argument' }]]);
  });

  it('refuses a null key even to someone who may do everything', async () => {
    expect(await writer(update('Fields')).write(everything, 'id: null, input: {}')).toEqual(
      refused('update Post'),
    );
  });

  it('makes the checks of repeated directives', async () => {
    const { write } = writer(`save(id: ID @canCan(loads: "Post"),
      input: Fields @canCan(action: "update", builds: "Post")
        @canCan(action: "publish", attribute: "feed", builds: "Post")): Boolean`);
    const source = 'id: 1, input: { title: "New" }';
    expect(await write(everything, source)).toEqual(SAVED);
    expect(await write(allBut('publish', 'Post', 'feed'), source)).toEqual(
      refused('publish Post.feed'),
    );
    expect(await write(allBut('publish', 'Post', 'title'), source)).toEqual(
      refused('publish Post.title'),
    );
  });

  it('does not find a missing record', async () => {
    expect(await writer(update('Fields')).write(author, 'id: 9, input: {}')).toEqual({
      data: { save: null },
      errors: [notFound('Post', 'save')],
    });
  });

  it.each([
    ['id: 1, input: { title: "New" }', SAVED],
    ['id: 2, input: { status: "draft" }', SAVED],
    ['id: 2, input: { title: "New", status: "draft" }', refused('update Post.title')],
    ['id: 1, input: { title: "New", status: "live" }', refused('update Post.title')],
    ['id: 2, input: { title: "Theirs" }', refused('update Post.title')],
  ])('checks each key on the old and the new record: %s', async (args, response) => {
    const ability = allBut('update', 'Post', 'title', { status: 'live' });
    expect(await writer(update('Fields')).write(ability, args)).toEqual(response);
  });

  it('counts a default as supplied when it changes the record', async () => {
    const { write } = writer(update('Defaults'));
    const ability = allBut('update', 'Post', 'status');
    expect(await write(ability, 'id: 1, input: {}')).toEqual(SAVED);
    expect(await write(ability, 'id: 2, input: {}')).toEqual(refused('update Post.status'));
  });

  it('takes the key from inside the input, where it is no attribute', async () => {
    const { write, received } = writer(
      'save(input: Keyed! @canCan(action: "update", builds: "Post")): Boolean',
      { records: [{ ...mine, id: 1 }] },
    );
    const source = 'input: { id: 1, title: "New" }';
    expect(
      await write(
        reader(({ can }) => can('update', 'Post', 'title')),
        source,
      ),
    ).toEqual(SAVED);
    expect(await write(allBut('update', 'Post', 'title'), source)).toEqual(
      refused('update Post.title'),
    );
    expect(received().map(({ newPost }) => newPost)).toEqual([{ ...mine, id: 1, title: 'New' }]);
  });

  it('refuses a key that a list of inputs gives twice', async () => {
    const { write } = writer(
      'save(keys: [Keyed!], input: Fields @canCan(action: "update", builds: "Post")): Boolean',
    );
    expect(await write(author, 'keys: [{ id: 1 }], input: {}')).toEqual(SAVED);
    expect(await write(author, 'keys: [{ id: 1 }, { id: 2 }], input: {}')).toEqual(
      refused('update Post'),
    );
  });

  it("keeps the record's class, so that getters see the new values", async () => {
    class Post {
      id = '1';
      status = 'draft';
      #authorId = 7;
      get authorId() {
        return this.#authorId;
      }
      get isLive() {
        return this.status === 'live';
      }
    }
    const { write, received } = writer(update('Fields'), { records: [Object.freeze(new Post())] });
    const ability = reader(({ can }) => can('update', 'Post', { authorId: 7, isLive: false }));
    expect(await write(ability, 'id: 1, input: { status: "live" }')).toEqual(
      refused('update Post'),
    );
    expect(await write(ability, 'id: 1, input: { authorId: 8 }')).toEqual(refused('update Post'));
    expect(await write(ability, 'id: 1, input: { status: "review" }')).toEqual(SAVED);
    expect(received()[0].newPost).toBeInstanceOf(Post);
  });

  it("keeps the record's own getters", async () => {
    const record = {
      ...mine,
      get isLive() {
        return this.status === 'live';
      },
    };
    const { write } = writer(update('Fields'), { records: [record] });
    const ability = allBut('update', 'Post', { isLive: true });
    expect(await write(ability, 'id: 1, input: { status: "review" }')).toEqual(SAVED);
    expect(await write(ability, 'id: 1, input: { status: "live" }')).toEqual(
      refused('update Post'),
    );
  });
});

describe('a condition on a relation, with no source', () => {
  const records = [
    { ...mine, author: { teamId: 1 }, at: new Date(5), key: { equals: () => true } },
  ];

  it.each([
    ['an absent relation', create('Fields'), 'input: {}', { author: { teamId: 1 } }],
    [
      'the old record',
      update('Fields'),
      'id: 1, input: { authorId: 8 }',
      { author: { teamId: 1 } },
    ],
    ["the old record's presence", update('Fields'), 'id: 1, input: {}', { author: { $ne: null } }],
  ])('is never answered by %s', async (_, field, args, conditions) => {
    const ability = reader(({ can }) => can('manage', 'Post', { ...conditions, authorId: [7, 8] }));
    const message =
      'Cannot check rule 2 (can manage Post) on a built Post: it reads a relation. ' +
      'That needs a source for Post that has the relation, and a rule from defineAbility.';
    expect(await writer(field, { records }).write(ability, args)).toEqual({
      data: { save: null },
      errors: [{ message, path: ['save'] }],
    });
  });

  it('is never answered by the input', async () => {
    const ability = only('create', 'Post', { author: { teamId: 1 } });
    const message =
      'Cannot check rule 1 (can create Post) on a built Post: it reads "author", and the input\'s "author" may change it. ' +
      'Give that property, or the relation\'s key, in the values option for "Fields".';
    expect(
      await writer(create('Fields')).write(ability, 'input: { author: { teamId: 1 } }'),
    ).toEqual({
      data: { save: null },
      errors: [{ message, path: ['save'] }],
    });
  });

  it('is not confused with a date or a value that has equals()', async () => {
    const ability = reader(({ can }) => can('update', 'Post', { at: new Date(5), key: 'k' }));
    expect(await writer(update('Fields'), { records }).write(ability, 'id: 1, input: {}')).toEqual(
      SAVED,
    );
  });
});

describe('at start-up', () => {
  const NOT_AN_OBJECT =
    '"builds" takes one input object or a list of them. To build from arguments, move it to the field.';
  const NEEDS_ONE =
    'To update a Post, the field must load exactly one. Put loads: "Post" on a single key.';
  const updates = 'input: Fields @canCan(action: "update", builds: "Post")';

  it.each([
    ['input: String @canCan(action: "create", builds: "Post")', NOT_AN_OBJECT],
    ['input: [[Fields]] @canCan(action: "create", builds: "Post")', NOT_AN_OBJECT],
    [updates, NEEDS_ONE],
    [`${updates}, id: ID @canCan(action: "read", loads: "User")`, NEEDS_ONE],
    [`${updates}, aId: ID @canCan(loads: "Post"), bId: ID @canCan(loads: "Post")`, NEEDS_ONE],
    [
      `${updates} @canCan(action: "move", builds: "Post")`,
      'To update and move a Post, the field must load exactly one. Put loads: "Post" on a single key.',
    ],
    ['input: Fields @canCan(builds: "Post")', 'Add an action, or action: null to make it public.'],
    [
      'input: Fields @canCan(action: "create", builds: "Post", loads: "Post")',
      'Put loads on the key and builds on the input: one argument cannot do both.',
    ],
    [
      'input: Fields @canCan(action: "create", builds: "Post"), newPost: Int',
      'The name "newPost" for its record is taken. Choose another with "as".',
    ],
    [
      'input: Fields @canCan(action: "create", builds: "Post") @canCan(action: "create", builds: "User")',
      'Its directives disagree on "builds": Post, User. Keep one.',
    ],
    [
      'input: Fields @canCan(action: "create", builds: "Post", subject: "User")',
      'The subject here is "Post". Remove "subject".',
    ],
    [
      'input: Fields @canCan(action: "create", builds: "Note")',
      'Note records are checked as "Memo". Name the subject in "builds".',
    ],
  ])('%s is refused', (args, message) => {
    expect(problemsOf(() => writer(`save(${args}): Boolean`))).toEqual([
      `Mutation.save(input:): ${message}`,
    ]);
  });

  it('create beside another action is refused: that one would never see the loaded record', () => {
    const args = `id: ID @canCan(loads: "Post"), ${updates} @canCan(action: "create", builds: "Post")`;
    expect(problemsOf(() => writer(`save(${args}): Boolean`))).toEqual([
      'Mutation.save(input:): "create" builds a new record and any other action changes a loaded one, so one input cannot do both. Give each a field of its own.',
    ]);
  });
});

describe('an update that is given a key', () => {
  const edit = (name, value, record = { id: 1, _id: 1 }) =>
    run(
      guarded(
        `type Post @canCan(action: "read") { id: ID }
         input Changes { id: ID, _id: ID }
         type Query { post: Post }
         type Mutation { ${update('Changes')} }`,
        { Mutation: { save: () => true } },
        { loaders: { Post: () => [record] } },
      ),
      everything,
      `mutation { save(id: 1, input: { ${name}: ${value} }) }`,
    );

  it('may not add one that the record lacks', async () => {
    const { errors } = await edit('_id', '"undefined"', { id: 1 });
    expect(errors[0].message).toMatch('cannot change "_id"');
  });

  it.each(['id', '_id'])('may repeat %s, and not change it', async (name) => {
    expect(await edit(name, 1)).toEqual(SAVED);
    for (const value of [2, null]) {
      expect(await edit(name, value)).toMatchObject({
        data: { save: null },
        errors: [{ message: `Mutation.save cannot change "${name}". Leave it out of the input.` }],
      });
    }
  });
});

it('a new record does not stand in for the loaded one that an argument is checked on', async () => {
  const { write } = writer(`save(
    id: ID @canCan(loads: "Post"),
    pin: Boolean @canCan(action: "pin"),
    input: Fields @canCan(action: "create", builds: "Post")): Boolean`);
  expect(await write(everything, 'pin: true, input: {}')).toEqual(SAVED);
  expect(await write(allBut('pin', 'Post'), 'pin: true, input: {}')).toEqual(
    refused('pin Post.pin'),
  );
});

it('is refused on an interface of which only some members have that subject', () => {
  const sdl = `interface Item { id: ID }
    type Post implements Item @canCan(action: "read", subject: "Item") { id: ID }
    type Memo implements Item @canCan(action: "read") { id: ID }
    input Fields { title: String }
    type Query { add(input: Fields @canCan(action: "create", builds: "Item")): Item }`;
  expect(problemsOf(() => guarded(sdl))).toEqual([
    expect.stringContaining('Item records are checked as "Item" or "Memo"'),
  ]);
});
