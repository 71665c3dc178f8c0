// Which record an input builds, in each shape that a mutation can have.
import { applyCanCan, changesOf } from 'graphql-cancan';
import { describe, expect, it, vi } from 'vitest';
import { allBut, everything, problemsOf, run } from '../../support/graphql.js';
import {
  alsoMine,
  author,
  badInput,
  broken,
  comments,
  CREATES,
  FIELDS,
  LOADS,
  mine,
  missing,
  reader,
  refused,
  saved,
  theirs,
  UPDATES,
  UPSERTS,
  writer,
} from './support.js';

describe('builds on a field', () => {
  it('creates from the arguments', async () => {
    const { write } = writer(`save(title: String, authorId: Int): Boolean ${CREATES}`);
    expect(await write(author, 'title: "A"')).toEqual(
      saved({ title: 'A', newPost: { title: 'A', authorId: 7 } }),
    );
    expect(await write(author, 'authorId: 8')).toEqual(refused('create Post'));
    expect(await write(allBut('create', 'Post', 'title'), 'title: "A"')).toEqual(
      refused('create Post.title'),
    );
  });

  it('updates the record that an argument names', async () => {
    const { write } = writer(
      `save(id: ID! ${LOADS}, title: String, authorId: Int): Boolean ${UPDATES}`,
    );
    expect(await write(author, 'id: 1, title: "A"')).toEqual(
      saved({ id: '1', title: 'A', post: mine, newPost: { ...mine, title: 'A' } }),
    );
    expect(await write(author, 'id: 1, authorId: 8')).toEqual(refused('update Post'));
    expect(await write(author, 'id: 3, authorId: 7')).toEqual(refused('update Post'));
  });

  it('takes a key from a where, which sets nothing', async () => {
    const { write } = writer(
      `save(where: Where!, title: String): Boolean ${UPDATES}`,
      `input Where { id: ID ${LOADS} }`,
    );
    const { args } = await write(author, 'where: { id: 1 }, title: "A"');
    expect(changesOf(args.newPost)).toEqual({ title: 'A' });
    expect(await write(author, 'where: {}, title: "A"')).toEqual(refused('update Post'));
  });

  it('is inherited from an interface', async () => {
    const { write } = writer(
      'save(authorId: Int): Boolean',
      `interface Saves { save(authorId: Int): Boolean ${CREATES} } extend type Mutation implements Saves`,
    );
    expect(await write(author, '')).toEqual(saved({ newPost: { authorId: 7 } }));
    expect(await write(author, 'authorId: 8')).toEqual(refused('create Post'));
  });
});

describe("Relay's input with a patch", () => {
  const { write, schema } = writer(
    'save(input: Update!): Boolean',
    `${FIELDS} input Update { clientMutationId: String, id: ID ${LOADS}, patch: Fields! ${UPDATES} }`,
  );

  it('gets its record beside the patch', async () => {
    expect(
      await write(author, 'input: { id: 1, clientMutationId: "m", patch: { title: "A" } }'),
    ).toEqual(
      saved({
        input: {
          id: '1',
          clientMutationId: 'm',
          patch: { title: 'A' },
          post: mine,
          newPost: { ...mine, title: 'A' },
        },
      }),
    );
  });

  it.each([
    'id: 1, patch: { authorId: 8 }',
    'id: 3, patch: {}',
    'id: null, patch: {}',
    'patch: {}',
  ])('refuses %s', async (input) => {
    expect(await write(author, `input: { ${input} }`)).toEqual(refused('update Post'));
  });

  it("leaves the client's variables as they are", async () => {
    const input = Object.freeze({ id: 1, patch: Object.freeze({ title: 'A' }) });
    const source = 'mutation ($input: Update!) { a: save(input: $input) b: save(input: $input) }';
    expect(await run(schema, author, source, { variableValues: { input } })).toEqual({
      data: { a: true, b: true },
    });
  });
});

describe('a list of inputs', () => {
  it('creates each, and keeps the place of a null', async () => {
    const { write } = writer(`save(inputs: [Fields] ${CREATES}): Boolean`, FIELDS);
    expect((await write(author, 'inputs: [{ title: "A" }, null, {}]')).args.newPosts).toEqual([
      { title: 'A', authorId: 7 },
      null,
      { authorId: 7 },
    ]);
    expect(await write(author, 'inputs: []')).toEqual(saved({ inputs: [], newPosts: [] }));
    expect(await write(author, 'inputs: [{}, { authorId: 8 }]')).toEqual(refused('create Post'));
  });

  const { write } = writer(
    `save(pinId: ID ${LOADS}, inputs: [Keyed!]! ${UPDATES}): Boolean`,
    `input Keyed { id: ID ${LOADS}, title: String, authorId: Int }`,
  );

  it("updates each by its own key, never by the field's or a sibling's", async () => {
    expect(
      (await write(author, 'inputs: [{ id: 2, title: "B" }, { id: 1 }]')).args.newPosts,
    ).toEqual([{ ...alsoMine, title: 'B' }, mine]);
    expect(await write(author, 'inputs: [{ id: 1 }, { id: 3 }]')).toEqual(refused('update Post'));
    expect(await write(author, 'pinId: 2, inputs: [{ id: 1 }, { title: "B" }]')).toEqual(
      refused('update Post'),
    );
    expect(await write(author, 'inputs: [{ id: 3 }, { id: 4 }]')).toEqual(missing('Post'));
  });

  it('may not name one record twice', async () => {
    expect(await write(author, 'inputs: [{ id: 1 }, { id: "1" }]')).toEqual(
      badInput('Mutation.save was given the same Post twice. Merge the two inputs.'),
    );
  });

  it("builds a patch in each item, as in Hasura's updates", async () => {
    const { write } = writer(
      'save(updates: [Update!]!): Boolean',
      `${FIELDS} input Pk { id: ID! ${LOADS} } input Update { pk_columns: Pk!, _set: Fields! ${UPDATES} }`,
    );
    const update = (id, set) => `{ pk_columns: { id: ${id} }, _set: { ${set} } }`;
    const { args } = await write(
      author,
      `updates: [${update(1, 'title: "A"')}, ${update(2, 'title: "B"')}]`,
    );
    expect(args.updates.map(({ newPost }) => newPost)).toEqual([
      { ...mine, title: 'A' },
      { ...alsoMine, title: 'B' },
    ]);
    expect(await write(author, `updates: [${update(1, '')}, ${update(2, 'authorId: 8')}]`)).toEqual(
      refused('update Post'),
    );
    expect(
      (await write(author, `updates: [${update(1, '')}, ${update(1, '')}]`)).errors[0].message,
    ).toMatch('twice');
  });
});

describe('a list of keys with one input', () => {
  const { write } = writer(`save(ids: [ID] ${LOADS}, patch: Fields! ${UPDATES}): Boolean`, FIELDS);

  it('builds each record', async () => {
    expect((await write(author, 'ids: [2, 1], patch: { title: "A" }')).args.newPosts).toEqual([
      { ...alsoMine, title: 'A' },
      { ...mine, title: 'A' },
    ]);
    expect((await write(author, 'ids: [], patch: {}')).args.newPosts).toEqual([]);
  });

  it.each([
    'ids: [1, 3], patch: {}',
    'ids: [1, null], patch: {}',
    'ids: null, patch: {}',
    'patch: {}',
    'ids: [1], patch: { authorId: 8 }',
  ])('refuses %s', async (args) => {
    expect(await write(author, args)).toEqual(refused('update Post'));
  });
});

describe('nested builds', () => {
  const types = `
    input NewComment { pinned: Boolean }
    input Change { id: ID @canCan(loads: "Comment"), pinned: Boolean }
    input Comments {
      create: [NewComment!] @canCan(action: "create", builds: "Comment")
      update: [Change!] @canCan(action: "update", builds: "Comment", as: "changed")
    }
    input Data { title: String, comments: Comments @canCan(attribute: null) }`;
  const { write } = writer(`save(ids: [ID!]! ${LOADS}, data: Data! ${UPDATES}): Boolean`, types);
  const ability = allBut(['create', 'update'], 'Comment', { pinned: true });

  it('are checked, and set nothing on the record around them', async () => {
    const { args } = await write(
      ability,
      'ids: [1], data: { comments: { create: [{}], update: [{ id: 2 }] } }',
    );
    expect(args.newPosts).toEqual([mine]);
    expect(args.data.comments).toMatchObject({
      newComments: [{ pinned: null }],
      changed: [comments[1]],
    });
    expect(
      await write(ability, 'ids: [1], data: { comments: { create: [{ pinned: true }] } }'),
    ).toEqual(refused('create Comment'));
    expect(
      await write(ability, 'ids: [1], data: { comments: { update: [{ id: 1, pinned: true }] } }'),
    ).toEqual(refused('update Comment'));
  });

  it('are built for each record around them, and checked even if there is none', async () => {
    expect(
      (await write(ability, 'ids: [1, 2], data: { comments: { create: [{}] } }')).args.data.comments
        .newComments,
    ).toHaveLength(2);
    expect(
      await write(ability, 'ids: [], data: { comments: { create: [{ pinned: true }] } }'),
    ).toEqual(refused('create Comment'));
  });

  it('may be of their own type, to any depth', async () => {
    const { write } = writer(
      `save(input: Tree! ${CREATES}): Boolean`,
      `input Tree { authorId: Int, replies: [Tree!] ${CREATES} }`,
    );
    const deep = (leaf) => `input: ${'{ replies: ['.repeat(30)}${leaf}${'] }'.repeat(30)}`;
    expect((await write(author, deep('{}'))).data).toEqual({ save: true });
    expect(await write(author, deep('{ authorId: 8 }'))).toEqual(refused('create Post'));
  });
});

describe('a recursive input', () => {
  const editor = reader(({ can }) => can('update', 'Post', { authorId: 7 }));

  it("does not take its parent's key for its own", async () => {
    const { write } = writer(
      `save(input: In! ${UPSERTS}): Boolean`,
      `input In { id: ID ${LOADS}, title: String, parent: In }`,
    );
    expect((await write(editor, 'input: { id: 1, title: "A" }')).data).toEqual({ save: true });
    for (const input of ['{ parent: { id: 1 } }', '{ id: null, parent: { id: 1 } }'])
      expect(await write(editor, `input: ${input}`)).toEqual(refused('update Post'));
  });

  it('does not lend its key to the input of its parent', async () => {
    const { write } = writer(
      `save(id: ID! ${LOADS}, input: In! ${UPDATES}): Boolean`,
      `input In { title: String, parent: In ${UPDATES} }`,
    );
    expect((await write(editor, 'id: 1, input: { title: "A" }')).data).toEqual({ save: true });
    expect(await write(editor, 'id: 1, input: { parent: { title: "A" } }')).toEqual(
      refused('update Post'),
    );
  });

  it('has a key in each item of a list, at any depth', async () => {
    const { write } = writer(
      `save(input: Item!): Boolean`,
      `input Item { id: ID! ${LOADS}, data: Data! ${UPDATES} } input Data { replies: [Item!] }`,
    );
    const reply = (id) => `input: { id: 1, data: { replies: [{ id: ${id}, data: {} }] } }`;
    expect((await write(editor, reply(2))).data).toEqual({ save: true });
    expect(await write(editor, reply(3))).toEqual(refused('update Post'));
  });
});

describe('two inputs for one record', () => {
  const withSecond = (action) =>
    writer(
      `save(id: ID! ${LOADS}, a: Fields ${UPDATES}, b: Fields @canCan(action: "${action}", builds: "Post", as: "second")): Boolean`,
      FIELDS,
    ).write;
  const ability = allBut('update', 'Post', { title: 'A', authorId: 8 });
  const both = (title) => `id: 1, a: { title: "${title}" }, b: { authorId: 8 }`;

  it('must pass together', async () => {
    const write = withSecond('update');
    expect((await write(ability, both('B'))).data).toEqual({ save: true });
    expect(await write(ability, both('A'))).toEqual(refused('update Post'));
  });

  it('are judged apart if each has an action of its own', async () => {
    expect((await withSecond('transfer')(ability, both('A'))).data).toEqual({ save: true });
  });
});

describe('orCreate', () => {
  const { write } = writer(
    `save(input: Save! ${UPSERTS}): Boolean`,
    `input Save { id: ID ${LOADS}, title: String, authorId: Int }`,
  );
  const built = async (ability, input) =>
    (await write(ability, `input: { ${input} }`)).args.newPost;

  it('creates where the key is absent, null or names no row', async () => {
    expect(await built(author, '')).toEqual({ authorId: 7 });
    expect(await built(author, 'id: null')).toEqual({ authorId: 7 });
    expect(await built(author, 'id: 99')).toEqual({ id: '99', authorId: 7 });
    expect(await write(author, 'input: { id: 99, authorId: 8 }')).toEqual(refused('create Post'));
    expect(await write(allBut('create', 'Post', 'id'), 'input: { id: 99 }')).toEqual(
      refused('create Post.id'),
    );
  });

  it('updates a row that exists, and never creates over a hidden one', async () => {
    expect(await built(allBut('create', 'Post'), 'id: 1, title: "A"')).toEqual({
      ...mine,
      title: 'A',
    });
    expect(await write(author, 'input: { id: 3 }')).toEqual(refused('update Post'));
    expect(await write(author, 'input: { id: 4 }')).toEqual(missing('Post'));
  });

  it('never creates over a row that the loader found by another spelling', async () => {
    const loaders = {
      Post: (ids) => [theirs].filter(({ id }) => ids.some((each) => Number(each) === id)),
    };
    const { write } = writer(`save(id: ID ${LOADS}): Boolean ${UPSERTS}`, '', { loaders });
    expect(await write(author, 'id: "03"')).toEqual(missing('Post'));
    expect((await write(author, 'id: "05"')).data).toEqual({ save: true });
  });

  it('takes the primary key from the key alone', async () => {
    const { write } = writer(
      `save(slug: String @canCan(loads: "Post", by: "slug"), input: Data! ${UPSERTS}): Boolean`,
      'input Data { id: ID, slug: String }',
    );
    expect((await write(author, 'slug: "new", input: {}')).args.newPost).toEqual({
      slug: 'new',
      authorId: 7,
    });
    for (const [name, value] of [
      ['id', 3],
      ['slug', '"theirs"'],
    ]) {
      expect(await write(author, `slug: "new", input: { ${name}: ${value} }`)).toEqual(
        badInput(`Mutation.save cannot set "${name}". Leave it out of the input.`),
      );
    }
  });

  it('refuses a new key that a list gives twice', async () => {
    const { write } = writer(
      `save(inputs: [Save!]! ${UPSERTS}): Boolean`,
      `input Save { id: ID ${LOADS} }`,
    );
    expect(
      (await write(author, 'inputs: [{}, {}, { id: 1 }, { id: 99 }]')).args.newPosts,
    ).toHaveLength(4);
    expect((await write(author, 'inputs: [{ id: 99 }, { id: 99 }]')).errors[0].message).toMatch(
      'twice',
    );
  });

  it('checks a guarded input on the new record, in place of the loaded one', async () => {
    const { write } = writer(
      `save(id: ID ${LOADS}, pin: Boolean @canCan(action: "pin")): Boolean ${UPSERTS}`,
    );
    expect((await write(everything, 'id: 99, pin: true')).data).toEqual({ save: true });
    expect(await write(allBut('pin', 'Post'), 'id: 99, pin: true')).toEqual(
      refused('pin Post.pin'),
    );
  });

  it("guards Prisma's upsert", async () => {
    const { write } = writer(
      `save(where: Where!, create: Fields! @canCan(action: "create", builds: "Post", as: "created"), update: Fields! ${UPSERTS}): Boolean`,
      `${FIELDS} input Where { id: ID ${LOADS} }`,
    );
    expect((await write(author, 'where: { id: 99 }, create: {}, update: {}')).data).toEqual({
      save: true,
    });
    expect(await write(author, 'where: { id: 99 }, create: { authorId: 8 }, update: {}')).toEqual(
      refused('create Post'),
    );
    expect(await write(author, 'where: { id: 3 }, create: {}, update: {}')).toEqual(
      refused('update Post'),
    );
  });
});

describe('loads on a field', () => {
  const field = `save(where: Where @canCan(attribute: null), title: String): Boolean ${LOADS} ${UPDATES}`;
  const types = 'input Where { id: JSON, slug: String }';
  const withKeys = (key) => writer(field, types, { keys: { 'Mutation.save': key } });
  const { write, loaders } = withKeys(({ where }) => where);

  it('loads by whichever property the keys option gives', async () => {
    expect(await write(author, 'where: { slug: "mine" }, title: "A"')).toEqual(
      saved({ where: { slug: 'mine' }, title: 'A', post: mine, newPost: { ...mine, title: 'A' } }),
    );
    expect(loaders.Post.mock.lastCall).toMatchObject([['mine'], {}, { by: 'slug' }]);
    expect(await write(author, 'where: { id: 3 }')).toEqual(refused('update Post'));
  });

  it('takes the key from the context, even later', async () => {
    const { write } = withKeys(async (_, { postId }) => ({ id: postId }));
    const as = (postId) => write(author, '', { contextValue: { ability: author, postId } });
    expect(await as(1)).toEqual(saved({ post: mine, newPost: mine }));
    expect(await as(undefined)).toEqual(missing('Post'));
  });

  it.each(['', 'where: {}', 'where: { slug: null }', 'where: { id: 1, slug: null }'])(
    'finds nothing for "%s", without asking',
    async (args) => {
      loaders.Post.mockClear();
      expect(await write(everything, args)).toEqual(missing('Post'));
      expect(loaders.Post).not.toHaveBeenCalled();
    },
  );

  it('refuses a filter in place of a key, a bare key, and several properties with no source', async () => {
    expect(await write(author, 'where: { id: { ne: null } }')).toEqual(
      badInput('Mutation.save takes keys such as strings or numbers, not objects or lists.'),
    );
    expect(await withKeys(() => 1).write(author, '')).toEqual(
      broken(
        'What keys["Mutation.save"] returns must be an object such as { id }, but is a number.',
      ),
    );
    expect(await write(author, 'where: { id: 1, slug: "mine" }')).toEqual(
      broken(
        'Mutation.save loads by id and slug, and a loader takes one property. Add a source for Post.',
      ),
    );
  });

  it('is an error where two records match', async () => {
    expect(await withKeys(() => ({ authorId: 7 })).write(author, '')).toEqual(
      broken(
        'The loader for Post returned two records with the same "authorId". Load by a unique property.',
      ),
    );
  });

  it('checks its own action, and an argument that is the key sets nothing', async () => {
    const { write } = writer(
      `save(id: ID): Boolean @canCan(action: "pin", loads: "Post") ${UPDATES}`,
      '',
      { keys: { 'Mutation.save': ({ id }) => ({ id }) } },
    );
    expect(changesOf((await write(allBut('update', 'Post', 'id'), 'id: 1')).args.newPost)).toEqual(
      {},
    );
    expect(await write(author, 'id: 1')).toEqual(refused('pin Post'));
  });

  it('keeps the keys and values of an earlier applyCanCan', async () => {
    const { schema } = writer(`${field} other: Boolean ${CREATES}`, types, {
      keys: { 'Mutation.save': () => ({ id: 1 }) },
      values: { 'Mutation.save': () => ({ authorId: 8 }) },
    });
    const again = applyCanCan(schema, {
      keys: {},
      values: { 'Mutation.other': () => ({ authorId: 8 }) },
    });
    const { errors } = await run(again, author, 'mutation { save other }');
    expect(errors.map(({ message }) => message)).toEqual([
      'Not authorized to update Post.',
      'Not authorized to create Post.',
    ]);
  });
});

describe('a guarded input', () => {
  const { write } = writer(
    'save(comments: [Item!], a: Item, b: Item): Boolean',
    `input Item { id: ID @canCan(loads: "Comment"), pinned: Boolean @canCan(action: "pin", subject: "Comment"), reply: Item }`,
  );
  const owner = reader(({ can }) => can('pin', 'Comment', { authorId: 7 }));

  it('is settled by the record of its own input', async () => {
    expect((await write(owner, 'comments: [{ id: 1, pinned: true }, {}]')).data).toEqual({
      save: true,
    });
    expect(await write(owner, 'comments: [{ id: 2, pinned: true }]')).toEqual(
      refused('pin Comment.pinned'),
    );
  });

  it.each([
    'comments: [{ id: 1 }, { pinned: true }]',
    'comments: [{ id: 1, pinned: true }, { pinned: true }]',
    'a: { id: 1 }, b: { pinned: true }',
    'a: { id: 1, reply: { pinned: true } }',
    'a: { pinned: true, reply: { id: 1 } }',
  ])("is not settled by another input's: %s", async (args) => {
    const { errors, args: received } = await write(owner, args);
    expect([errors[0].message, received]).toEqual([
      expect.stringMatching('on some Comment records only'),
      undefined,
    ]);
    expect((await write(everything, args)).data).toEqual({ save: true });
  });
});

describe('a subject that only reports', () => {
  const { write } = writer(
    `save(id: ID ${LOADS}, input: Data! ${UPDATES}): Boolean`,
    `input NewComment { pinned: Boolean }
     input Data { author: JSON, comments: [NewComment!] @canCan(action: "create", builds: "Comment") }`,
    { reportOnly: ['Post'], onDecision() {} },
  );
  const ability = reader(({ can }) => {
    can('update', 'Post', { authorId: 7 });
    can('create', 'Comment', { pinned: false });
  });

  it.each(['id: 3', 'id: 4', 'id: 1'])(
    'refuses nothing, and skips no nested check: %s',
    async (key) => {
      const save = (pinned) =>
        write(ability, `${key}, input: { author: { id: 8 }, comments: [{ pinned: ${pinned} }] }`);
      expect((await save(false)).data).toEqual({ save: true });
      expect(await save(true)).toEqual(refused('create Comment'));
    },
  );

  it('still does not find a missing record', async () => {
    expect(await write(ability, 'id: 99, input: {}')).toEqual(missing('Post'));
  });
});

describe('more than maxLoadKeys records', () => {
  const types = `${FIELDS} input Data { more: [Fields!] ${CREATES} }`;
  const TOO_MANY = badInput('Mutation.save was given 4 records to build. Send at most 3.');

  it('are refused before anything is loaded or translated', async () => {
    const Fields = vi.fn(() => ({}));
    const { write, loaders } = writer(
      `save(ids: [ID!]! ${LOADS}, data: Data! ${UPDATES}): Boolean`,
      types,
      { maxLoadKeys: 3, values: { Fields } },
    );
    expect(await write(author, 'ids: [1], data: { more: [{}, {}, {}] }')).toEqual(TOO_MANY);
    expect(await write(author, 'ids: [1, 2], data: { more: [{}] }')).toEqual(TOO_MANY);
    expect([...loaders.Post.mock.calls, ...Fields.mock.calls]).toEqual([]);
    expect((await write(author, 'ids: [1], data: { more: [{}, {}] }')).data).toEqual({
      save: true,
    });
  });
});

describe('at start-up', () => {
  const NEEDS_ONE = (who) =>
    `To update a Post, ${who} must load exactly one. Put loads: "Post" on a single key.`;
  const key = () => ({ id: 1 });

  it.each([
    [`save(title: String): Boolean ${UPDATES}`, '', {}, `Mutation.save: ${NEEDS_ONE('the field')}`],
    [
      `save(id: ID ${LOADS}): Boolean @canCan(loads: "Post", as: "own") ${UPDATES}`,
      '',
      { keys: { 'Mutation.save': key } },
      `Mutation.save: ${NEEDS_ONE('the field')}`,
    ],
    [
      `save(id: ID ${LOADS}, inputs: [Fields] ${UPDATES}): Boolean`,
      FIELDS,
      {},
      `Mutation.save(inputs:): ${NEEDS_ONE('each Fields')}`,
    ],
    [
      `save(id: ID ${LOADS}, input: In): Boolean`,
      `${FIELDS} input In { id: ID ${LOADS}, patch: Fields ${UPDATES} }`,
      {},
      `In.patch: ${NEEDS_ONE('the field')}`,
    ],
    [
      'save(input: In): Boolean',
      `${FIELDS} input Ref { id: ID ${LOADS} } input In { post: Ref, parent: Ref, patch: Fields ${UPDATES} }`,
      {},
      `In.patch: ${NEEDS_ONE('the field')}`,
    ],
    [
      'save(inputs: [In]): Boolean',
      `${FIELDS} input In { patch: Fields ${UPDATES} }`,
      {},
      `In.patch: ${NEEDS_ONE('each In')}`,
    ],
    [
      `save(ids: [ID] ${LOADS}, newPosts: Int): Boolean ${UPDATES}`,
      '',
      {},
      'Mutation.save: The name "newPosts" for its record is taken. Choose another with "as".',
    ],
    [
      `save(a: Int): Boolean @canCan(action: "create", builds: "Post", orCreate: true)`,
      '',
      {},
      'Mutation.save: "orCreate" is for builds with an action that changes a record. Add those, or remove it.',
    ],
    [
      `save: Boolean @canCan(action: "update", loads: "Post", builds: "Post")`,
      '',
      {},
      'Mutation.save: Give loads and builds a directive each.',
    ],
    [
      `save: Boolean ${LOADS}`,
      '',
      {},
      'Mutation.save: Nothing says which Post it loads. Add "Mutation.save" to the keys option.',
    ],
    [
      `save: Boolean ${LOADS}`,
      '',
      { keys: { 'Mutation.save': key, 'Mutation.sav': key } },
      'options.keys: "Mutation.sav" is not a field that has loads. Did you mean "Mutation.save"?',
    ],
    [
      `save(input: Fields ${CREATES}): Boolean`,
      FIELDS,
      { values: { Field: key } },
      'options.values: "Field" is neither an input type that is built nor a field that has builds. Did you mean "Fields"?',
    ],
    [
      `save(input: Fields ${CREATES}): Boolean`,
      FIELDS,
      { values: { 'Mutation.save': key } },
      'options.values: "Mutation.save" is neither an input type that is built nor a field that has builds.',
    ],
    [
      `save(input: Fields ${CREATES}): Boolean`,
      FIELDS,
      { values: { Fields: {} } },
      'options.values: It must be an object with a function for each input type or field.',
    ],
  ])('%s %s is refused (%#)', (field, types, options, problem) => {
    expect(problemsOf(() => writer(field, types, options))).toEqual([problem]);
  });

  it.each([
    [`save(title: String): Boolean ${CREATES}`, true],
    [`save(id: ID ${LOADS}): Boolean ${UPDATES}`, true],
    ['save(input: In!): Boolean', true],
    ['save: Boolean @canCan(action: "pin", loads: "Post")', true],
    [`save: Boolean ${LOADS}`, false],
    ['save(input: In): Boolean', false],
    [`save(inputs: [Fields!]! ${CREATES}): Boolean`, false],
    [`save(ids: [ID!]! ${LOADS}, patch: Fields! ${UPDATES}): Boolean`, false],
  ])('strict takes %s for guarded: %s', (field, isGuarded) => {
    const keys = field.startsWith('save:') ? { 'Mutation.save': key } : {};
    const start = () =>
      writer(field, `${FIELDS} input In { post: Fields! ${CREATES} }`, { strict: true, keys });
    expect(problemsOf(start)).toEqual(
      isGuarded ? [] : [expect.stringMatching('^Mutation.save: It is neither guarded')],
    );
  });
});
