import { createMongoAbility } from '@casl/ability';
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, describe, expect, it } from 'vitest';
import { engines } from '../../support/databases.js';
import { allBut, everything, guarded, only, problemsOf, run } from '../../support/graphql.js';

const { db, client, close } = await engines.find(({ name }) => name === 'SQLite').open();
afterAll(close);
client.exec(`create table users (id integer primary key, name text, email text);
  insert into users values (1, 'Ada', 'a@x'), (2, 'Bo', 'b@x')`);
const query = () => db.selectFrom('users').selectAll().orderBy('id');
const users = await query().execute();

const SDL = `
  type User @canCan(action: "read") { id: Int, name: String, email: String }
  type Team @canCan(action: "read") { name: String }
  type Edge { node: User }
  type Users { edges: [Edge] }
  type Query { users: [User], user: User, page: Users, team: Team }`;
const attributeRules = { User: ['email'] };
const team = () => ({ name: 'Red' });

describe.each([
  ['records', { users: () => users, user: () => users[0], page: () => users, team }],
  ['a scoped query', { users: query, user: query, page: query, team }],
])('attributeRules, on %s', (_, Query) => {
  const sources = { User: kyselySource(db, { table: 'users' }) };
  const schema = guarded(SDL, { Query }, { attributeRules, sources });

  it('hides a listed attribute', async () => {
    expect(
      await run(schema, allBut('read', 'User', 'email', { id: 1 }), '{ users { name email } }'),
    ).toEqual({
      data: {
        users: [
          { name: 'Ada', email: null },
          { name: 'Bo', email: 'b@x' },
        ],
      },
    });
  });

  describe.each(['users { name }', 'user { name }', 'page { edges { node { name } } }'])(
    '%s',
    (selection) => {
      it.each([
        [allBut('read', 'User', 'name', { id: 1 }), 'is denied by rule 2 (cannot read User)'],
        [allBut('read', 'User', 'na*'), 'is denied by rule 2 (cannot read User)'],
        [only('read', 'User', ['id', 'email']), 'is left out of rule 1 (can read User)'],
        [
          createMongoAbility([{ action: 'read', subject: 'User', fields: 'id' }]),
          'is left out of rule 1 (can read User)',
        ],
      ])('fails for a rule that denies another (%#)', async (ability, cause) => {
        const response = await run(schema, ability, `{ ${selection} }`);
        expect(JSON.stringify(response)).not.toContain('Ada');
        expect(response.errors[0].message).toBe(
          `User.name ${cause}, but options.attributeRules does not list it. Add it to attributeRules.User.`,
        );
      });

      it('passes where that rule matches no record', async () => {
        const response = await run(
          schema,
          allBut('read', 'User', 'name', { id: 3 }),
          `{ ${selection} }`,
        );
        expect(response).toEqual(await run(schema, everything, `{ ${selection} }`));
        expect(JSON.stringify(response)).toContain('Ada');
      });
    },
  );

  it('gives none to a subject that it leaves out', async () => {
    const { data, errors } = await run(schema, allBut('read', 'Team', 'name'), '{ team { name } }');
    expect(data).toEqual({ team: null });
    expect(errors[0].message).toMatch(/^Team\.name is denied by rule 2/);
  });

  it('refuses an ability whose rules cannot be read', async () => {
    const { data, errors } = await run(schema, { can: () => true }, '{ users { name } }');
    expect(data).toEqual({ users: null });
    expect(errors[0].message).toMatch(
      /^options\.attributeRules needs an ability whose rules can be read/,
    );
  });
});

it('leaves the other fields unwrapped', () => {
  const fields = Object.values(guarded(SDL, {}, { attributeRules }).getType('User').getFields());
  expect(fields.filter(({ resolve }) => resolve).map(({ name }) => name)).toEqual(['email']);
});

it.each([
  [
    { Usr: [] },
    'options.attributeRules: "Usr" is not a subject that is checked. Did you mean "User"?',
  ],
  [
    { User: ['emai'] },
    'options.attributeRules.User: "emai" is not an attribute of User\'s fields. Did you mean "email"?',
  ],
  [
    { User: 'email' },
    'options.attributeRules: It must be an object with a list of names for each subject.',
  ],
])('refuses %j at start-up', (attributeRules, problem) => {
  expect(problemsOf(() => guarded(SDL, {}, { attributeRules }))).toEqual([problem]);
});
