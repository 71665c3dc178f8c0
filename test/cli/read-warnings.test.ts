import { createMongoAbility } from '@casl/ability';
import { describe, expect, it } from 'vitest';
import { audit, compare } from './support.js';

const USERS = `
  type User @canCan(action: "read") { id: ID email: String ssn: String @canCan(action: "audit") address: Address }
  type Address @canCan(action: null) { city: String street: String }
  type Query { me: User }`;
const denying =
  (...rule) =>
  ({ can, cannot }) => {
    can('read', 'User');
    cannot('read', ...rule);
  };

async function warnings(code, sdl, roles) {
  const report = await audit(sdl, roles);
  expect(report.problems).toEqual([]);
  return report.warnings.filter((warning) => warning.code === code);
}

describe('hidden-key', () => {
  const lookup = (directive) =>
    `${USERS} extend type Query { user(key: String! @canCan(loads: "User", ${directive})): User }`;
  const roles = {
    member: denying('User', 'email', { id: { $ne: 7 } }),
    admin: ({ can }) => void can('manage', 'all'),
    nobody: () => {},
  };

  it.each([
    'by: "email"',
    'by: "email", action: "read"',
    'by: "ssn"',
    'by: "ssn", action: "read", attribute: "ssn"',
  ])('names who can guess with %s', async (directive) => {
    expect(await warnings('hidden-key', lookup(directive), roles)).toMatchObject([
      {
        coordinate: 'Query.user(key:)',
        message: expect.stringContaining('which member may not read'),
      },
    ]);
  });

  it.each([
    'by: "id"',
    'by: "token"',
    'by: "email", action: "read", attribute: "email"',
    'by: "ssn", action: "audit", attribute: "ssn"',
  ])('is quiet with %s', async (directive) => {
    expect(await warnings('hidden-key', lookup(directive), roles)).toEqual([]);
  });
});

describe('never-asked', () => {
  const casl = (subject, fields) =>
    createMongoAbility([{ action: 'read', subject, fields, inverted: true }]);

  it.each([
    [0, 'User', '*'],
    [0, 'User', 'address.street'],
    [0, 'User', 'address.*'],
    [0, 'User.email', undefined],
    [1, 'User', 'address.stret'],
    [1, 'User', 'adress.street'],
    [1, 'User.emial', undefined],
  ])('is said %i times of a cannot for %s %s', async (count, subject, field) => {
    for (const role of [denying(subject, ...(field ? [field] : [])), casl(subject, field)])
      expect(await warnings('never-asked', USERS, { role })).toHaveLength(count);
  });

  it('finds a misspelt path in a list, and a can for a path, which permits nothing', async () => {
    const listed = denying('User', ['address.city', 'address.stret']);
    const path = ({ can }) => void can('read', 'User.email');
    expect(await warnings('never-asked', USERS, { listed, path })).toMatchObject([
      { message: expect.stringContaining('about "address.stret" in') },
      { message: expect.stringContaining('about the rule "can read User.email"') },
    ]);
  });

  it('follows $can', async () => {
    const role = ({ can }) => {
      can('join', 'Team', { open: true });
      can('leave', 'Team');
      can('read', 'User', { $or: [{ team: { $can: ['join', 'Team'] } }] });
    };
    expect(await warnings('never-asked', USERS, { role })).toMatchObject([
      { message: expect.stringContaining('"can leave Team"') },
    ]);
  });
});

describe('unguarded-cannot', () => {
  const ASKED = `${USERS} extend type Query { all: [Address] @canCan(action: "read", subject: "Address") }`;

  it.each([
    [1, 'Address', undefined],
    [1, ['User', 'Address'], undefined],
    [1, 'Address', 'street'],
    [1, 'Address.street', undefined],
    [0, 'User', undefined],
    [0, 'all', undefined],
  ])('is said %i times of %j %s, even if one field asks', async (count, subject, fields) => {
    const own = denying(subject, ...(fields ? [fields] : []));
    const casl = createMongoAbility([{ action: 'manage', subject, fields, inverted: true }]);
    for (const role of [own, casl])
      expect(await warnings('unguarded-cannot', ASKED, { role })).toMatchObject(
        Array(count).fill({ coordinate: 'Address' }),
      );
  });

  it("is not said where the field's own directive asks", async () => {
    const sdl = USERS.replace('street: String', '$& @canCan(action: "read")');
    const role = denying('Address', 'street');
    expect(await warnings('unguarded-cannot', sdl, { role })).toEqual([]);
  });
});

describe('a cannot for a path', () => {
  const [whole, street] = [denying('User', 'address'), denying('User', 'address.street')];

  it('leaves the rest of the field in the matrix', async () => {
    const { matrix } = await audit(USERS, { whole, street, star: denying('User', 'address.*') });
    expect(matrix.rows.find(({ name }) => name === 'User.address').cells).toMatchObject([
      { access: 'never' },
      { access: 'conditional', conditions: [{ on: '', words: 'address.street is not selected' }] },
      { access: 'never' },
    ]);
  });

  it.each([
    [whole, street, ['wider']],
    [street, denying('User', 'address.city'), ['wider']],
    [street, denying('User', 'address.street', { id: 1 }), ['wider']],
    [street, whole, ['narrower']],
    [street, street, []],
  ])('is compared with a baseline (%#)', async (before, after, verdicts) => {
    const { changes } = await compare([USERS, { role: before }], [USERS, { role: after }]);
    expect(
      changes.filter(({ name }) => name === 'User.address').map(({ verdict }) => verdict),
    ).toEqual(verdicts);
  });
});
