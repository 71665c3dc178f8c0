// A service's answer is keyed by the client's aliases. graphql-tools marks the outermost objects.
import { describe, expect, it } from 'vitest';
import { allBut, guarded, run } from '../../support/graphql.js';

const schema = guarded(`
  type User @canCan(action: "read") { name: String, email: String, bio(full: Boolean @canCan(action: "audit")): String, banned: Boolean, verified: Boolean }
  type Team { members: [User] }
  type Edge { cursor: String, node: User }
  type Users { edges: [Edge] }
  type Query { users: [User], teams: [Team], page: Users }`);

const answer = (record) => ({ ...record, [Symbol.for('subschemaErrors')]: [] });
// What the service says of a banned user, when `banned` is an alias for `verified`.
const user = () => ({ name: 'Ann', email: 'a@b.c', banned: false });
const rootValue = {
  users: () => [null, answer(user())],
  teams: () => [answer({ members: [user()] })],
  page: () => answer({ edges: [{ cursor: 'Ann', node: user() }] }),
};

describe.each([
  ['a type', allBut('read', 'User', { banned: true })],
  ['an attribute', allBut('read', 'User', 'email', { banned: true })],
])('a rule for %s', (_, ability) => {
  it.each(['{ users { X } }', '{ teams { members { X } } }', '{ page { edges { node { X } } } }'])(
    'believes a plain selection, and no alias: %s',
    async (query) => {
      const ask = (selection) => run(schema, ability, query.replace('X', selection), { rootValue });
      const honest = await ask('email banned');
      expect(honest.errors).toBeUndefined();
      expect(JSON.stringify(honest)).toContain('a@b.c');

      const forged = await ask('email banned: verified');
      expect(forged.errors[0].message).toMatch(/^Cannot check "banned"/);
      expect(JSON.stringify(forged)).not.toContain('a@b.c');
    },
  );
});

it('an edge whose node was not fetched keeps its cursor back', async () => {
  const page = answer({ edges: [{ cursor: 'Ann' }] });
  const ability = allBut('read', 'User', { banned: true });
  expect(
    await run(schema, ability, '{ page { edges { cursor } } }', { rootValue: { page } }),
  ).toMatchObject({
    data: { page: { edges: [null] } },
    errors: [{ message: expect.stringContaining('the gateway has not fetched it') }],
  });
});

it("an argument's check on its parent believes no alias either", async () => {
  const ability = allBut('audit', 'User', { banned: true });
  const ask = (banned) =>
    run(schema, ability, `{ users { bio(full: true) ${banned} } }`, { rootValue });
  expect((await ask('banned')).errors).toBeUndefined();
  expect((await ask('banned: verified')).errors[0].message).toMatch(/^Cannot check "banned"/);
});
