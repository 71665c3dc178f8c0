// Every field of a guarded type obeys the ability's attribute rules.
import { defineAbility } from 'graphql-cancan';
import { describe, expect, it, vi } from 'vitest';
import { allBut, forbidden, guarded, only, run } from '../../support/graphql.js';

const users = [
  { id: 1, name: 'Ada', email: 'ada@example.com' },
  { id: 2, name: 'Bo', email: 'bo@example.com' },
];
const [ada, bo] = users.map(({ name, email }) => ({ name, email }));
const everyone = { data: { users: [ada, bo] } };
const noEmails = {
  data: {
    users: [
      { ...ada, email: null },
      { ...bo, email: null },
    ],
  },
};
const ownEmail = { data: { users: [ada, { ...bo, email: null }] } };

function ask(ability, { type = '@canCan(action: "read")', field = '', more = '', resolvers } = {}) {
  const schema = guarded(
    `type User ${type} { name: String, email: String${field} } type Query { users: [User] } ${more}`,
    resolvers,
  );
  return run(schema, ability, '{ users { name email } }', { rootValue: { users } });
}

describe('with no second directive', () => {
  it('obeys a cannot that lists attributes', async () => {
    expect(await ask(allBut('read', 'User', 'phone'))).toEqual(everyone);
    expect(await ask(allBut('read', 'User', 'email'))).toEqual(noEmails);
  });

  it('obeys a can that lists attributes', async () => {
    expect(await ask(only('read', 'User', ['name', 'email']))).toEqual(everyone);
    expect(await ask(only('read', 'User', 'name'))).toEqual(noEmails);
  });

  it('judges each record', async () => {
    expect(await ask(allBut('read', 'User', 'email', { id: 2 }))).toEqual(ownEmail);
    expect(await ask(allBut('read', 'User', 'email', async ({ id }) => id === 2))).toEqual(
      ownEmail,
    );
  });

  it.each([
    ['a later can for the attribute', ['email', { id: 1 }]],
    ['a later can for the whole record', [{ id: 1 }]],
  ])('lets the last matching rule win: %s', async (_, rule) => {
    const ability = defineAbility(({ can, cannot }) => {
      can('read', 'User');
      cannot('read', 'User', 'email');
      can('read', 'User', ...rule);
    });
    expect(await ask(ability)).toEqual(ownEmail);
  });

  it('obeys each of several cannots', async () => {
    const ability = defineAbility(({ can, cannot }) => {
      can('read', 'User');
      cannot('read', 'User', 'email', { id: 1 });
      cannot('read', 'User', 'email', { id: 2 });
    });
    expect(await ask(ability)).toEqual(noEmails);
  });

  it('does not let a can for one attribute open the others', async () => {
    const ability = defineAbility(({ can }) => {
      can('read', 'User', { id: 1 });
      can('read', 'User', 'name');
    });
    expect(await ask(ability)).toEqual(ownEmail);
  });

  it("ignores another action's rules", async () => {
    expect(await ask(allBut('update', 'User', 'email'))).toEqual(everyone);
  });

  it("obeys each of the type's actions, under its subject", async () => {
    const type = '@canCan(action: "read") @canCan(action: "list", subject: "Person")';
    expect(await ask(allBut('list', 'User', 'email'), { type })).toEqual(everyone);
    expect(await ask(allBut('list', 'Person', 'email'), { type })).toEqual(noEmails);
    expect(await ask(allBut('read', 'User', 'email'), { type })).toEqual(noEmails);
  });

  it("obeys an interface's action, on fields that the interface lacks too", async () => {
    const more = 'interface Named @canCan(action: "read") { name: String }';
    expect(await ask(allBut('read', 'User', 'email'), { type: 'implements Named', more })).toEqual(
      noEmails,
    );
  });

  it("does not run a denied field's resolver", async () => {
    const email = vi.fn((user) => user.email);
    expect(
      await ask(allBut('read', 'User', 'email', { id: 2 }), { resolvers: { User: { email } } }),
    ).toEqual(ownEmail);
    expect(email.mock.calls.map(([user]) => user)).toEqual([users[0]]);
  });

  it('is an error where the field is non-null', async () => {
    expect(await ask(allBut('read', 'User', 'email', { id: 2 }), { field: '!' })).toEqual({
      data: { users: [ada, null] },
      errors: [forbidden('read User.email', 'users', 1, 'email')],
    });
  });

  it("asks the type's predicate once for each record, not for each field", async () => {
    const predicate = vi.fn(() => true);
    const ability = defineAbility(({ can, cannot }) => {
      can('read', 'User', predicate);
      cannot('read', 'User', 'email', { id: 2 });
    });
    expect(await ask(ability)).toEqual(ownEmail);
    expect(predicate).toHaveBeenCalledTimes(2);
  });

  it('covers a field that returns guarded objects', async () => {
    const schema = guarded(
      'type User @canCan(action: "read") { name: String, friends: [User] } type Query { me: User }',
    );
    const friendsFor = (ability) =>
      run(schema, ability, '{ me { friends { name } } }', { rootValue: { me: { friends: [bo] } } });
    expect(await friendsFor(only('read', 'User'))).toEqual({
      data: { me: { friends: [{ name: 'Bo' }] } },
    });
    expect(await friendsFor(allBut('read', 'User', 'friends'))).toEqual({
      data: { me: { friends: null } },
    });
  });

  it('does not apply to a type with no check', async () => {
    const more = 'type Other @canCan(action: "read") { id: ID }';
    expect(await ask(allBut('read', 'User', 'email'), { type: '', more })).toEqual(everyone);
  });
});

describe('on a field', () => {
  it.each([' @canCan(attribute: "contact")', ' @canCan(action: "mail", attribute: "contact")'])(
    '%s renames the attribute',
    async (field) => {
      expect(await ask(allBut('read', 'User', 'email'), { field })).toEqual(everyone);
      expect(await ask(allBut('read', 'User', 'contact'), { field })).toEqual(noEmails);
    },
  );

  it("a new name counts for the field's other directives", async () => {
    const field = ' @canCan(attribute: "contact") @canCan(action: "mail")';
    expect(await ask(allBut('mail', 'User', 'email'), { field })).toEqual(everyone);
    expect(await ask(allBut('mail', 'User', 'contact'), { field })).toEqual(noEmails);
  });

  it('two names must both pass', async () => {
    const field = ' @canCan(attribute: "contact") @canCan(attribute: "private")';
    expect(await ask(allBut('read', 'User', 'contact'), { field })).toEqual(noEmails);
    expect(await ask(allBut('read', 'User', 'private'), { field })).toEqual(noEmails);
  });

  it.each([
    ' @canCan(action: "mail")',
    ' @canCan(action: "mail", attribute: null)',
    ' @canCan(action: "use", subject: "Mailer", attribute: "address")',
  ])("%s leaves the type's attribute rules in force", async (field) => {
    expect(await ask(allBut('read', 'User', 'address'), { field })).toEqual(everyone);
    expect(await ask(allBut('read', 'User', 'email'), { field })).toEqual(noEmails);
  });

  it('action: null exempts the field, but not its object', async () => {
    const field = ' @canCan(action: null)';
    expect(await ask(allBut('read', 'User', 'email'), { field })).toEqual(everyone);
    expect(await ask(allBut('read', 'User', { id: 2 }), { field })).toEqual({
      data: { users: [ada] },
    });
  });

  it("action: null on an interface's field exempts no implementer", async () => {
    const more = 'interface Mailable { email: String @canCan(action: null) }';
    const type = 'implements Mailable @canCan(action: "read")';
    expect(await ask(allBut('read', 'User', 'email'), { type, more })).toEqual(noEmails);
  });
});

describe('on a type', () => {
  const type = '@canCan(action: "read", attribute: null)';

  it('attribute: null turns attribute rules off, and keeps the check on the object', async () => {
    expect(await ask(allBut('read', 'User', 'email'), { type })).toEqual(everyone);
    expect(await ask(allBut('read', 'User', { id: 2 }), { type })).toEqual({
      data: { users: [ada] },
    });
  });

  it('attribute: null gives way to a field that names its attribute', async () => {
    const ability = allBut('read', 'User', ['name', 'email']);
    expect(await ask(ability, { type, field: ' @canCan(attribute: "email")' })).toEqual(noEmails);
    expect(
      await ask(ability, { type, field: ' @canCan(attribute: "email") @canCan(action: "mail")' }),
    ).toEqual(noEmails);
    expect(
      await ask(ability, { type, field: ' @canCan(action: "mail", attribute: "email")' }),
    ).toEqual(everyone);
  });

  it('attribute: "x" makes the whole object that one attribute', async () => {
    const type = '@canCan(action: "read", subject: "Team", attribute: "roster")';
    expect(await ask(only('read', 'Team', 'roster'), { type })).toEqual(everyone);
    expect(await ask(allBut('read', 'Team', 'roster', { id: 2 }), { type })).toEqual({
      data: { users: [ada] },
    });
    expect(await ask(only('read', 'Team', ['name', 'email']), { type })).toEqual({
      data: { users: [] },
    });
  });
});

it('a field obeys the attribute rules of each check on its type', async () => {
  const schema = guarded(`
    type Post @canCan(action: "read") @canCan(action: "list") { title: String }
    type Query { posts: [Post] }`);
  const ability = defineAbility(({ can, cannot }) => {
    can('manage', 'all');
    cannot('read', 'Post', 'title', { id: 1 });
    cannot('list', 'Post', 'title', { id: 2 });
  });
  const posts = [1, 2, 3].map((id) => ({ id, title: 'T' }));
  expect(await run(schema, ability, '{ posts { title } }', { rootValue: { posts } })).toEqual({
    data: { posts: [{ title: null }, { title: null }, { title: 'T' }] },
  });
});
