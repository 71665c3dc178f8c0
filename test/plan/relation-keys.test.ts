// The names by which an input is taken for the key of a relation that a rule reads.
import { expect, it } from 'vitest';
import { broken, LOADS, mine, reader, UPDATES, writer } from '../guard/inputs/support.js';

/** Sets `key` on a post that may be updated only while it has no `relation`. */
function update(relation, key) {
  const { write } = writer(
    `save(id: ID! ${LOADS}, input: Data! ${UPDATES}): Boolean`,
    `input Data { ${key}: ${key.endsWith('s') ? '[Int]' : 'Int'} }`,
    { loaders: { Post: () => [{ ...mine, [relation]: null }] } },
  );
  const ability = reader(({ can }) => can('update', 'Post', { [relation]: null }));
  return write(ability, `id: 1, input: { ${key}: 5 }`);
}

it.each([
  ['team', 'teamId'],
  ['team', 'teamID'],
  ['team', 'team_id'],
  ['staff', 'staffIds'],
  ['tags', 'tagIds'],
  ['boxes', 'box_ids'],
  ['keyCategories', 'keyCategoryIDs'],
])('%s is not changed unread by %s', async (relation, key) => {
  expect(await update(relation, key)).toEqual(broken(expect.stringMatching('^Cannot check')));
});

it.each([
  ['users', 'userId'],
  ['team', 'teamIdea'],
  ['team', 'steamId'],
  ['team', 'teams'],
])('%s has nothing to do with %s', async (relation, key) => {
  expect((await update(relation, key)).data).toEqual({ save: true });
});
