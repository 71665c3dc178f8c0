import { roleStore } from 'graphql-cancan/role-store';
import { expect, it } from 'vitest';
import { can, cannot, giveRole, onEachEngine, permits } from './each-engine.js';

onEachEngine((env) => {
  it('counts each change from the next load', async () => {
    const { store } = env;
    await giveRole(store, 'editor', can('update'));
    const earlier = await store.load({ id: 1 });
    expect(await permits(store, 'update', {}, { id: 2 })).toBe(false);

    for (const [change, expected] of [
      [() => store.withdraw(1, 'editor'), false],
      [() => store.assign('1', ['editor', 'editor']), true],
      [() => store.revoke('editor', can(['update'])), false],
      [() => store.grant('editor', can('update')), true],
      [() => store.remove('editor'), false],
      [() => store.defineRole('editor').then(() => store.grant('editor', can('update'))), false],
    ]) {
      await change();
      expect(await permits(store, 'update'), String(change)).toBe(expected);
    }
    expect(earlier.ability.can('update', 'Post', {})).toBe(true);
  });

  it('grants and revokes for one record', async () => {
    const { store } = env;
    await giveRole(
      store,
      'owner',
      [7, 8].map((id) => can('update', { conditions: { id } })),
    );
    await store.revoke('owner', can('update', { conditions: { id: 8 } }));
    const answers = await Promise.all([7, 8, 9].map((id) => permits(store, 'update', { id })));
    expect(answers).toEqual([true, false, false]);
  });

  it("gives a group's rules to its roles", async () => {
    const { store } = env;
    await giveRole(store, 'clerk', []);
    await store.defineGroup('staff');
    await store.grant('staff', can('read'));
    for (const [change, expected] of [
      [() => store.addToGroup('staff', 'clerk'), true],
      [() => store.removeFromGroup('staff', 'clerk'), false],
      [() => store.addToGroup('staff', ['clerk']), true],
      [() => store.remove('clerk'), false],
    ]) {
      await change();
      const { ability, isInGroup } = await store.load({ id: 1 });
      expect(isInGroup('staff')).toBe(expected);
      expect(ability.explain('read', 'Post', {}).rule?.role).toBe(expected ? 'staff' : undefined);
    }
  });

  it('loads everything in one query, and answers about roles without another', async () => {
    const { store, queries } = env;
    for (const name of ['b', 'a']) await giveRole(store, name, can(name));
    for (const name of ['c', 'other']) await store.defineRole(name);
    await store.defineGroup('staff');
    await store.addToGroup('staff', 'c');
    await store.grant('staff', can('s'));

    queries.length = 0;
    const access = await store.load({ id: 1 }, { temporaryRoles: ['c', 'a'] });
    expect(access.roles).toEqual(['a', 'b', 'c']);
    expect(access.ability.toJSON().rules.map(({ role }) => role)).toEqual(['staff', 'a', 'b']);
    expect(['a', 'other', 'staff'].map(access.hasRole)).toEqual([true, false, false]);
    expect([['a', 'other'], ['other']].map(access.hasAnyRole)).toEqual([true, false]);
    expect(
      [
        ['a', 'c'],
        ['a', 'other'],
      ].map(access.hasAllRoles),
    ).toEqual([true, false]);
    expect(['staff', 'a'].map(access.isInGroup)).toEqual([true, false]);
    expect(() => access.hasAllRoles([])).toThrow(/may not be empty/);
    expect(queries).toHaveLength(1);
    expect((await store.load({ id: 1 })).roles).toEqual(['a', 'b']);
  });

  it('gives a guest temporary roles only', async () => {
    await giveRole(env.store, 'visitor', can('read'));
    expect(await permits(env.store, 'read', {}, null)).toBe(false);
    expect(await permits(env.store, 'read', {}, null, { temporaryRoles: 'visitor' })).toBe(true);
  });

  it('lets a higher rank win, and within a rank cannot', async () => {
    const { store } = env;
    await giveRole(store, 'banned', cannot('manage'));
    await giveRole(store, 'chief', can('manage'));
    expect(await permits(store, 'read')).toBe(false);
    await store.defineRole('chief', { rank: 1 });
    await store.defineRole('chief');
    expect(await permits(store, 'read')).toBe(true);
    await store.defineRole('banned', { rank: 10 });
    expect(await permits(store, 'read')).toBe(false);
  });

  it('keeps names and user ids exactly', async () => {
    const { store } = env;
    const keys = ['admin', 'Admin', 'admin ', 'ádmin', 'admin\uFEFF', '😀', '😁', '1', '01', '1x'];
    keys.push(`'); drop table cancan_roles; --\\?`, 'é'.repeat(127));
    for (const key of keys) {
      await store.defineRole(key);
      await store.assign(key, key);
    }
    for (const key of keys) {
      expect((await store.load({ id: key })).roles).toEqual([key]);
      expect((await store.load(null, { temporaryRoles: key })).roles).toEqual([key]);
    }
    expect((await store.load({ id: 1n })).roles).toEqual(['1']);
    await store.withdraw('Admin', 'admin');
    expect((await store.load({ id: 'admin' })).roles).toEqual(['admin']);
  });

  it('lists what is stored, and revokes by id', async () => {
    const { store } = env;
    await giveRole(store, 'clerk', can('read'), { rank: -2 });
    await store.defineGroup('staff');
    await store.addToGroup('staff', 'clerk');
    const listed = await store.list();
    const rules = [{ id: expect.any(String), rule: can(['read'], { subjects: ['Post'] }) }];
    expect(listed).toEqual([
      { name: 'clerk', kind: 'role', rank: -2, groups: ['staff'], rules },
      { name: 'staff', kind: 'group', rank: 0, groups: [], rules: [] },
    ]);
    await store.revoke('clerk', listed[0].rules[0].id);
    expect(await permits(store, 'read')).toBe(false);
  });

  it.each([
    [(store) => store.assign(2, ['editor', 'Editor']), /There is no role "Editor"/],
    [(store) => store.assign(2, 'staff'), /"staff" is a group, not a role/],
    [(store) => store.withdraw(1, ['editor', 'edtor']), /no role "edtor"/],
    [(store) => store.addToGroup('editor', 'editor'), /"editor" is a role, not a group/],
    [(store) => store.addToGroup('staff', 'staff'), /is a group, not a role/],
    [(store) => store.defineRole('staff', { rank: 5 }), /is a group, not a role/],
    [(store) => store.remove('nobody'), /no role or group "nobody"/],
    [(store) => store.grant('nobody', can('read')), /no role or group/],
    [(store) => store.grant('editor', [can('read'), can([])]), /rules\[1\]\.actions/],
    [(store) => store.grant('editor', Array(1001).fill(can('read'))), /at most 1000/],
    [(store) => store.grant('editor', can('read', { data: 'é'.repeat(40_000) })), /65535 bytes/],
    [(store) => store.revoke('editor', [can('update'), can('updte')]), /rules\[1\] is not a rule/],
    [(store) => store.defineRole('é'.repeat(128)), /longer than 255 bytes/],
    [(store) => store.defineRole('a\0'), /NUL/],
    [(store) => store.defineRole('a\uD800'), /surrogate/],
    [(store) => store.defineRole('\uFEFFeditor'), /byte-order mark/],
    [(store) => store.assign('\uFEFF2', 'editor'), /byte-order mark/],
    [(store) => store.defineRole('a', { rank: 1.5 }), /rank must be an integer/],
    [(store) => store.assign(undefined, 'editor'), /userId must be/],
    [(store) => store.assign(2 ** 53, 'editor'), /safe integer/],
    [(store) => store.load({}), /user\.id must be/],
    [(store) => store.load({ id: '' }), /user\.id may not be empty/],
    [(store) => store.load(Promise.resolve({ id: 1 })), /a promise/],
    [(store) => store.load(null, { temporaryRoles: 'suspnded' }), /no role "suspnded"/],
    [(store) => store.load(null, { temporaryRoles: 'staff' }), /no role "staff"/],
    [(store) => store.load(null, { roles: 'editor' }), /unknown key "roles"/],
  ])('refuses, and changes nothing: %#', async (act, message) => {
    const { store } = env;
    await giveRole(store, 'editor', can('update'));
    await store.defineGroup('staff');
    const state = async () => [
      await store.list(),
      (await store.load({ id: 1 })).roles,
      (await store.load({ id: 2 })).roles,
    ];
    const before = await state();
    await expect(act(store)).rejects.toThrow(message);
    expect(await state()).toEqual(before);
  });

  it("joins the caller's transaction", async () => {
    const work = env.db.transaction().execute(async (transaction) => {
      await giveRole(roleStore(transaction), 'editor', can('update'));
      expect(await permits(roleStore(transaction), 'update')).toBe(true);
      throw new Error('roll back');
    });
    await expect(work).rejects.toThrow('roll back');
    expect(await env.store.list()).toEqual([]);
  });
});

it('refuses what is not a Kysely instance', () => {
  expect(() => roleStore({})).toThrow(/db must be a Kysely instance/);
});
