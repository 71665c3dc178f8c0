// What counts as a key, and as the same key.
import { describe, expect, it } from 'vitest';
import { everything } from '../../support/graphql.js';
import { badInput, broken, LOADS, mine, missing, UPDATES, UPSERTS, writer } from './support.js';

const SAVED = { save: true };

describe('the keys option', () => {
  const giving = (key) =>
    writer(`save: Boolean ${LOADS}`, '', { keys: { 'Mutation.save': () => key } }).write(
      everything,
      '',
    );
  class Where {
    id = 1;
  }

  it('may give an instance of a class', async () => {
    expect((await giving(new Where())).args).toEqual({ post: mine });
  });

  it.each([null, undefined])('names no record with %s', async (key) => {
    expect(await giving(key)).toEqual(missing('Post'));
  });

  it.each([[[1]], [new Date(0)], ['1']])('may not give %j', async (key) => {
    expect(await giving(key)).toEqual(broken(expect.stringContaining('an object such as { id }')));
  });

  it('may not give a filter as any of its properties', async () => {
    expect(await giving({ id: 1, slug: { ne: null } })).toEqual(
      badInput(expect.stringContaining('not objects or lists')),
    );
  });
});

describe('a primary key in the input', () => {
  const key = 'slug: String @canCan(loads: "Post", by: "slug")';
  const DATA = 'input Data { id: JSON, _id: JSON }';
  const update = writer(`save(${key}, input: Data! ${UPDATES}): Boolean`, DATA).write;
  const upsert = writer(`save(${key}, input: Data! ${UPSERTS}): Boolean`, DATA).write;

  it.each(['id: 1', 'id: "1"'])('may repeat that of the record: %s', async (input) => {
    expect((await update(everything, `slug: "mine", input: { ${input} }`)).data).toEqual(SAVED);
  });

  it.each(['id: 2', 'id: [1]', 'id: null', '_id: "undefined"'])(
    'may be no other, however it prints: %s',
    async (input) => {
      expect(await update(everything, `slug: "mine", input: { ${input} }`)).toEqual(
        badInput(expect.stringContaining('cannot change')),
      );
    },
  );

  it('may be null on a new record, but not "null"', async () => {
    expect((await upsert(everything, 'input: { id: null }')).data).toEqual(SAVED);
    expect(await upsert(everything, 'input: { id: "null" }')).toEqual(
      badInput(expect.stringContaining('cannot set "id"')),
    );
  });
});

it('a record whose key is null is named by no text', async () => {
  const loaders = { Post: () => [mine, { ...mine, id: 2, slug: null }] };
  const { write } = writer('save(slug: String @canCan(loads: "Post", by: "slug")): Boolean', '', {
    loaders,
  });
  expect((await write(everything, 'slug: "mine"')).data).toEqual(SAVED);
  expect(await write(everything, 'slug: "null"')).toEqual(missing('Post'));
});
