// Which values an input gives its record, and what happens where that cannot be known.
import { changesOf } from 'graphql-cancan';
import { describe, expect, it, vi } from 'vitest';
import { allBut, everything, problemsOf } from '../../support/graphql.js';
import {
  author,
  badInput,
  broken,
  CREATES,
  FIELDS,
  LOADS,
  mine,
  reader,
  refused,
  saved,
  UPDATES,
  writer,
} from './support.js';

const UPDATE = `save(id: ID! ${LOADS}, input: Data! ${UPDATES}): Boolean`;
const namesValues = (property, type = 'Data') =>
  broken(
    expect.stringMatching(`it reads "${property}", and .* in the values option for "${type}"`),
  );

describe('attribute', () => {
  const { write } = writer(
    UPDATE,
    'input Data { owner: Int @canCan(attribute: "authorId"), notify: Boolean @canCan(attribute: null) }',
  );

  it('says which property a part sets, for conditions and attribute rules', async () => {
    expect((await write(author, 'id: 1, input: { owner: 7 }')).args.newPost).toEqual(mine);
    expect(await write(author, 'id: 1, input: { owner: 8 }')).toEqual(refused('update Post'));
    expect(await write(allBut('update', 'Post', 'authorId'), 'id: 1, input: { owner: 7 }')).toEqual(
      refused('update Post.authorId'),
    );
  });

  it('says with null that it sets none', async () => {
    expect(
      await write(allBut('update', 'Post', 'notify'), 'id: 1, input: { notify: true }'),
    ).toEqual(saved({ id: '1', input: { notify: true }, post: mine, newPost: mine }));
  });

  it('renames nothing beside an action', async () => {
    const { write } = writer(
      UPDATE,
      'input Data { owner: Int @canCan(action: "give", attribute: "authorId") }',
    );
    expect((await write(everything, 'id: 1, input: { owner: 8 }')).args.newPost).toEqual({
      ...mine,
      owner: 8,
    });
    expect(await write(allBut('give', 'Post', 'authorId'), 'id: 1, input: { owner: 8 }')).toEqual(
      refused('give Post.authorId'),
    );
  });

  it.each([
    [
      UPDATE,
      'input Data { authorId: Int, owner: Int @canCan(attribute: "authorId") }',
      'Data.owner: It sets "authorId", and so does "authorId". Give one of them another attribute, or attribute: null.',
    ],
    [
      UPDATE,
      'input Data { a: Int @canCan(attribute: "b") @canCan(attribute: null) }',
      'Data.a: Its directives disagree on the property that it sets. Keep one.',
    ],
    [
      'save(input: Data): Boolean',
      'input Data { a: Int @canCan(attribute: "b") }',
      'Data.a: Add an action, or action: null to make it public.',
    ],
  ])('is refused at start-up: %s %s', (field, types, problem) => {
    expect(problemsOf(() => writer(field, types))).toEqual([problem]);
  });
});

describe('an argument beside the input', () => {
  it('must pass too, where a rule reads its name', async () => {
    const { write } = writer(
      `save(authorId: Int, title: String, input: Fields! ${CREATES}): Boolean`,
      FIELDS,
    );
    expect((await write(author, 'authorId: 7, title: "A", input: {}')).args.newPost).toEqual({
      authorId: 7,
    });
    expect(await write(author, 'authorId: 8, input: {}')).toEqual(refused('create Post'));
    expect(await write(author, 'authorId: 8, input: { authorId: 7 }')).toEqual(
      refused('create Post'),
    );
    expect(await write(author, 'authorId: 7, input: { authorId: 8 }')).toEqual(
      refused('create Post'),
    );
  });

  it('is found at each level around a nested input, under its attribute', async () => {
    const { write } = writer(
      'save(owner: Int @canCan(attribute: "authorId"), input: In!): Boolean',
      `${FIELDS} input In { authorId: Int, posts: [Fields!] ${CREATES} }`,
    );
    expect((await write(author, 'owner: 7, input: { authorId: 7, posts: [{}] }')).data).toEqual({
      save: true,
    });
    expect(await write(author, 'owner: 8, input: { posts: [{}] }')).toEqual(refused('create Post'));
    expect(await write(author, 'input: { authorId: 8, posts: [{}] }')).toEqual(
      refused('create Post'),
    );
  });

  it('is left alone if it is the primary key, or has attribute: null', async () => {
    const { write } = writer(
      `save(id: Int, authorId: Int @canCan(attribute: null), input: Fields! ${CREATES}): Boolean`,
      FIELDS,
    );
    const ability = reader(({ can }) => can('create', 'Post', { authorId: 7, id: null }));
    expect((await write(ability, 'id: 5, authorId: 8, input: {}')).data).toEqual({ save: true });
  });

  it('is not passed unread', async () => {
    const { write } = writer(`save(author: JSON, input: Fields! ${CREATES}): Boolean`, FIELDS);
    expect(await write(author, 'author: { id: 8 }, input: {}')).toEqual(
      namesValues('authorId', 'Fields'),
    );
  });
});

describe("Prisma's operations", () => {
  const types = `
    input IntOps { set: Int, increment: Int }
    input Where { id: Int }
    input AuthorOps { connect: Where, disconnect: Boolean }
    input Data { title: JSON, authorId: IntOps, author: AuthorOps }`;
  const values = {
    Data: ({ authorId, author }) => ({ authorId: authorId?.set ?? author?.connect?.id }),
  };

  it.each(['authorId: { set: 7 }', 'author: { connect: { id: 7 } }', 'author: null'])(
    '%s needs values where a rule reads it',
    async (input) => {
      const { write } = writer(UPDATE, types);
      expect(await write(author, `id: 1, input: { ${input} }`)).toEqual(namesValues('authorId'));
      expect((await write(everything, `id: 1, input: { ${input} }`)).data).toEqual({ save: true });
    },
  );

  it('need none where no rule that is reached reads them', async () => {
    const { write } = writer(UPDATE, types);
    expect(
      changesOf((await write(author, 'id: 1, input: { title: { set: "A" } }')).args.newPost),
    ).toEqual({ title: { set: 'A' } });
    const admin = reader(({ can }) => {
      can('update', 'Post', { authorId: 7 });
      can('update', 'Post');
    });
    expect((await write(admin, 'id: 1, input: { authorId: { set: 8 } }')).data).toEqual({
      save: true,
    });
  });

  it.each([(id) => `authorId: { set: ${id} }`, (id) => `author: { connect: { id: ${id} } }`])(
    'are judged by what values makes of them (%#)',
    async (input) => {
      const { write } = writer(UPDATE, types, { values });
      expect(
        changesOf((await write(author, `id: 1, input: { ${input(7)} }`)).args.newPost),
      ).toEqual({ authorId: 7 });
      expect(await write(author, `id: 1, input: { ${input(8)} }`)).toEqual(refused('update Post'));
    },
  );

  it.each(['authorId: { increment: 1 }', 'author: { disconnect: true }'])(
    '%s stays an error where values leaves it out',
    async (input) => {
      expect(
        await writer(UPDATE, types, { values }).write(author, `id: 1, input: { ${input} }`),
      ).toEqual(namesValues('authorId'));
    },
  );

  it("do not get past a cannot on the relation's key", async () => {
    const { write } = writer(UPDATE, types);
    const source = 'id: 1, input: { author: { connect: { id: 8 } } }';
    expect(await write(allBut('update', 'Post', 'authorId'), source)).toEqual(
      refused('update Post.authorId'),
    );
    expect(
      (
        await write(
          reader(({ can }) => can('update', 'Post', 'author')),
          source,
        )
      ).data,
    ).toEqual({ save: true });
  });
});

describe('a relation that a rule reads', () => {
  it.each([
    ['author: JSON', 'author: { data: { id: 8 } }', { author_id: 8 }, 'author_id'],
    ['author: ID', 'author: 8', { authorID: 8 }, 'authorID'],
    ['tags: [ID!]', 'tags: [1]', { tagIds: { $has: '1' } }, 'tagIds'],
    ['categoryIds: [ID!]', 'categoryIds: [1]', { categories: { secret: true } }, 'categories'],
    ['tags: [ID!]', 'tags: []', { tags: { secret: true } }, 'tags'],
    [
      'author: User @canCan(action: "create", builds: "User")',
      'author: {}',
      { authorId: 8 },
      'authorId',
    ],
  ])('is not changed unread by %s', async (part, input, condition, property) => {
    const { write } = writer(
      `save(input: Data! ${CREATES}): Boolean`,
      `input User { name: String } input Data { ${part} }`,
    );
    expect(await write(allBut('create', 'Post', condition), `input: { ${input} }`)).toEqual(
      namesValues(property),
    );
    expect((await write(everything, `input: { ${input} }`)).data).toEqual({ save: true });
  });

  it('is not confused with a list or a text that is a column', async () => {
    const { write } = writer(`save(tagIds: [Int!], author: String): Boolean ${CREATES}`);
    const ability = reader(({ can }) =>
      can('create', 'Post', { authorId: 7, tagIds: { $has: 1 } }),
    );
    expect((await write(ability, 'tagIds: [1], author: "Pen name"')).data).toEqual({ save: true });
    expect(await write(ability, 'tagIds: [2]')).toEqual(refused('create Post'));
  });
});

describe('values', () => {
  it('is told the record, the arguments and the context, and may be async', async () => {
    const Data = vi.fn(async ({ step }, { record }) => ({
      authorId: record.authorId + step,
      title: undefined,
    }));
    const { write } = writer(
      UPDATE,
      'input Data { step: Int @canCan(attribute: null), title: String }',
      { values: { Data } },
    );
    expect(
      changesOf((await write(author, 'id: 1, input: { step: 0, title: "A" }')).args.newPost),
    ).toEqual({ authorId: 7, title: 'A' });
    const input = { step: 0, title: 'A' };
    expect(Data.mock.calls).toEqual([
      [
        input,
        { record: mine, parent: undefined, args: { id: '1', input }, context: { ability: author } },
      ],
    ]);
    expect(await write(author, 'id: 1, input: { step: 1 }')).toEqual(refused('update Post'));
    expect(await write(allBut('update', 'Post', 'authorId'), 'id: 1, input: { step: 0 }')).toEqual(
      refused('update Post.authorId'),
    );
  });

  it('lets a rule read a JSON value that it gives', async () => {
    const field = `save(settings: JSON): Boolean ${CREATES}`;
    const ability = allBut('create', 'Post', { settings: { open: true } });
    const { write } = writer(field, '', {
      values: { 'Mutation.save': ({ settings }) => ({ settings }) },
    });
    expect((await write(ability, 'settings: { open: false }')).data).toEqual({ save: true });
    expect(await write(ability, 'settings: { open: true }')).toEqual(refused('create Post'));
    expect(await writer(field).write(ability, 'settings: { open: false }')).toEqual(
      namesValues('settings', 'Mutation.save'),
    );
  });

  it('must return an object, and cannot change the key', async () => {
    const write = (Data) =>
      writer(UPDATE, 'input Data { a: Int }', { values: { Data } }).write(
        everything,
        'id: 1, input: {}',
      );
    expect((await write(() => undefined)).data).toEqual({ save: true });
    expect(await write(() => 7)).toEqual(
      broken('What values["Data"] returns must be a plain object, but is a number.'),
    );
    expect(await write(() => ({ id: 3 }))).toEqual(
      badInput('Mutation.save cannot change "id". Leave it out of the input.'),
    );
    expect(await write(() => Promise.reject(new Error('No.')))).toEqual(broken('No.'));
  });
});

describe('a nested create', () => {
  const types = `input NewComment { pinned: Boolean }
    input Data { authorId: Int, comments: [NewComment!] @canCan(action: "create", builds: "Comment") }`;
  const CREATE = `save(authorId: Int, input: Data! ${CREATES}): Boolean`;
  const commenter = (condition) =>
    reader(({ can }) => {
      can('manage', 'Post');
      can('create', 'Comment', condition);
    });
  const withParent = { values: { NewComment: (_, { parent }) => ({ post: parent }) } };

  it.each([
    [commenter({ postId: 1 }), 'postId'],
    [commenter({ on_id: 1 }), 'on_id'],
    [commenter({ post: { authorId: 7 } }), 'post'],
    [allBut('create', 'Comment', { threadId: 3 }), 'threadId'],
  ])('is an error where a rule reads what nothing can set (%#)', async (ability, property) => {
    expect(await writer(UPDATE, types).write(ability, 'id: 3, input: { comments: [{}] }')).toEqual(
      namesValues(property, 'NewComment'),
    );
  });

  it("is an error where the input could hold the parent's key, unless it does", async () => {
    const { write } = writer(UPDATE, types.replace('pinned: Boolean', 'postId: Int'));
    const ability = commenter({ postId: 1 });
    expect(await write(ability, 'id: 3, input: { comments: [{}] }')).toEqual(
      namesValues('postId', 'NewComment'),
    );
    expect((await write(ability, 'id: 1, input: { comments: [{ postId: 1 }] }')).data).toEqual({
      save: true,
    });
  });

  it("is filled in with the ability's other values", async () => {
    const { args } = await writer(UPDATE, types).write(
      commenter({ authorId: 7 }),
      'id: 1, input: { comments: [{}] }',
    );
    expect(args.input.newComments).toEqual([{ authorId: 7 }]);
  });

  it("may take its parent's key from values", async () => {
    const { write } = writer(UPDATE, types, {
      values: { NewComment: (_, { parent }) => ({ postId: parent.id }) },
    });
    expect(
      (await write(commenter({ postId: 1 }), 'id: 1, input: { comments: [{}] }')).args.input
        .newComments,
    ).toEqual([{ postId: 1 }]);
    expect(await write(commenter({ postId: 1 }), 'id: 3, input: { comments: [{}] }')).toEqual(
      refused('create Comment'),
    );
  });

  it('has its parent, as it will be, answer for the relation', async () => {
    const { write } = writer(UPDATE, types, withParent);
    const ability = commenter({ post: { authorId: 7 } });
    const { args } = await write(ability, 'id: 1, input: { comments: [{ pinned: true }] }');
    expect(args.input.newComments[0].post).toBe(args.newPost);
    expect(changesOf(args.input.newComments[0])).toEqual({ pinned: true });
    expect(await write(ability, 'id: 3, input: { comments: [{}] }')).toEqual(
      refused('create Comment'),
    );
    expect(await write(ability, 'id: 1, input: { authorId: 8, comments: [{}] }')).toEqual(
      refused('create Comment'),
    );
  });

  it('reads a new parent as that would be stored, with what lies beside it', async () => {
    const { write } = writer(CREATE, types, withParent);
    const ability = allBut('create', 'Comment', { post: { authorId: 8 } });
    expect(changesOf((await write(ability, 'input: { comments: [{}] }')).args.newPost)).toEqual({
      authorId: null,
    });
    expect(await write(ability, 'authorId: 8, input: { comments: [{}] }')).toEqual(
      refused('create Comment'),
    );
  });

  it('takes no other object for its parent', async () => {
    const { write } = writer(UPDATE, types, {
      values: { NewComment: (_, { parent }) => ({ post: { ...parent } }) },
    });
    expect(
      await write(commenter({ post: { authorId: 7 } }), 'id: 1, input: { comments: [{}] }'),
    ).toEqual(broken(expect.stringMatching('it reads a relation')));
  });
});

describe('changesOf', () => {
  it('gives what was set for an update, and everything for a create', async () => {
    const { write } = writer(
      `save(id: ID ${LOADS}, title: String): Boolean @canCan(action: "update", builds: "Post", orCreate: true)`,
    );
    expect(changesOf((await write(author, 'id: 1, title: null')).args.newPost)).toStrictEqual({
      title: null,
    });
    expect(changesOf((await write(author, 'title: "A"')).args.newPost)).toStrictEqual({
      title: 'A',
      authorId: 7,
    });
  });

  it('refuses anything but a built record', async () => {
    const { args } = await writer(`save(id: ID ${LOADS}): Boolean ${UPDATES}`).write(
      author,
      'id: 1',
    );
    for (const other of [args.post, { ...args.newPost }, undefined])
      expect(() => changesOf(other)).toThrow('changesOf takes a record that builds made');
  });
});

describe("a record's getters", () => {
  class Private {
    id = 1;
    status = 'draft';
    #authorId = 7;
    #title = 'Mine';
    get authorId() {
      return this.#authorId;
    }
    get title() {
      return this.#title;
    }
    get isMine() {
      return this.#authorId === 7;
    }
    get isOpen() {
      return this.#authorId === 7 && this.status === 'draft';
    }
    save() {}
  }
  class Backed {
    id = 1;
    _authorId = 7;
    get authorId() {
      return this._authorId;
    }
    set authorId(id) {
      this._authorId = id;
    }
    get isMine() {
      return this._authorId === 7;
    }
    isBy(id) {
      return this._authorId === id;
    }
  }
  class Model {
    id = 1;
    attributes = { authorId: 7 };
    get authorId() {
      return this.attributes.authorId;
    }
    isBy(id) {
      return this.attributes.authorId === id;
    }
  }
  const update = (record, condition, input) =>
    writer(UPDATE, 'input Data { title: String, authorId: Int, status: String }', {
      loaders: { Post: () => [record] },
    }).write(
      reader(({ can }) => can('update', 'Post', condition)),
      `id: 1, input: { ${input} }`,
    );

  it.each([
    [new Private(), { isMine: true }, 'authorId: 8'],
    [new Private(), (post) => post.isMine, 'authorId: 8'],
    [new Private(), { isOpen: true }, 'status: "live"'],
    [new Backed(), { isMine: true }, 'authorId: 8'],
  ])('never answer from the old values (%#)', async (record, condition, input) => {
    expect(await update(record, condition, input)).toEqual(
      broken(expect.stringMatching('its getter may not see the new values')),
    );
    expect(record.authorId).toBe(7);
  });

  it.each([[new Private()], [new Backed()]])(
    'that only store a property go on working (%#)',
    async (record) => {
      expect((await update(record, { authorId: 7 }, 'title: "A"')).data).toEqual({ save: true });
      expect(await update(record, { authorId: 7 }, 'authorId: 8')).toEqual(refused('update Post'));
    },
  );

  it.each([[new Backed()], [new Model()]])(
    'have methods that see the new values (%#)',
    async (record) => {
      const isMine = (post) => post.isBy(7);
      expect((await update(record, isMine, 'title: "A"')).data).toEqual({ save: true });
      expect(await update(record, isMine, 'authorId: 8')).toEqual(refused('update Post'));
      expect(record.isBy(7)).toBe(true);
    },
  );

  it('leave a save that would store nothing to throw', async () => {
    const { args } = await update(new Private(), { authorId: 7 }, 'title: "A"');
    expect(() => args.newPost.save()).toThrow('Store changesOf(record)');
  });
});
