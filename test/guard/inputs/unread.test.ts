// Writes that change what a rule reads under another name, and some that only seem to.
import { describe, expect, it } from 'vitest';
import { allBut } from '../../support/graphql.js';
import { author, broken, LOADS, mine, reader, refused, UPDATES, writer } from './support.js';

const UPDATE = `save(id: ID! ${LOADS}, input: Data! ${UPDATES}): Boolean`;
const SAVED = { save: true };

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
