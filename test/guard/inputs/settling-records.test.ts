// Which loaded and built records a check with no record of its own is made on.
import { describe, expect, it } from 'vitest';
import { everything, forbidden, guarded, only, run } from '../../support/graphql.js';
import {
  CREATES,
  LOADS,
  mine,
  missing,
  reader,
  refused,
  theirs,
  UPDATES,
  UPSERTS,
  writer,
} from './support.js';

const PIN = '@canCan(action: "pin", subject: "Post")';
const SAVED = { save: true };
const pinner = reader(({ can }) => {
  can(['create', 'update'], 'Post');
  can('pin', 'Post', { authorId: 7 });
});

async function expectNeedsAll({ write }, args) {
  expect(await write(pinner, args)).toMatchObject({
    data: { save: null },
    errors: [{ message: expect.stringMatching(/^Not authorized to pin Post.pinned. ./) }],
  });
  expect((await write(everything, args)).data).toEqual(SAVED);
}

describe('an input with no subject', () => {
  const DATA = 'input Data { authorId: Int, pinned: Boolean @canCan(action: "pin") }';

  it('is checked on the record that orCreate makes', async () => {
    const { write } = writer(`save(id: ID ${LOADS}, input: Data! ${UPSERTS}): Boolean`, DATA);
    expect((await write(pinner, 'input: { authorId: 7, pinned: true }')).data).toEqual(SAVED);
    expect(await write(pinner, 'input: { authorId: 8, pinned: true }')).toEqual(
      refused('pin Post.pinned'),
    );
  });

  it('is not settled by a new record where the one to load is left out', async () => {
    const copy = writer(`save(id: ID ${LOADS}, input: Data! ${CREATES}): Boolean`, DATA);
    const input = 'input: { authorId: 7, pinned: true }';
    expect((await copy.write(pinner, `id: 1, ${input}`)).data).toEqual(SAVED);
    await expectNeedsAll(copy, input);
  });

  it('asks nothing before its record is found', async () => {
    const { write } = writer(`save(id: ID ${LOADS}, input: Data): Boolean`, DATA);
    const ability = only('read', 'Post');
    expect(await write(ability, 'id: 9, input: { pinned: true }')).toEqual(missing('Post'));
    expect(await write(ability, 'id: 1, input: { pinned: true }')).toEqual(
      refused('pin Post.pinned'),
    );
  });
});

describe('an input with a subject', () => {
  const DATA = `input Data { pinned: Boolean ${PIN} }`;

  it('is not settled by an empty list of keys', async () => {
    const many = writer(`save(ids: [ID!]! ${LOADS}, input: Data! ${UPDATES}): Boolean`, DATA);
    expect((await many.write(pinner, 'ids: [1], input: { pinned: true }')).data).toEqual(SAVED);
    await expectNeedsAll(many, 'ids: [], input: { pinned: true }');
  });

  it('is settled by a list of keys if one of them is not null', async () => {
    const many = writer(`save(ids: [ID] ${LOADS}, pinned: Boolean ${PIN}): Boolean`);
    expect((await many.write(pinner, 'ids: [null, 1], pinned: true')).data).toEqual(SAVED);
    await expectNeedsAll(many, 'ids: [null], pinned: true');
  });

  it('is not settled by a built record of another subject', () =>
    expectNeedsAll(
      writer('save(input: Data! @canCan(action: "create", builds: "Comment")): Boolean', DATA),
      'input: { pinned: true }',
    ));

  describe('in a nested input', () => {
    const nested = writer(
      `save(id: ID ${LOADS}, one: Item, items: [Item!], flags: [Data!]): Boolean`,
      `${DATA} input Item { id: ID ${LOADS}, pinned: Boolean ${PIN}, data: Data, next: Item }`,
    );

    it.each([
      'id: ID, one: { pinned: true }',
      'id: ID, flags: [{ pinned: true }]',
      'one: { id: ID }, flags: [{ pinned: true }]',
      'items: [{ id: ID, data: { pinned: true } }]',
    ])('is settled by the nearest record: %s', async (args) => {
      expect((await nested.write(pinner, args.replace('ID', 1))).data).toEqual(SAVED);
      expect(await nested.write(pinner, args.replace('ID', 3))).toEqual(refused('pin Post.pinned'));
    });

    it.each([
      'id: 1, items: [{ pinned: true }]',
      'items: [{ id: 1 }, { data: { pinned: true } }]',
      'items: [{ id: 1, pinned: true }, { pinned: true }]',
      'one: { pinned: true, next: { id: 1 } }',
      'one: { id: 1, next: { pinned: true } }',
    ])('is not settled by a record beside its own: %s', (args) => expectNeedsAll(nested, args));
  });
});

it("a check on the parent is not made on a loaded record of the parent's subject", async () => {
  const schema = guarded(
    `type Post @canCan(action: "read") { diff(id: ID! ${LOADS}): Int @canCan(action: "audit") }
     type Query { posts: [Post] }`,
    { Query: { posts: () => [mine, theirs] }, Post: { diff: () => 1 } },
    { loaders: { Post: () => [theirs] }, onUnauthorized: ({ error }) => error },
  );
  const ability = reader(({ can }) => can('audit', 'Post', { authorId: 7 }));
  expect(await run(schema, ability, '{ posts { diff(id: 3) } }')).toEqual({
    data: { posts: [{ diff: 1 }, { diff: null }] },
    errors: [forbidden('audit Post.diff', 'posts', 1, 'diff')],
  });
});

it("a key's directive for another subject is not made on the loaded record", async () => {
  const { write } = writer(
    `save(id: ID ${LOADS} @canCan(action: "pin", subject: "Comment")): Boolean`,
  );
  const pinning = (subject) => reader(({ can }) => can('pin', subject));
  expect((await write(pinning('Comment'), 'id: 1')).data).toEqual(SAVED);
  expect(await write(pinning('Post'), 'id: 1')).toEqual(refused('pin Comment.id'));
});
