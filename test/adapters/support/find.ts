import { describe, expect, it } from 'vitest';
import { ids } from './invariant.js';

/** How a source finds rows by keys. `blog()` gives `source`, `posts` and `queries`. */
export function testFind(blog) {
  const find = async (keys, options) => ids(await blog().source.find(keys, {}, options));
  const where = (test) => ids(blog().posts.filter(test));

  describe('finding by keys', () => {
    it('gives whole rows, which have the properties that columns() names', async () => {
      const { source, posts } = blog();
      const columns = await source.columns({});
      const [row, ...others] = await source.find([{ id: '3' }, { id: 3 }], {});
      expect(others).toEqual([]);
      expect(columns).toContain('publishedAt');
      expect({ ...row }).toEqual(Object.fromEntries(columns.map((name) => [name, posts[2][name]])));
    });

    it('pairs the parts of a composite key', async () => {
      const [first, second] = blog().posts.filter(({ authorId }) => authorId > 0);
      expect(first.authorId).not.toBe(second.authorId);
      const key = ({ id }, { authorId }) => ({ id, authorId });
      expect(await find([key(first, first), key(second, second)])).toEqual([first.id, second.id]);
      expect(await find([key(first, second), key(second, first)])).toEqual([]);
      expect(await find([key(first, first), key(second, first)])).toEqual([first.id]);
    });

    it('finds nothing for a key that no row could have', async () => {
      const odd = [null, undefined, 'abc', 1.5, 2 ** 70, {}];
      expect(await find([])).toEqual([]);
      expect(await find(odd.map((id) => ({ id })))).toEqual([]);
      expect(await find(odd.map((authorId) => ({ id: 1, authorId })))).toEqual([]);
    });

    it('takes text exactly, in a composite key too', async ({ skip }) => {
      if (blog().model && !blog().model.posts.columns.title) skip();
      const keys = blog().posts.map(({ id }) => ({ id, title: id % 2 ? 'a' : 'A' }));
      expect(await find(keys)).toEqual(where(({ id, title }) => title === (id % 2 ? 'a' : 'A')));
    });

    it.each([false, true])('takes 10,000 composite keys (lock: %s)', async (lock) => {
      const keys = Array.from({ length: 10_000 }, (_, at) => ({ id: at >> 2, authorId: at % 4 }));
      expect(await find(keys, { lock })).toEqual(
        where(({ authorId }) => [1, 2, 3].includes(authorId)),
      );
    });

    it("locks in the primary key's order", async () => {
      const rows = await blog().source.find([{ id: 9 }, { id: 2 }, { id: 5 }], {}, { lock: true });
      expect(rows.map(({ id }) => id)).toEqual([2, 5, 9]);
    });

    it('refuses a property that is no column, and keys that differ in their properties', async () => {
      await expect(find([{ id: 1, slug: 'a' }])).rejects.toThrow('has no column "slug"');
      await expect(find([{ id: 1 }, { id: 1, score: 1 }])).rejects.toThrow('different properties');
      await expect(find([{}])).rejects.toThrow('a key needs a property');
    });

    it('cannot transact while it is tied to one connection', () => {
      expect(blog().source.cannotTransact).toMatch(/function of the context/);
    });
  });
}
