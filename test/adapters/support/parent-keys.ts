import { defineAbility } from 'graphql-cancan';
import { expect, it } from 'vitest';
import { guarded, run } from '../../support/graphql.js';

const SDL = `
  input NewPost { title: String, score: Int }
  input NewPosts { create: [NewPost!] @canCan(action: "create", builds: "Post") }
  input Changes { posts: NewPosts, drafts: NewPosts }
  type Query { ping: Boolean }
  type Mutation {
    update(input: Changes! @canCan(action: "create", builds: "Person")): Boolean
  }`;

/** A post that is nested under a person, whose key only a source knows. `sources()` has both. */
export function testParentKeys(sources) {
  const write = (given, conditions, relation, values = {}) => {
    const schema = guarded(SDL, { Mutation: { update: () => true } }, { sources: given, values });
    const ability = defineAbility(({ can }) => {
      can('create', 'Person');
      can('create', 'Post', conditions);
    });
    return run(schema, ability, `mutation { update(input: { ${relation}: { create: [{}] } }) }`);
  };
  const saved = { data: { update: true } };

  it.each([
    ["the parent's source", 'posts', ({ Person }) => ({ Person })],
    ['its own source', 'drafts', (both) => both],
  ])("does not fill in a nested create's key that %s knows", async (_, relation, choose) => {
    const given = choose(sources());
    const { errors } = await write(given, { authorId: 7 }, relation);
    expect(errors[0].message).toMatch(/"authorId", and the write may take that from its parent/);
    const values = { NewPost: () => ({ authorId: 7 }) };
    expect(await write(given, { authorId: 7 }, relation, values)).toEqual(saved);
    expect(await write(given, { score: 7 }, relation)).toEqual(saved);
  });
}
