// Start-up errors between the parts of one write.
import { describe, expect, it } from 'vitest';
import { CREATES, FIELDS, LOADS, UPDATES, writer } from '../guard/inputs/support.js';
import { problemsOf } from '../support/graphql.js';

const problemsWith = (args, types) => problemsOf(() => writer(`save(${args}): Boolean`, types));
const sets = (name) => `@canCan(attribute: ${JSON.stringify(name)})`;

describe('two parts of an input', () => {
  const problemsOfInput = (builds, parts) =>
    problemsWith(`input: Data! ${builds}`, `${FIELDS} input Data { id: ID ${LOADS}, ${parts} }`);

  it.each([
    [UPDATES, 'title: String', 'title'],
    [UPDATES, 'commentId: ID @canCan(loads: "Comment")', 'commentId'],
    [CREATES, '', 'id'],
  ])('may not set one property: %s { %s }', (builds, part, name) => {
    expect(problemsOfInput(builds, `${part} other: ID ${sets(name)}`)).toEqual([
      expect.stringContaining(`Data.other: It sets "${name}", and so does "${name}".`),
    ]);
  });

  it.each([
    `other: ID ${sets('id')}`,
    `one: ID ${sets(null)}, other: ID ${sets(null)}`,
    `notes: [Fields] @canCan(action: "create", builds: "Comment"), other: ID ${sets('notes')}`,
  ])('may share a name that one of them does not set: %s', (parts) => {
    expect(problemsOfInput(UPDATES, parts)).toEqual([]);
  });
});

it.each([
  (as) => `commentId: ID @canCan(loads: "Comment", as: "${as}")`,
  (as) => `note: Fields @canCan(action: "create", builds: "Comment", as: "${as}")`,
])('the records for a list of keys may not take the name of another record (%#)', (other) => {
  const beside = (as) =>
    problemsWith(`ids: [ID!]! ${LOADS}, input: Fields! ${UPDATES}, ${other(as)}`, FIELDS);
  expect(beside('other')).toEqual([]);
  expect(beside('newPosts')).toEqual([
    expect.stringContaining('Mutation.save(input:): The name "newPosts" for its record is taken.'),
  ]);
});

it('an input with no subject may not stand beside several loads, however deep they are', () => {
  const types = `input Ref { id: ID ${LOADS} } input Outer { ref: Ref }
    input Flags { force: Boolean @canCan(action: "force") } input Options { flags: Flags }`;
  expect(problemsWith('to: Outer, options: Options', types)).toEqual([]);
  expect(problemsWith('from: Outer, to: Outer, options: Options', types)).toEqual([
    expect.stringContaining('Flags.force: Mutation.save loads several records'),
  ]);
});
