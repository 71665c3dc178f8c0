// To find a record by a value is to learn that value.
import { describe, expect, it } from 'vitest';
import { allBut, forbidden, guarded, notFound, run } from '../../support/graphql.js';

const users = [
  { id: 1, email: 'open', teamId: 1 },
  { id: 2, email: 'closed', teamId: 2 },
];
const loaders = { User: (keys, _, { by }) => users.filter((user) => keys.includes(user[by])) };
const BY_EMAIL = 'loads: "User", by: "email"';

/** Asks for a user on whom the check passes, then for one on whom it fails. */
async function expectError(operation, argument, [action, attribute], error) {
  const field = `it(${argument}): Boolean`;
  const schema = guarded(
    `type User @canCan(action: "view") { id: Int } type Query { ${field} } type Mutation { ${field} }`,
    { Query: { it: () => true }, Mutation: { it: () => true } },
    { loaders },
  );
  const ability = allBut(action, 'User', ...(attribute ? [attribute] : []), { teamId: 2 });
  const [name] = argument.split(':');
  const ask = ({ id, email }) =>
    run(schema, ability, `${operation} { it(${name}: ${name === 'id' ? id : `"${email}"`}) }`);
  expect(await ask(users[0])).toEqual({ data: { it: true } });
  expect(await ask(users[1])).toEqual({ data: { it: null }, errors: [error] });
}
const expectHidden = (...args) => expectError(...args, notFound('User', 'it'));
const expectForbidden = (operation, argument, rule) =>
  expectError(
    operation,
    argument,
    rule,
    forbidden(`${rule[0]} ${['User', ...rule.slice(1)].join('.')}`, 'it'),
  );

describe("the loading directive's own check", () => {
  const key = (action, attribute) =>
    `email: String @canCan(action: "${action}", ${attribute ? `attribute: "${attribute}",` : ''} ${BY_EMAIL})`;

  it.each([
    ['read', 'email'],
    ['invite', 'email'],
    ['read', 'contact'],
    ['view', 'contact'],
  ])('hides the record if it is about the key, or reads its alias: %s %s', (...rule) =>
    expectHidden('mutation', key(...rule), rule),
  );

  it.each([[['invite', 'role']], [['invite']], [['read']]])('is otherwise a denial: %j', (rule) =>
    expectForbidden('query', key(...rule), rule),
  );

  it('is a denial where it reads an attribute of a record that is found by id', () =>
    expectForbidden('query', 'id: Int @canCan(action: "read", attribute: "email", loads: "User")', [
      'read',
      'email',
    ]));
});

describe("another directive's check", () => {
  const key = (action, more = '') =>
    `email: String @canCan(${BY_EMAIL}) @canCan(action: "${action}" ${more})`;

  it.each([
    ['query', 'invite'],
    ['mutation', 'read'],
    ['mutation', 'view'],
  ])('on the key hides the record from a %s that may not %s it', (operation, action) =>
    expectHidden(operation, key(action), [action, 'email']),
  );

  it.each([
    ['mutation', key('invite'), ['invite', 'email']],
    ['query', key('read', 'attribute: "role"'), ['read', 'role']],
    ['query', key('read', 'attribute: null'), ['read']],
    ['query', 'id: Int @canCan(loads: "User") @canCan(action: "read")', ['read', 'id']],
  ])('is otherwise a denial: %s with %s', expectForbidden);
});
