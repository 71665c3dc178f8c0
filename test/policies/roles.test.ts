import { createAbility } from 'graphql-cancan/ability';
import { defineRoles } from 'graphql-cancan/policies';
import { describe, expect, it } from 'vitest';

const post = { authorId: 1, locked: false, token: 'demo-token' };
const holding = (...roles) => ({ id: 1, roles });
const grants = (action) => (builder) => builder.can(action, 'Post');
const denies = (action) => (builder) => builder.cannot(action, 'Post');
const decider = (roles, user, action) => {
  const { allowed, rule } = roles.abilityFor(user).explain(action, 'Post', post);
  return [allowed, rule?.role];
};

describe('which roles apply', () => {
  const roles = defineRoles(({ role }) => {
    role('banned', { when: (user) => user?.banned }, denies('manage'));
    role('admin', {}, grants('manage'));
    role('member', {}, ({ can }, user) => can('update', 'Post', { authorId: user.id }));
    role('invited', { when: (_, request) => request?.token }, ({ can }, _, { token }) => {
      can('read', 'Post', { token });
    });
    role('guest', { when: (user) => !user }, grants('preview'));
  });

  it('goes by name, and ignores names that it does not know', () => {
    expect(decider(roles, holding('member'), 'update')).toEqual([true, 'member']);
    expect(decider(roles, { id: 2, roles: ['member'] }, 'update')).toEqual([false, undefined]);
    expect(decider(roles, holding('other', 'constructor'), 'update')).toEqual([false, undefined]);
    expect(decider(roles, { roles: new Set(['admin']) }, 'update')).toEqual([true, 'admin']);
  });

  it('goes by when alone where there is one', () => {
    expect(decider(roles, holding('guest'), 'preview')).toEqual([false, undefined]);
  });

  it('lets an earlier role outrank a later one', () => {
    const user = { ...holding('admin'), banned: true };
    expect(decider(roles, user, 'update')).toEqual([false, 'banned']);
    expect(roles.abilityFor(user).explain('update', 'Post', post).message).toContain('role banned');
  });

  it.each([null, undefined])('takes %s as a guest', (guest) => {
    expect(decider(roles, guest, 'preview')).toEqual([true, 'guest']);
    expect(decider(roles, guest, 'update')).toEqual([false, undefined]);
  });

  it('hands request data to when and to the rules', () => {
    expect(roles.abilityFor(null, { token: 'demo-token' }).can('read', 'Post', post)).toBe(true);
    expect(roles.abilityFor(null, { token: 'another' }).can('read', 'Post', post)).toBe(false);
  });

  it('keeps the role through JSON', () => {
    const copy = createAbility(JSON.parse(JSON.stringify(roles.abilityFor(holding('admin')))));
    expect(copy.explain('read', 'Post', post).rule.role).toBe('admin');
  });

  it.each([
    [{ roles: 'administrator' }, /user\.roles must be a list.*a string/],
    [{ id: 1 }, /user\.roles must be a list.*undefined/],
    [{ roles: [{ name: 'admin' }] }, /user\.roles\[0\] must be a string/],
    [Promise.resolve(holding('admin')), /user must be an object.*a promise/],
    ['admin', /user must be an object/],
  ])('refuses the user %j', (user, message) => {
    expect(() => roles.abilityFor(user)).toThrow(message);
  });

  it('refuses request data that was not awaited', () => {
    expect(() => roles.abilityFor(null, Promise.resolve({}))).toThrow(/awaited/);
  });

  it('needs no user.roles where no role goes by name, or missing attributes are null', () => {
    const byWhen = defineRoles(({ role }) => role('all', { when: () => true }, grants('read')));
    const lenient = defineRoles(({ role }) => role('a', {}, grants('read')), {
      missingAttributes: 'null',
    });
    expect(decider(byWhen, {}, 'read')).toEqual([true, 'all']);
    expect(decider(lenient, {}, 'read')).toEqual([false, undefined]);
    expect(decider(roles, { roles: null }, 'read')).toEqual([false, undefined]);
  });
});

describe('include', () => {
  const roles = defineRoles(({ role }) => {
    role('cautious', {}, denies('publish'));
    role('chief', { include: ['editor', 'cautious'] });
    role('editor', { include: 'member' }, ({ can, cannot }) => {
      can('publish', 'Post');
      cannot('destroy', 'Post');
    });
    role('member', { when: () => false, include: [] }, grants(['read', 'destroy']));
  });

  it("takes rules at any depth, beneath the role's own, whatever their when says", () => {
    expect(decider(roles, holding('chief'), 'read')).toEqual([true, 'member']);
    expect(decider(roles, holding('chief'), 'destroy')).toEqual([false, 'editor']);
  });

  it('ranks included roles as they were defined', () => {
    expect(decider(roles, holding('editor'), 'publish')).toEqual([true, 'editor']);
    expect(decider(roles, holding('chief'), 'publish')).toEqual([false, 'cautious']);
  });

  it('takes a role once, however many routes lead to it', () => {
    const ladder = defineRoles(({ role }) => {
      for (let step = 0; step < 40; step++) {
        const include = step < 39 ? [`a${step + 1}`, `b${step + 1}`] : [];
        for (const side of 'ab') role(`${side}${step}`, { include }, grants('read'));
      }
    });
    expect(ladder.abilityFor(holding('a0', 'b0')).toJSON().rules).toHaveLength(80);
  });
});

describe('groups', () => {
  const roles = defineRoles(({ role, group }) => {
    group('staff', { rules: grants(['read', 'destroy']) }, ({ role, group }) => {
      role('intern', {}, denies('destroy'));
      group('desk', { rules: denies(['destroy', 'publish']) }, ({ role }) => {
        role('clerk', { include: 'publisher' });
      });
    });
    role('publisher', {}, grants('publish'));
    role('temp', { include: 'staff:intern' });
  });

  it.each([
    ['staff:intern', 'read', [true, 'staff']],
    ['staff:intern', 'destroy', [false, 'staff:intern']],
    ['staff:desk:clerk', 'read', [true, 'staff']],
    ['staff:desk:clerk', 'destroy', [false, 'staff:desk']],
    ['staff:desk:clerk', 'publish', [false, 'staff:desk']],
    ['temp', 'read', [true, 'staff']],
    ['staff', 'read', [false, undefined]],
    ['intern', 'read', [false, undefined]],
  ])('%s asking to %s gets %j', (name, action, answer) => {
    expect(decider(roles, holding(name), action)).toEqual(answer);
  });
});

it('applies aliases and inheritance', () => {
  const ability = defineRoles(({ role }) => role('editor', {}, grants('modify')), {
    aliases: { modify: ['update'] },
    inherits: { Draft: 'Post' },
  }).abilityFor(holding('editor'));
  expect([ability.can('update', 'Draft', post), ability.can('read', 'Draft', post)]).toEqual([
    true,
    false,
  ]);
});

describe('mistakes', () => {
  it.each([
    [({ role }) => [role('a', {}), role('a', {})], /"a" is defined twice/],
    [({ role, group }) => [role('a', {}), group('a', {}, () => {})], /"a" is defined twice/],
    [({ role, group }) => [role('a:b', {}), group('a', {}, (a) => a.role('b', {}))], /twice/],
    [({ role }) => role('a', { include: 'b' }), /"a" includes "b", which is not a role/],
    [({ role, group }) => [group('g', {}, () => {}), role('a', { include: 'g' })], /not a role/],
    [({ role }) => role('a', { include: 'a' }), /cycle: "a" > "a"/],
    [
      ({ role }) => [role('a', { include: 'b' }), role('b', { include: 'a' })],
      /cycle: "a" > "b" > "a"/,
    ],
    [({ role }) => role('a', { if: () => true }), /role "a" has the unknown key "if"/],
    [({ role }) => role('a', { when: undefined }), /when of role "a" must be a function/],
    [({ role }) => role('a', { include: undefined }), /include of role "a" must be/],
    [({ role }) => role('a', {}, undefined), /rules of role "a" must be a function/],
    [({ role }) => role('a', () => {}), /rules of role "a" after its options/],
    [({ role }) => role('', {}), /may not be empty/],
    [({ group }) => group('g', { when: () => true }, () => {}), /unknown key "when"/],
    [({ group }) => group('g', {}, async () => {}), /group "g" must be synchronous/],
    [async () => {}, /defineRoles must be synchronous/],
  ])('fail at definition: %s', (define, message) => {
    expect(() => defineRoles(define)).toThrow(message);
  });

  it.each([
    [{ when: async () => false }, grants('read'), /role "a".*when.*a promise/],
    [{ when: () => Promise.reject(new Error('down')) }, grants('read'), /a promise/],
    [{ when: () => () => false }, grants('read'), /a function/],
    [{ when: (user) => user.banned }, grants('read'), /In role "a", for a guest/],
    [{ when: () => true }, async () => {}, /role "a".*synchronous/],
    [{ when: () => true }, ({ alias }) => alias('x', 'y'), /aliases option/],
    [{ when: () => true }, ({ can }) => can('read', 'Post', { id: undefined }), /"a".*rule 1/],
  ])('yield no ability: %#', (options, body, message) => {
    const roles = defineRoles(({ role }) => role('a', options, body));
    expect(() => roles.abilityFor(null)).toThrow(message);
  });

  it('refuses a role that is added late', () => {
    let builder;
    defineRoles((given) => (builder = given));
    expect(() => builder.role('late', {})).toThrow(/cannot change/);
  });

  it("refuses another callback's builder, which would miss or take a group's rules", () => {
    const outerInside = ({ role, group }) => group('temps', {}, () => role('intern', {}));
    expect(() => defineRoles(outerInside)).toThrow('"intern" was added with another callback');
    const innerOutside = ({ group }) => {
      let inner;
      group('temps', {}, (builder) => void (inner = builder));
      inner.group('interns', {}, () => {});
    };
    expect(() => defineRoles(innerOutside)).toThrow('"temps:interns" was added with another');
  });
});
