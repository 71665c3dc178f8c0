import { describe, expect, it } from 'vitest';
import { abilityFrom } from './abilities.js';

const ability = abilityFrom([
  { effect: 'can', conditions: {} },
  { effect: 'cannot', conditions: { tags: { weight: 2 } } },
]);
const AUTHORS = [3, 1, '2', 3, 99, 1000, 'abc', 4n];
const links = AUTHORS.map((authorId) => ({ authorId }));
const idsIn = (lists) => lists.map((rows) => rows.map(({ id }) => id));

/**
 * One query for many parents. `blog()` gives `source`, `posts`, `queries` and `find`.
 * `statements` is how many one answer may take.
 */
export function testPerParent(blog, { statements = 1 } = {}) {
  const scoped = (name) =>
    blog().source.query(blog().find[name]()).where(ability.accessibleBy('read', 'Post'));
  const forAuthors = async (name) => (await scoped(name)).perParent(['authorId'], links);
  const permitted = () => blog().posts.filter((post) => ability.can('read', 'Post', post));
  const expected = (cut = (rows) => rows, posts = permitted()) =>
    idsIn(
      AUTHORS.map((id, at) =>
        cut(
          posts.filter(({ authorId }) => String(authorId) === String(id)),
          at,
        ),
      ),
    );

  describe('a query for many parents', () => {
    it('gives each its permitted rows and their count, as the query alone gives them', async () => {
      const query = await forAuthors('all');
      const lists = await query.rows();
      expect(idsIn(lists)).toEqual(expected());
      expect(await query.counts()).toEqual(expected().map(({ length }) => length));
      const alone = await (await scoped('all')).rows();
      expect(lists[0].length).toBeGreaterThan(1);
      expect(lists[0]).toStrictEqual(alone.filter(({ authorId }) => authorId === 3));
    });

    it('gives each its own window, and leaves nothing else on the rows', async () => {
      const windows = AUTHORS.map((_, at) => ({ offset: at % 2, limit: at === 1 ? 0 : 2 }));
      const lists = await (await forAuthors('all')).rows(windows);
      expect(idsIn(lists)).toEqual(
        expected((rows, at) => rows.slice(windows[at].offset).slice(0, windows[at].limit)),
      );
      const alone = await (await scoped('all')).rows();
      expect(lists[0][0]).toStrictEqual(alone.find(({ id }) => id === lists[0][0].id));
    });

    it("applies the query's own offset and limit to each", async () => {
      const query = await forAuthors('middle');
      const own = expected((rows) => rows.slice(1, 5));
      expect(idsIn(await query.rows())).toEqual(own);
      expect(await query.counts()).toEqual(own.map(({ length }) => length));
      const windows = AUTHORS.map(() => ({ offset: 1, limit: 9 }));
      expect(idsIn(await query.rows(windows))).toEqual(own.map((each) => each.slice(1)));
    });

    it('keeps its order, with ties broken by the primary key', async () => {
      const window = { offset: 0, limit: 100 };
      const ordered = await (await scoped('byStatus')).rows(window);
      const lists = await (await forAuthors('byStatus')).rows(AUTHORS.map(() => window));
      expect(idsIn(lists)).toEqual(expected(undefined, ordered));
    });

    it('keeps its own "or" apart from the keys, with no rules too', async () => {
      const { source, find, posts } = blog();
      const either = posts.filter(({ id }) => id < 20 || id > 30);
      const lists = await source.query(find.either()).perParent(['authorId'], links).rows();
      expect(idsIn(lists)).toEqual(expected(undefined, either));
    });

    it('need not select the key', async () => {
      const lists = await (await forAuthors('idsOnly')).rows();
      expect(idsIn(lists)).toEqual(expected());
      expect(Object.keys(lists[0][0])).toEqual(['id']);
    });

    it('follows a composite key', async () => {
      const keys = permitted().filter(({ authorId, score }) => authorId && score !== null);
      const lists = await (await scoped('all')).perParent(['authorId', 'score'], keys).rows();
      expect(idsIn(lists)).toEqual(
        idsIn(
          keys.map((key) =>
            keys.filter(({ authorId, score }) => authorId === key.authorId && score === key.score),
          ),
        ),
      );
    });

    it('takes as many statements for 500 parents as for one', async () => {
      const many = Array.from({ length: 500 }, (_, authorId) => ({ authorId }));
      const query = (await scoped('all')).perParent(['authorId'], many);
      const { queries } = blog();
      for (const answer of [
        () => query.rows(),
        () => query.rows(many.map(() => ({ offset: 0, limit: 2 }))),
        () => query.counts(),
      ]) {
        queries.length = 0;
        expect(await answer()).toHaveLength(500);
        expect(queries.length).toBeLessThanOrEqual(statements);
      }
    });

    it('refuses a key that is no column', async () => {
      const query = await scoped('all');
      await expect(async () => query.perParent(['slug'], [{ slug: 1 }]).rows()).rejects.toThrow(
        'has no column "slug"',
      );
    });
  });
}
