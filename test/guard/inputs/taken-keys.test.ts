// orCreate makes a record only where its key is free, whatever the loader leaves out.
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, describe, expect, it } from 'vitest';
import { engines } from '../../support/databases.js';
import { everything } from '../../support/graphql.js';
import { LOADS, mine, missing, UPDATES, UPSERTS, writer } from './support.js';

const { db, client, queries, close } = await engines.find(({ name }) => name === 'SQLite').open();
afterAll(close);
client.exec(`create table posts (id integer primary key, slug text collate nocase unique);
  insert into posts values (1, 'mine'), (2, 'deleted')`);
const sources = { Post: kyselySource(db, { table: 'posts' }) };
const SAVED = { save: true };
const bySlug = `save(slug: String @canCan(loads: "Post", by: "slug")): Boolean ${UPSERTS}`;

describe('a key that only the source knows', () => {
  it.each([
    ['a row that the loader leaves out', { Post: () => [] }, 'deleted'],
    ["the database's collation", {}, 'MINE'],
  ])('is taken by %s', async (_, loaders, slug) => {
    const { write } = writer(bySlug, '', { sources, loaders });
    expect(await write(everything, `slug: "${slug}"`)).toEqual(missing('Post'));
    expect((await write(everything, 'slug: "new"')).data).toEqual(SAVED);
  });

  it('is not looked for where it is no column', async () => {
    const { write } = writer(
      `save(ref: ID @canCan(loads: "Post", by: "ref")): Boolean ${UPSERTS}`,
      '',
      { sources, loaders: { Post: () => new Map() } },
    );
    expect((await write(everything, 'ref: "new"')).data).toEqual(SAVED);
  });

  it.each([
    [UPDATES, 'id: 9'],
    [UPSERTS, 'id: 1'],
    [UPSERTS, 'id: null'],
  ])('is not looked for where no record would be made with it: %s %s', async (builds, args) => {
    const { write } = writer(`save(id: ID ${LOADS}): Boolean ${builds}`, '', { sources });
    queries.length = 0;
    await write(everything, args);
    expect(queries.filter(({ sql }) => /from "posts"/.test(sql))).toEqual([]);
  });
});

describe('in a list', () => {
  const { write } = writer(
    `save(inputs: [Save!]! ${UPSERTS}): Boolean`,
    `input Save { id: ID ${LOADS} }`,
    { loaders: { Post: () => [mine] } },
  );

  it('one taken key refuses them all', async () => {
    expect((await write(everything, 'inputs: [{ id: 8 }, { id: 9 }, {}]')).data).toEqual(SAVED);
    expect(await write(everything, 'inputs: [{ id: 8 }, { id: "01" }]')).toEqual(missing('Post'));
  });
});

it('a key beside that of orCreate must still name a record', async () => {
  const { write } = writer(
    `save(id: ID ${LOADS}, commentId: ID @canCan(loads: "Comment")): Boolean ${UPSERTS}`,
  );
  expect((await write(everything, 'id: 9, commentId: 1')).data).toEqual(SAVED);
  expect(await write(everything, 'id: 9, commentId: 9')).toEqual(missing('Comment'));
});
