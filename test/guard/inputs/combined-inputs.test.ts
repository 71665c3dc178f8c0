// Several inputs, keys and checks that meet on one built record.
import { changesOf } from 'graphql-cancan';
import { describe, expect, it, vi } from 'vitest';
import { allBut, everything } from '../../support/graphql.js';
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
  UPDATES,
  UPSERTS,
  writer,
} from './support.js';

const SAVED = { save: true };
const SECOND = '@canCan(action: "update", builds: "Post", as: "second")';
const UPDATE = `save(id: ID! ${LOADS}, input: Data! ${UPDATES}): Boolean`;

describe('an argument beside the input', () => {
  const { write } = writer(
    `save(authorId: Int, status: String, _id: Int, input: Data! ${CREATES}): Boolean`,
    `input Ops { set: Int }
     input Data { title: String, authorId: Ops, owner: Int @canCan(attribute: null), tag: String @canCan(attribute: null) }`,
    { values: { Data: ({ owner, tag }) => ({ authorId: owner, tag }) } },
  );

  it("is judged together with the input's other values, given or translated", async () => {
    for (const name of ['title', 'tag']) {
      const ability = allBut('create', 'Post', { [name]: 'A', authorId: 8 });
      const send = (text) => write(ability, `authorId: 8, input: { ${name}: "${text}" }`);
      expect((await send('B')).data).toEqual(SAVED);
      expect(await send('A')).toEqual(refused('create Post'));
    }
  });

  it('is laid over what values gives, however many there are', async () => {
    const ability = allBut('create', 'Post', { authorId: 8, status: 'live' });
    const send = (id) => write(ability, `authorId: ${id}, status: "live", input: { owner: 7 }`);
    expect((await send(7)).data).toEqual(SAVED);
    expect(await send(8)).toEqual(refused('create Post'));
  });

  it('takes the place of an input object that values translates', async () => {
    const send = (id) =>
      write(author, `authorId: ${id}, input: { owner: 7, authorId: { set: 7 } }`);
    expect((await send(7)).data).toEqual(SAVED);
    expect(await send(8)).toEqual(refused('create Post'));
  });

  it('is left alone if it is _id, or if only a predicate reads it', async () => {
    expect((await write(allBut('create', 'Post', { _id: 5 }), '_id: 5, input: {}')).data).toEqual(
      SAVED,
    );
    const ability = reader(({ can, cannot }) => {
      can('create', 'Post', { authorId: 7 });
      cannot('create', 'Post', (post) => post.status === 'live');
    });
    expect((await write(ability, 'status: "live", input: {}')).data).toEqual(SAVED);
  });

  it('is not the input itself, nor the object that holds it', async () => {
    const { write } = writer(
      'save(author: In): Boolean',
      `${FIELDS} input In { team: Fields ${CREATES} }`,
    );
    const ability = reader(({ can }) => can('create', 'Post', { authorId: 7, teamId: 1 }));
    expect((await write(ability, 'author: { team: {} }')).data).toEqual(SAVED);
    expect(await write(ability, 'author: { team: { authorId: 8 } }')).toEqual(
      refused('create Post'),
    );
  });
});

describe('two inputs', () => {
  const ability = allBut(['create', 'update'], 'Post', { title: 'A', authorId: 8 });

  it('for one record must pass together as values translates them', async () => {
    const { write } = writer(
      `save(id: ID! ${LOADS}, a: Data ${UPDATES}, b: Data ${SECOND}): Boolean`,
      'input Data { name: String, owner: Int }',
      { values: { Data: ({ name, owner }) => ({ title: name, authorId: owner }) } },
    );
    const send = (name) => write(ability, `id: 1, a: { name: "${name}" }, b: { owner: 8 }`);
    expect((await send('B')).data).toEqual(SAVED);
    expect(await send('A')).toEqual(refused('update Post'));
  });

  it('for one record must pass together in either order', async () => {
    const { write } = writer(
      `save(id: ID! ${LOADS}, a: Fields ${UPDATES}, b: Fields ${SECOND}): Boolean`,
      FIELDS,
    );
    const [one, other] = ['{ title: "A", authorId: 7 }', '{ authorId: 8 }'];
    expect(await write(ability, `id: 1, a: ${one}, b: ${other}`)).toEqual(refused('update Post'));
    expect(await write(ability, `id: 1, a: ${other}, b: ${one}`)).toEqual(refused('update Post'));
  });

  it('for one record must pass together if they share one action of several', async () => {
    const also = (action, name) => `@canCan(action: "${action}", builds: "Post"${name})`;
    const { write } = writer(
      `save(id: ID! ${LOADS}, a: Fields ${UPDATES} ${also('rename', '')}, b: Fields ${SECOND} ${also('transfer', ', as: "second"')}): Boolean`,
      FIELDS,
    );
    const send = (title) => write(ability, `id: 1, a: { title: "${title}" }, b: { authorId: 8 }`);
    expect((await send('B')).data).toEqual(SAVED);
    expect(await send('A')).toEqual(refused('update Post'));
  });

  it('that each create a record are judged apart', async () => {
    const { write } = writer(
      `save(inputs: [Data!]! ${UPSERTS}): Boolean`,
      `input Data { id: ID ${LOADS}, title: String, authorId: Int }`,
    );
    for (const id of ['', 'id: null'])
      expect(
        (await write(ability, `inputs: [{ ${id} title: "A" }, { ${id} authorId: 8 }]`)).data,
      ).toEqual(SAVED);
    expect(await write(ability, 'inputs: [{}, { title: "A", authorId: 8 }]')).toEqual(
      refused('create Post'),
    );
  });

  it('may not name one record by two keys', async () => {
    const { write } = writer(
      `save(inputs: [Data!]! ${UPDATES}): Boolean`,
      `input Data { id: ID! ${LOADS} }`,
      {
        loaders: {
          Post: () =>
            new Map([
              ['a', mine],
              ['b', mine],
              ['A', { ...mine, id: 2 }],
            ]),
        },
      },
    );
    expect((await write(author, 'inputs: [{ id: "a" }, { id: "A" }]')).data).toEqual(SAVED);
    expect(await write(author, 'inputs: [{ id: "a" }, { id: "b" }]')).toEqual(
      badInput(expect.stringMatching('the same Post twice')),
    );
  });
});

describe('the attributes that are checked', () => {
  const { write } = writer(
    `save(inputs: [Data!]! ${UPSERTS}): Boolean`,
    `input Team { id: Int }
     input Data {
       id: ID ${LOADS}, title: String, team: Team, meta: JSON, note: String
       comments: [Team!] @canCan(action: "create", builds: "Comment")
     }`,
  );

  it.each([
    ['title: "A"', 'title'],
    ['team: { id: 1 }', 'teamId'],
    ['team: null', 'teamID'],
    ['meta: { id: 1 }', 'meta_id'],
    ['comments: []', 'comments'],
  ])("are each item's own: %s", async (input, attribute) => {
    const ability = allBut('update', 'Post', attribute);
    const send = (id) => write(ability, `inputs: [{ id: 1 }, { id: ${id}, ${input} }]`);
    expect((await send(null)).data).toEqual(SAVED);
    expect(await send(2)).toEqual(refused(`update Post.${attribute}`));
  });

  it('do not include the key of a plain value, or a key that is null', async () => {
    expect(
      (await write(allBut('update', 'Post', 'noteId'), 'inputs: [{ id: 1, note: "A" }]')).data,
    ).toEqual(SAVED);
    expect((await write(allBut('create', 'Post', 'id'), 'inputs: [{ id: null }]')).data).toEqual(
      SAVED,
    );
  });

  it("need no can for a relation's key or a nested build, whatever other rules there are", async () => {
    const ability = reader(({ can, cannot }) => {
      can('create', 'Comment');
      can('update', 'Post', 'team');
      can('update', 'Post', ['teamId', 'comments'], { authorId: 8 });
      cannot('update', 'Post', { authorId: 8 });
    });
    expect((await write(ability, 'inputs: [{ id: 1, team: {}, comments: [{}] }]')).data).toEqual(
      SAVED,
    );
    expect(await write(ability, 'inputs: [{ id: 1, team: {}, title: "A" }]')).toEqual(
      refused('update Post.title'),
    );
  });

  it('share one answer from a rule, for the old record and for the new', async () => {
    const predicate = vi.fn(() => true);
    const ability = reader(({ can }) => can('update', 'Post', predicate));
    await write(ability, 'inputs: [{ id: 1, title: "A", note: "B" }]');
    expect(predicate.mock.calls.filter(([post]) => post.title === 'A')).toHaveLength(1);
  });
});

describe("a guarded argument's check", () => {
  const PIN = 'pin: Boolean @canCan(action: "pin")';
  const ability = reader(({ can }) => {
    can(['create', 'update'], 'Post');
    can('pin', 'Post', { authorId: 7 });
  });

  it('is on the loaded record alone, beside an update', async () => {
    const { write } = writer(
      `save(id: ID! ${LOADS}, ${PIN}, input: Fields! ${UPDATES}): Boolean`,
      FIELDS,
    );
    expect((await write(ability, 'id: 1, pin: true, input: { authorId: 8 }')).data).toEqual(SAVED);
    expect(await write(ability, 'id: 3, pin: true, input: { authorId: 7 }')).toEqual(
      refused('pin Post.pin'),
    );
  });

  it('is on the loaded record alone, beside a create', async () => {
    const { write } = writer(
      `save(id: ID! ${LOADS}, ${PIN}, input: Fields! ${CREATES}): Boolean`,
      FIELDS,
    );
    expect((await write(ability, 'id: 1, pin: true, input: { authorId: 8 }')).data).toEqual(SAVED);
    expect(await write(ability, 'id: 3, pin: true, input: { authorId: 7 }')).toEqual(
      refused('pin Post.pin'),
    );
  });
});

describe('a key', () => {
  it('that a recursive input repeats must name the same record', async () => {
    const { write } = writer(
      `save(input: In! ${UPDATES}): Boolean`,
      `input In { id: ID ${LOADS}, parent: In }`,
    );
    const send = (id) => write(author, `input: { id: 1, parent: { id: ${id} } }`);
    expect((await send(1)).data).toEqual(SAVED);
    expect((await send(null)).data).toEqual(SAVED);
    expect(await send(2)).toEqual(refused('update Post'));
  });

  it('that is a list must be given, and may hold null only to create', async () => {
    const send = (directive, args) =>
      writer(`save(ids: [ID] ${LOADS}, input: Fields! ${directive}): Boolean`, FIELDS).write(
        author,
        `${args} input: {}`,
      );
    expect((await send(UPSERTS, 'ids: [1, null]')).args.newPosts).toEqual([mine, { authorId: 7 }]);
    expect(await send(UPDATES, 'ids: [1, null]')).toEqual(refused('update Post'));
    expect(await send(UPDATES, '')).toEqual(refused('update Post'));
  });

  it('of another name may not be set to something else on a new record', async () => {
    const { write } = writer(
      `save(slug: String @canCan(loads: "Post", by: "slug"), input: Data! ${UPSERTS}): Boolean`,
      'input Data { slug: String }',
    );
    const send = (key, slug) => write(author, `slug: "${key}", input: { slug: "${slug}" }`);
    expect((await send('new', 'new')).args.newPost.slug).toBe('new');
    expect((await send('mine', 'other')).args.newPost.slug).toBe('other');
    expect(await send('new', 'theirs')).toEqual(
      badInput(expect.stringMatching('cannot set "slug"')),
    );
  });

  it('from the keys option sets nothing, but another value for it is judged', async () => {
    const { write } = writer(`save(slug: String): Boolean ${LOADS} ${UPDATES}`, '', {
      keys: { 'Mutation.save': () => ({ slug: 'mine' }) },
    });
    const ability = allBut('update', 'Post', 'slug');
    expect(changesOf((await write(ability, 'slug: "mine"')).args.newPost)).toEqual({});
    expect(await write(ability, 'slug: "other"')).toEqual(refused('update Post.slug'));
  });

  it('exempts neither a part of its name elsewhere, nor an object that holds more', async () => {
    const inner = writer(
      `save(slug: String! @canCan(loads: "Post", by: "slug"), input: Data! ${UPDATES}): Boolean`,
      'input Data { slug: String }',
    );
    expect(
      await inner.write(allBut('update', 'Post', 'slug'), 'slug: "mine", input: { slug: "mine" }'),
    ).toEqual(refused('update Post.slug'));
    const { write } = writer(
      `save(input: Data!): Boolean ${UPDATES}`,
      `input Data { id: ID! ${LOADS}, authorId: Int }`,
    );
    expect((await write(author, 'input: { id: 1 }')).data).toEqual(SAVED);
    expect(await write(author, 'input: { id: 1, authorId: 8 }')).toEqual(
      broken(expect.stringMatching('it reads "authorId"')),
    );
  });
});

it('a nested input has a record for each of those around it', async () => {
  const { write } = writer(
    `save(ids: [ID!]! ${LOADS}, input: Data! ${UPDATES}): Boolean`,
    `input NewComment { pinned: Boolean }
     input Data { comment: NewComment @canCan(action: "create", builds: "Comment") }`,
    { values: { NewComment: (_, { parent }) => ({ postId: parent.id }) } },
  );
  const { args } = await write(everything, 'ids: [1, 2], input: { comment: {} }');
  expect(args.input.newComment).toEqual([{ postId: 1 }, { postId: 2 }]);
});

it('values cannot set the prototype', async () => {
  const { write } = writer(UPDATE, 'input Data { json: String }', {
    values: { Data: ({ json }) => JSON.parse(json) },
  });
  const send = (json) => write(author, `id: 1, input: { json: ${JSON.stringify(json)} }`);
  expect((await send('{ "title": "A" }')).data).toEqual(SAVED);
  expect(await send('{ "title": "A", "__proto__": {} }')).toEqual(
    broken(expect.stringMatching('cannot set "__proto__"')),
  );
});

it("a JSON argument's keys are not taken for the record's properties", async () => {
  const { write } = writer(`save(meta: JSON, input: Fields): Boolean ${CREATES}`, FIELDS);
  expect((await write(author, 'meta: { authorId: 8 }')).data).toEqual(SAVED);
  expect(await write(author, 'input: { authorId: 8 }')).toEqual(
    broken(expect.stringMatching('it reads "authorId"')),
  );
});
