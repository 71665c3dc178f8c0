import { expect, it } from 'vitest';
import { abilityFrom } from './abilities.js';
import { TOKENS } from './blog.js';
import { ids } from './invariant.js';

/** For the libraries that leave the binding of values to the source. */
export function testLargeRules({ dialect }, blog) {
  it('takes a rule with 100,000 ids', async () => {
    const { posts, source, everyPost } = blog();
    const even = Array.from({ length: 100_000 }, (_, at) => at * 2);
    for (const [remainder, id] of [even, { $nin: even }].entries()) {
      const ability = abilityFrom([{ effect: 'can', conditions: { id } }]);
      const query = await source.query(everyPost()).where(ability.accessibleBy('read', 'Post'));
      const permitted = ids(posts).filter((each) => each % 2 === remainder);
      expect(ids(await query.rows({ offset: 1, limit: 3 }))).toEqual(permitted.slice(1, 4));
      expect(await query.count()).toBe(20);
    }
  });

  it.runIf(dialect === 'postgres')(
    'takes 100,000 ids as UUIDs, strings or in a relation',
    async () => {
      const { posts, select } = blog();
      const many = (make) => Array.from({ length: 100_000 }, (_, at) => make(at));
      const uuid = (at) =>
        at === 5 ? TOKENS[0] : TOKENS[0].slice(0, -6) + String(at).padStart(6, '0');
      for (const conditions of [
        { token: many(uuid) },
        { id: many((at) => String(at * 2)) },
        { author: { id: many((at) => at * 2) } },
      ]) {
        const ability = abilityFrom([{ effect: 'can', conditions }]);
        const permitted = ids(posts.filter((post) => ability.can('read', 'Post', post)));
        expect(permitted.length).toBeGreaterThan(5);
        expect(ids(await select(ability))).toEqual(permitted);
      }
    },
  );

  it('takes 1,200 rules', async () => {
    const { posts, select } = blog();
    const rules = Array.from({ length: 1200 }, (_, at) => ({
      effect: 'can',
      conditions: { id: at * 2 },
    }));
    expect(ids(await select(abilityFrom(rules)))).toEqual(ids(posts).filter((id) => id % 2 === 0));
  });
}
