// A `cannot` that plainly aims at a field is obeyed, or fails with its name and the fix.
import { createMongoAbility } from '@casl/ability';
import { defineAbility } from 'graphql-cancan';
import { describe, expect, it, vi } from 'vitest';
import { allBut, forbidden, guarded, only, run } from '../../support/graphql.js';

const schema = guarded(`
  scalar JSON
  type Address { city: String, street: String }
  type User @canCan(action: "read") {
    name: String, email: String, address: Address, homes: [Address], prefs: JSON
    salary: Int @canCan(action: "audit")
  }
  input UserInput { name: String, email: String, prefs: JSON }
  type Query { user: User }
  type Mutation {
    promote: Boolean @canCan(action: "call")
    add(input: UserInput! @canCan(action: "create", builds: "User")): Boolean
  }`);
const address = { city: 'Oslo', street: 'Secret St' };
const user = {
  id: 1,
  name: 'Ada',
  email: 'a@b',
  address,
  homes: [address],
  prefs: address,
  salary: 5,
};
const ask = (ability, source) =>
  run(schema, ability, source, { rootValue: { user, promote: true, add: true } });
const fields = async (ability, selection) => {
  const { data, errors } = await ask(ability, `{ user { ${selection} } }`);
  return errors ? errors.map(({ message }) => message) : data.user;
};
const caslAllBut = (action, subject, names, conditions) =>
  createMongoAbility([
    { action: 'manage', subject: 'all' },
    { action, subject, fields: names, conditions, inverted: true },
  ]);

describe.each([
  ['our ability', allBut],
  ['CASL', caslAllBut],
])('in %s', (_, but) => {
  it.each([
    ['User', '*', { name: null, email: null }],
    ['User', '**', { name: null, email: null }],
    ['User', 'em*', { name: 'Ada', email: null }],
    ['User', 'User.email', { name: 'Ada', email: null }],
    ['User', 'phone, email', { name: 'Ada', email: null }],
    ['all', 'em*', { name: 'Ada', email: null }],
    ['User.email', undefined, { name: 'Ada', email: null }],
    ['*', 'email', { name: 'Ada', email: null }],
    ['*.email', undefined, { name: 'Ada', email: null }],
    ['Po*', 'email', { name: 'Ada', email: 'a@b' }],
    ['User.*', undefined, { name: null, email: null }],
    ['Post.email', undefined, { name: 'Ada', email: 'a@b' }],
    ['User', 'passwordHash', { name: 'Ada', email: 'a@b' }],
    ['User', 'secrets.email', { name: 'Ada', email: 'a@b' }],
  ])('cannot read %s %s gives %j', async (subject, attribute, expected) => {
    const ability = but('read', subject, ...(attribute ? [attribute] : []));
    expect(await fields(ability, 'name email')).toEqual(expected);
  });

  it('"address.*" hides the address', async () => {
    expect(await fields(but('read', 'User', 'address.*'), 'name address { street }')).toEqual({
      name: 'Ada',
      address: null,
    });
  });

  it.each([
    ['address.street', 'address { street }'],
    ['address.street', 'address { city: street }'],
    ['address.street', 'address { ... on Address { ... { street } } }'],
    ['address.str*', 'address { street }'],
    ['*.street', 'address { street }'],
    ['homes.0.street', 'homes { street }'],
    ['homes[].street', 'homes { street }'],
    ['homes.*.street', 'homes { street }'],
    ['prefs.street', 'prefs'],
  ])('%s fails a request for %s', async (attribute, selection) => {
    expect(await fields(but('read', 'User', attribute), `name ${selection}`)).toEqual([
      expect.stringMatching(
        /^Cannot withhold ".*" from User\.\w+ for rule 2 \(cannot read User\)\. Guard/,
      ),
    ]);
  });

  it('a dotted attribute leaves the other parts, and the records that it does not match', async () => {
    expect(await fields(but('read', 'User', 'address.street'), 'address { city }')).toEqual({
      address: { city: 'Oslo' },
    });
    expect(
      await fields(but('read', 'User', 'address.street', { id: 2 }), 'address { street }'),
    ).toEqual({ address: { street: 'Secret St' } });
  });

  it("holds for a field's own action, and for what a write sets", async () => {
    expect(await fields(but('audit', 'User.salary'), 'salary')).toEqual({ salary: null });
    for (const [ability, input, name] of [
      [but('create', 'User.email'), 'email: "x"', 'email'],
      [but('create', 'User', 'prefs.admin'), 'prefs: { admin: true }', 'prefs'],
    ]) {
      expect((await ask(ability, `mutation { add(input: { ${input} }) }`)).errors).toEqual([
        forbidden(`create User.${name}`, 'add'),
      ]);
      expect(await ask(ability, 'mutation { add(input: { name: "x" }) }')).toEqual({
        data: { add: true },
      });
    }
  });

  it.each([
    [['Mutation', 'promote'], null],
    [['Mutation.*'], null],
    [['Mutation', 'demote'], true],
  ])('cannot call %j makes promote %s', async (rule, promote) => {
    expect((await ask(but('call', ...rule), 'mutation { promote }')).data).toEqual({ promote });
  });
});

it('the last rule still wins', async () => {
  const ability = defineAbility(({ can, cannot }) => {
    can('read', 'User');
    cannot('read', 'User', '*');
    can('read', 'User', ['name', 'address']);
    cannot('read', 'User', 'address.street');
    can('read', 'User', 'address.street', { id: 1 });
  });
  expect(await fields(ability, 'name email address { street }')).toEqual({
    name: 'Ada',
    email: null,
    address: { street: 'Secret St' },
  });
});

it('a loose can permits nothing', async () => {
  expect(await fields(only('read', 'User', '*'), 'email')).toEqual({ email: null });
});

it('a rule for a subject that is inherited holds too', async () => {
  const ability = defineAbility(
    ({ can, cannot }) => {
      can('read', 'Person');
      cannot('read', 'Person.email');
    },
    { inherits: { User: 'Person' } },
  );
  expect(await fields(ability, 'name email')).toEqual({ name: 'Ada', email: null });
});

it('the ability itself answers for the name as it is written', () => {
  const ability = allBut('read', 'User', 'address.street');
  expect(ability.can('read', 'User', user, 'address.street')).toBe(false);
  expect(ability.can('read', 'User', user, 'address')).toBe(true);
});

describe('an enum with internal values', () => {
  const promote = vi.fn(() => true);
  const roles = guarded(
    `enum Role { ADMIN, MEMBER }
     input Grant { role: Role }
     type User @canCan(action: "read") { role: Role }
     type Query { users: [User] }
     type Mutation { promote(role: Role, grants: [Grant]): Boolean @canCan(action: "call") }`,
    {
      Role: { ADMIN: 'admin', MEMBER: 'member' },
      Query: { users: () => [{ role: 'member' }, { role: 'admin' }] },
      Mutation: { promote },
    },
  );
  const misspelt =
    /for rule \d \(.*\): "ADMIN" is an enum value's name\. Rules see its internal value, so write "admin"\.$/;

  it.each([
    ['role: X', allBut('call', 'Mutation.promote', { role: 'ADMIN' })],
    ['role: X', allBut('call', 'Mutation.promote', { role: ['ADMIN', 'OWNER'] })],
    ['role: X', only('call', 'Mutation.promote', { role: { $ne: 'ADMIN' } })],
    ['role: X', caslAllBut('call', 'Mutation.promote', undefined, { role: 'ADMIN' })],
    ['grants: [{ role: X }]', allBut('call', 'Mutation.promote', { grants: { role: 'ADMIN' } })],
    [
      'grants: [{ role: X }]',
      caslAllBut('call', 'Mutation.promote', undefined, { 'grants.role': 'ADMIN' }),
    ],
  ])('is not let through by its name, in %s', async (args, ability) => {
    const send = (role) => run(roles, ability, `mutation { promote(${args.replace('X', role)}) }`);
    promote.mockClear();
    expect((await send('ADMIN')).errors[0].message).toMatch(misspelt);
    expect(promote).not.toHaveBeenCalled();
    expect(await send('MEMBER')).toEqual({ data: { promote: true } });
  });

  it('nor on a record', async () => {
    const { data, errors } = await run(
      roles,
      allBut('read', 'User', { role: 'ADMIN' }),
      '{ users { role } }',
    );
    expect(data).toEqual({ users: [{ role: 'MEMBER' }, null] });
    expect(errors[0].message).toMatch(misspelt);
  });

  const elsewhere = guarded(
    `enum Role { ADMIN, MEMBER }
     input NewMember { rank: Role @canCan(attribute: "role") }
     type User @canCan(action: "read") { id: ID, rank: Role @canCan(attribute: "role") }
     type Note @canCan(action: "read") { id: ID }
     type Query { user: User, note: Note }
     type Mutation {
       add(input: NewMember! @canCan(action: "create", builds: "Member")): Boolean
       invite(role: Role): Boolean @canCan(action: "create", builds: "Member")
     }`,
    { Role: { ADMIN: 'admin', MEMBER: 'member' } },
  );
  const noAdmins = defineAbility(({ can, cannot }) => {
    can(['read', 'create'], ['User', 'Member']);
    cannot(['read', 'create'], ['User', 'Member'], { role: 'ADMIN' });
    can('read', 'Note', { author: { $can: ['read', 'User'] } });
  });

  it.each([
    ['an input that no output shows', 'mutation { it: add(input: { rank: X }) }', true],
    ['arguments that build', 'mutation { it: invite(role: X) }', true],
    ['a field with another name', '{ it: user { id } }', { id: '1' }],
    ['a rule that $can reaches', '{ it: note { id } }', { id: '1' }],
  ])('nor in %s', async (_, source, permitted) => {
    const send = (name) => {
      const user = { id: 1, role: name.toLowerCase() };
      const rootValue = { add: true, invite: true, user, note: { id: 1, author: user } };
      return run(elsewhere, noAdmins, source.replace('X', name), { rootValue });
    };
    const { data, errors } = await send('ADMIN');
    expect(data).toEqual({ it: null });
    expect(errors[0].message).toMatch(misspelt);
    expect(await send('MEMBER')).toEqual({ data: { it: permitted } });
  });

  it('is denied by its internal value', async () => {
    const ability = allBut('call', 'Mutation.promote', { role: 'admin' });
    expect((await run(roles, ability, 'mutation { promote(role: ADMIN) }')).errors).toEqual([
      forbidden('call Mutation.promote', 'promote'),
    ]);
  });
});

describe('a path that goes deeper', () => {
  const nested = guarded(`
    type Place { street: String, city: String, near: Place }
    type Edge { node: Place }
    type Places { edges: [Edge] }
    type User @canCan(action: "read") { home: Place, trips: Places }
    type Query { user: User }`);
  const place = { street: 'Secret St', city: 'Oslo' };
  const home = { ...place, near: { ...place, near: place } };
  const rootValue = { user: { home, trips: { edges: [{ node: place }] } } };

  it.each([
    ['home.near.street', 'home { near { X } }'],
    ['home.**.street', 'home { X }'],
    ['home.**.street', 'home { near { near { X } } }'],
    ['home.*.street', 'home { near { X } }'],
    ['trips.street', 'trips { edges { node { X } } }'],
  ])('%s fails a request for the street in %s, and not for the city', async (path, selection) => {
    const ask = (field) =>
      run(nested, allBut('read', 'User', path), `{ user { ${selection.replace('X', field)} } }`, {
        rootValue,
      });
    const refused = await ask('street');
    expect(refused.errors[0].message).toMatch(/^Cannot withhold/);
    expect(JSON.stringify(refused)).not.toContain('Secret St');
    expect(JSON.stringify((await ask('city')).data)).toContain('Oslo');
  });
});
