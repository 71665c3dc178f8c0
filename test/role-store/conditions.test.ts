import { defineFilter, roleStore } from 'graphql-cancan/role-store';
import { expect, it } from 'vitest';
import { can, cannot, giveRole, onEachEngine, permits } from './each-engine.js';

const filters = {
  onDay: defineFilter({
    parameters: { day: ['Friday', 'Monday'] },
    when: ({ day }, _, request) => request.day === day,
  }),
  shorterThan: defineFilter({
    parameters: { words: 'number' },
    conditions: ({ words }, user) => ({ words: { $lt: words + (user.bonus ?? 0) } }),
  }),
  lateAnswer: defineFilter({ parameters: {}, when: async () => false }),
  noConditions: defineFilter({ parameters: {}, conditions: () => undefined }),
};

function suite(env) {
  it("refers to the user's attributes", async () => {
    const conditions = {
      $or: [{ authorId: { $user: 'id' } }, { teamId: { $in: { $user: 'profile.teams' } } }],
    };
    await giveRole(env.store, 'member', can('read', { conditions }));
    const user = { id: 1, profile: { teams: [5] } };
    expect(await permits(env.store, 'read', { authorId: 1, teamId: 6 }, user)).toBe(true);
    expect(await permits(env.store, 'read', { authorId: 2, teamId: 5 }, user)).toBe(true);
    expect(await permits(env.store, 'read', { authorId: 2, teamId: 6 }, user)).toBe(false);
  });

  it.each([
    undefined,
    null,
    NaN,
    { $ne: 0 },
    {},
    [1, 2],
    { $user: 'id' },
    { $bigint: '5' },
    () => 1,
  ])('never takes the attribute %j for a value', async (team) => {
    await giveRole(env.store, 'a', cannot('read', { conditions: { teamId: { $user: 'team' } } }));
    await expect(env.store.load({ id: 1, team })).rejects.toThrow(/role "a".*teamId.* must be/);
  });

  it.each([undefined, 5, [null], [{ $ne: 0 }], [[5]]])('nor %j for a list', async (teams) => {
    const conditions = { teamId: { $nin: { $user: 'teams' } } };
    await giveRole(env.store, 'a', can('read', { conditions }));
    await expect(env.store.load({ id: 1, teams })).rejects.toThrow(/user\.teams.* must be/);
  });

  it("takes a list's elements and a text's beginning from the user", async () => {
    const conditions = {
      readers: { $has: { $user: 'id' } },
      teams: { $has: { $user: 'teams' } },
      path: { $startsWith: { $user: 'home' } },
    };
    await giveRole(env.store, 'a', can('read', { conditions }));
    const user = { id: 1, teams: [5, 6], home: 'a/' };
    const post = { readers: [1, 2], teams: [6, 7], path: 'a/b' };
    expect(await permits(env.store, 'read', post, user)).toBe(true);
    for (const change of [{ readers: [2] }, { teams: [7] }, { path: 'b/a/' }]) {
      expect(await permits(env.store, 'read', { ...post, ...change }, user)).toBe(false);
    }
    for (const change of [{ home: '' }, { home: 1 }, { teams: null }, { teams: [null] }]) {
      await expect(env.store.load({ ...user, ...change })).rejects.toThrow(/role "a".*: user\./);
    }
  });

  it("answers $can from all the user's roles, and never takes its names from the user", async () => {
    const asking = (action) => can('read', { conditions: { author: { $can: [action, 'User'] } } });
    await giveRole(env.store, 'a', asking('read'));
    expect(await permits(env.store, 'read', { author: { id: 1 } })).toBe(false);
    await giveRole(
      env.store,
      'b',
      can('read', { subjects: 'User', conditions: { id: { $user: 'id' } } }),
    );
    expect(await permits(env.store, 'read', { author: { id: 1 } })).toBe(true);
    expect(await permits(env.store, 'read', { author: { id: 2 } })).toBe(false);
    await expect(env.store.grant('a', asking({ $user: 'action' }))).rejects.toThrow(
      /\$can\[0\] must be written out/,
    );
  });

  it('leaves text as text, and keeps dates and bigints', async () => {
    const title = `'"\\ \0 😀 \uD800`;
    const conditions = { title, tag: { $user: 'tag' }, id: 2n ** 70n, at: { $lt: new Date(5) } };
    await giveRole(env.store, 'a', can('read', { conditions }));
    const user = { id: 1, tag: '{"$ne":null}' };
    const post = { title, tag: user.tag, id: 2n ** 70n, at: new Date(4) };
    expect(await permits(env.store, 'read', post, user)).toBe(true);
    for (const change of [{ tag: 'x' }, { id: 2n ** 70n + 1n }, { at: new Date(5) }]) {
      expect(await permits(env.store, 'read', { ...post, ...change }, user)).toBe(false);
    }
  });

  it('counts a rule only when its filter says so', async () => {
    const onFriday = { filters: { onDay: { day: 'Friday' } } };
    await giveRole(env.store, 'a', [can('read'), cannot('read', onFriday), can('rest', onFriday)]);
    const on = (day, action) => permits(env.store, action, {}, { id: 1 }, { request: { day } });
    expect([await on('Friday', 'rest'), await on('Friday', 'read')]).toEqual([true, false]);
    expect([await on('Monday', 'rest'), await on('Monday', 'read')]).toEqual([false, true]);
  });

  it("adds a filter's conditions to the rule's own", async () => {
    const limits = { conditions: { words: { $gt: 1 } }, filters: { shorterThan: { words: 5 } } };
    await giveRole(env.store, 'a', can('read', limits));
    const { ability } = await env.store.load({ id: 1, bonus: 1 });
    expect([1, 2, 5, 6].filter((words) => ability.can('read', 'Post', { words }))).toEqual([2, 5]);
  });

  it.each([
    ['lateAnswer', /lateAnswer.*a promise/],
    ['noConditions', /noConditions\.conditions must be a plain object/],
  ])('fails the load when the filter %s gives no answer', async (name, message) => {
    await giveRole(env.store, 'a', can('read', { filters: { [name]: {} } }));
    await expect(env.store.load({ id: 1 })).rejects.toThrow(message);
  });

  it('returns data through explain, and replaces it when the rule is granted again', async () => {
    const { store } = env;
    await giveRole(store, 'a', can(['create', 'update'], { data: { maxLength: 100 } }));
    await store.grant('a', can(['update', 'create'], { data: { maxLength: 280 }, reason: 'Why.' }));
    const { ability } = await store.load({ id: 1 });
    const { rule, reason } = ability.explain('create', 'Post', {});
    expect([rule.data, rule.role, reason]).toEqual([{ maxLength: 280 }, 'a', 'Why.']);
    expect(ability.toJSON().rules).toHaveLength(1);
  });

  it.each([
    [{ filters: { onFullMoon: {} } }, /filters\.onFullMoon is not registered/],
    [{ filters: { constructor: {} } }, /not registered/],
    [{ filters: { onDay: { day: 'Fryday' } } }, /day must be one of \["Friday","Monday"\]/],
    [{ filters: { onDay: {} } }, /day must be one of/],
    [{ filters: { shorterThan: { words: '5', x: 1 } } }, /x is not a parameter.*must be a number/],
    [{ filters: undefined }, /filters must be/],
    [{ conditions: undefined }, /conditions must be/],
    [{ conditions: () => true }, /conditions must be/],
    [{ conditions: { id: undefined } }, /conditions\.id must be/],
    [{ conditions: { id: { [Symbol('gt')]: 1 } } }, /conditions\.id has a symbol/],
    [{ conditions: { id: { equals: () => true } } }, /conditions\.id\.equals/],
    [{ conditions: { $user: 'filter' } }, /conditions must be a plain object/],
    [{ conditions: { $not: { $user: 'filter' } } }, /\$not must be a plain object/],
    [{ conditions: { id: { $user: 'id', $gt: 1 } } }, /no key beside \$user/],
    [{ conditions: { id: { $user: '__proto__.x' } } }, /must name an attribute/],
    [{ data: new Map() }, /data must be/],
    [{ role: 'admin' }, /unknown key "role"/],
  ])('refuses to save a rule with %o', async (more, message) => {
    await env.store.defineRole('a');
    await expect(env.store.grant('a', can('read', more))).rejects.toThrow(message);
    expect((await env.store.list())[0].rules).toEqual([]);
  });

  it.each([
    ['v1:{"effect":"cannot","actions":["re', /not valid JSON/],
    ['v2:{"effect":"cannot","actions":["read"],"subjects":["Post"]}', /not version 1/],
    ['v1:{"effect":"cannot","actions":["read"],"subjects":["Post"],"until":1}', /unknown key/],
    ['v1:null', /must be a plain object/],
  ])('fails the load on the stored text %s', async (rule, message) => {
    const { store, db } = env;
    await giveRole(store, 'broken', cannot('read'));
    await db.updateTable('cancan_rules').set({ rule }).execute();
    await giveRole(store, 'reader', can('read'));
    await expect(store.load({ id: 1 })).rejects.toThrow(message);
    await expect(store.load({ id: 1 })).rejects.toThrow(/role "broken", rules\[\w{32}\]/);

    const [finding, ...others] = await store.lint();
    expect([finding.kind, finding.role, others]).toEqual(['invalid', 'broken', []]);
    expect((await store.list())[0].rules).toEqual([{ id: finding.ruleId, rule: undefined }]);
    await store.revoke('broken', finding.ruleId);
    expect(await permits(store, 'read')).toBe(true);
  });

  it('fails the load on a filter that the code no longer has, and can still revoke it', async () => {
    const rule = cannot('read', { filters: { onDay: { day: 'Friday' } } });
    await giveRole(env.store, 'a', [can('read'), rule]);
    const without = roleStore(env.db);
    await expect(without.load({ id: 1 })).rejects.toThrow(/onDay is not registered/);
    await without.revoke('a', rule);
    expect(await permits(without, 'read')).toBe(true);
  });
}

onEachEngine(suite, { filters });

it.each([
  [{ parameters: {} }, /needs when or conditions/],
  [{ parameters: {}, when: undefined }, /when must be a function/],
  [{ parameters: { day: 'date' }, when: () => true }, /parameters\.day must be/],
  [{ when: () => true }, /parameters must be a plain object/],
])('refuses the filter %j', (filter, message) => {
  expect(() => defineFilter(filter)).toThrow(message);
});
