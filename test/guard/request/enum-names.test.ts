// Rules see an enum's internal values, so one that denies by a value's name is an error.
import { expect, it } from 'vitest';
import { allBut, guarded, only, run } from '../../support/graphql.js';

const schema = guarded(
  `enum Role { ADMIN, MEMBER }
   type Seat { role: Role }
   type Team @canCan(action: "read") { id: Int, seats: [Seat] }
   type Query { teams: [Team] }`,
  { Role: { ADMIN: 'admin', MEMBER: 'member' } },
);
const team = (id, ...roles) => ({ id, seats: roles.map((role) => ({ role })) });
const teams = [team(1, 'member'), team(2, 'member', 'admin')];
const ask = (ability) => run(schema, ability, '{ teams { id } }', { rootValue: { teams } });

it('fails on a record that holds the value anywhere in a list, and on no other', async () => {
  expect(await ask(allBut('read', 'Team', { seats: { role: 'ADMIN' } }))).toMatchObject({
    data: { teams: [{ id: 1 }, null] },
    errors: [{ message: expect.stringContaining('so write "admin"') }],
  });
});

it('the internal value is obeyed', async () => {
  expect(await ask(allBut('read', 'Team', { seats: { role: 'admin' } }))).toEqual({
    data: { teams: [{ id: 1 }] },
  });
});

it('a name that only permits is no error, and permits nothing', async () => {
  expect(await ask(only('read', 'Team', { seats: { role: 'ADMIN' } }))).toEqual({
    data: { teams: [] },
  });
});
