import { expect, it } from 'vitest';
import { can, cannot, giveRole, onEachEngine } from './each-engine.js';

// On PostgreSQL and MariaDB these run on ten connections at once.
const together = (count, work) =>
  Promise.all(Array.from({ length: count }, (_, index) => work(index)));

onEachEngine((env) => {
  it('keeps one of everything when writers race to add the same', async () => {
    const { store } = env;
    const rules = Array.from({ length: 20 }, (_, id) => can('read', { conditions: { id } }));
    await together(20, async (index) => {
      await store.defineGroup('staff');
      await giveRole(store, 'editor', index % 2 ? rules : rules.toReversed());
      await store.addToGroup('staff', 'editor');
    });
    const listed = (await store.list()).map(({ name, groups, rules }) => [
      name,
      groups,
      rules.length,
    ]);
    expect(listed).toEqual([
      ['editor', ['staff'], 20],
      ['staff', [], 0],
    ]);
    expect(await env.db.selectFrom('cancan_assignments').selectAll().execute()).toHaveLength(1);
  });

  it('loses no write when writers add different things', async () => {
    const { store } = env;
    await giveRole(store, 'shared', []);
    await together(30, async (index) => {
      await giveRole(store, `role ${index}`, []);
      await store.grant('shared', can(`action ${index}`));
    });
    const { roles, ability } = await store.load({ id: 1 });
    expect([roles.length, ability.toJSON().rules.length]).toEqual([31, 30]);
  });

  it('never shows half of a write', async () => {
    const { store } = env;
    const pair = [can('read'), cannot('read', { conditions: { secret: true } })];
    await giveRole(store, 'a', []);
    for (const name of ['b', 'c']) await store.defineRole(name);
    const seen = new Set();
    const look = async () => {
      const { ability, roles } = await store.load({ id: 1 });
      seen.add(`${ability.toJSON().rules.length} rules`).add(`${roles.length} roles`);
    };
    await together(9, async (worker) => {
      for (let round = 0; round < 40; round++) {
        if (worker === 0) {
          await store.grant('a', pair).then(look);
          await store.revoke('a', pair).then(look);
        } else if (worker < 6) {
          await store.assign(1, worker % 2 ? ['b', 'c'] : ['c', 'b']).then(look);
          await store.withdraw(1, ['b', 'c']).then(look);
        } else await look();
      }
    });
    expect([...seen].sort()).toEqual(['0 rules', '1 roles', '2 rules', '3 roles']);
  });

  it('lets nothing that raced with a removal reach a new role of that name', async () => {
    const { store } = env;
    for (let round = 0; round < 10; round++) {
      await store.defineRole('a');
      const writes = [store.assign(1, 'a'), store.remove('a'), store.grant('a', can('manage'))];
      expect((await Promise.allSettled(writes))[1].status).toBe('fulfilled');
      await store.defineRole('a');
      expect((await store.load({ id: 1 })).roles).toEqual([]);
      expect((await store.list())[0].rules).toEqual([]);
    }
  });

  it('gives a name to a role or to a group, never both', async () => {
    const { store } = env;
    const results = await Promise.allSettled([store.defineRole('x'), store.defineGroup('x')]);
    const [{ kind }, ...others] = await store.list();
    expect(others).toEqual([]);
    expect(results.map(({ status }) => status === 'fulfilled')).toEqual([
      kind === 'role',
      kind === 'group',
    ]);
  });
});
