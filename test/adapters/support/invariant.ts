import { inspect } from 'node:util';
import { defineAbility } from 'graphql-cancan/ability';
import { expect, it } from 'vitest';
import { abilityFrom, BLOG, randomRules } from './abilities.js';
import { HARD_CASES } from './hard-cases.js';
import { seeded } from './random.js';

export const ids = (rows) => rows.map(({ id }) => id).sort((left, right) => left - right);
const show = (value) => inspect(value, { depth: null, breakLength: Infinity });

/**
 * The tests that every adapter must pass on every engine. `blog()` gives:
 * `source`; `posts`, with relations attached; `select(ability)`, which uses the plain filter;
 * `everyPost()`, an unexecuted query; and `model`, if the library cannot express all of `BLOG`.
 */
export function testInvariant(blog) {
  it('selects exactly what can() permits, for 1,000 random abilities', async () => {
    await expectInvariant(blog(), { seed: 2024, runs: 1000 });
  });

  it.each(HARD_CASES)('selects each permitted row once: %s', async (_name, define, isPermitted) => {
    const { posts, select } = blog();
    const ability = defineAbility((builder) => void define(builder));
    const expected = ids(posts.filter(isPermitted));
    expect(ids(posts.filter((post) => ability.can('read', 'Post', post)))).toEqual(expected);
    expect(ids(await select(ability))).toEqual(expected);
  });

  it('scopes, counts and pages a query to the same rows', async () => {
    const { posts, source, everyPost, model = BLOG } = blog();
    const random = seeded(7);
    for (let run = 0; run < 60; run++) {
      const rules = randomRules(random, model);
      const ability = abilityFrom(rules);
      const permitted = ids(posts.filter((post) => ability.can('read', 'Post', post)));
      const query = await source.query(everyPost()).where(ability.accessibleBy('read', 'Post'));
      const page = await query.rows({ offset: 2, limit: 5 });
      expect(
        page.map(({ id }) => id),
        show(rules),
      ).toEqual(permitted.slice(2, 7));
      expect(await query.count(), show(rules)).toBe(permitted.length);
    }
  });

  it('answers a relation from keys alone as can() does from the records', async () => {
    const { posts, source, model = BLOG } = blog();
    const random = seeded(11);
    for (let checked = 0; checked < 100;) {
      const [rule] = randomRules(random, model);
      const [property] = Object.keys(rule?.conditions ?? {});
      if (!model.posts.relations[property]) continue;
      const conditions = { [property]: rule.conditions[property] };
      const ability = abilityFrom([{ effect: 'can', conditions }]);
      const condition = ability.accessibleBy('read', 'Post');
      if (!condition.condition.property) continue;
      const keys = source.relationKeys(property);
      const links = posts.map((post) => Object.fromEntries(keys.map((key) => [key, post[key]])));
      expect(await source.matchRelation(condition, links), show(conditions)).toEqual(
        posts.map((post) => ability.can('read', 'Post', post)),
      );
      checked++;
    }
  });

  it('refuses a value of the wrong kind, or selects no row on which can() throws', async () => {
    const { posts, select } = blog();
    const values = [
      'abc',
      '7',
      '7abc',
      ' 7',
      '1e0',
      'true',
      'a\0',
      '2024-03-01',
      '2024-03-01 00:00:00',
      0,
      7,
      true,
      false,
      new Date('2024-03-01T00:00:00Z'),
      new Date(8.64e15),
    ];
    for (const column of Object.keys(BLOG.posts.columns)) {
      for (const comparison of values.flatMap((value) => [{ $eq: value }, { $gt: value }])) {
        await expectAgreement(posts, select, { [column]: comparison });
      }
    }
  });

  it('finds the texts that begin with exactly a prefix', async () => {
    const { posts, select, model } = blog();
    const prefixes = ['', 'a', 'A', 'a ', 'á', '%', '_', '!', '\\', '*', '[a]', "it'", '😀'];
    const cases = [
      ...prefixes.map(($startsWith) => ({ title: { $startsWith } })),
      ...['a0', 'A0', 'x'].map(($startsWith) => ({ token: { $startsWith } })),
      ...['li', 'LI', '1'].map(($startsWith) => ({ status: { $startsWith } })),
      { tags: { name: { $startsWith: 'a' } } },
      { author: { name: { $not: { $startsWith: 'a' } } } },
    ];
    for (const conditions of cases) {
      await expectAgreement(posts, select, conditions, { mayRefuse: model !== undefined });
    }
  });

  it('loads by keys, and finds nothing for a key that the column cannot hold', async () => {
    const { posts, source } = blog();
    const load = async (by, keys) => ids(await source.load(keys, {}, { by, args: {} }));
    const odd = ['abc', '3abc', '', '1e0', 1.5, '99999999999999999999999', 'a\0', {}];
    expect(await load('id', ['1', 2, 2n, 999, ...odd])).toEqual([1, 2]);
    expect(await load('id', odd)).toEqual([]);
    expect(await load('id', [])).toEqual([]);
    const { token } = posts.find((post) => post.token);
    expect(await load('token', [token, ...odd])).toEqual(
      ids(posts.filter((post) => post.token === token)),
    );
    await expect(load('slug', ['a'])).rejects.toThrow(
      /Cannot load by "slug": .* has no column "slug"/,
    );
  });

  it('loads by 10,000 keys', async () => {
    const { posts, source } = blog();
    const keys = Array.from({ length: 10_000 }, (_, at) => String(10_000 - at));
    const load = async (by) => ids(await source.load(keys, {}, { by, args: {} }));
    expect(await load('id')).toEqual(ids(posts));
    expect(await load('authorId')).toEqual(ids(posts.filter(({ authorId }) => authorId)));
  });

  it('refuses a link that the database might store as another key', async () => {
    const { source } = blog();
    const ability = abilityFrom([{ effect: 'can', conditions: { author: { teamId: 1 } } }]);
    for (const authorId of [' 1', '1abc', 1.2, true, undefined, 2 ** 53]) {
      await expect(
        source.matchRelation(ability.accessibleBy('read', 'Post'), [{ authorId }]),
      ).rejects.toThrow(
        /Cannot check "author" for rule 1 \(can read Post\): the record's "authorId"/,
      );
    }
  });

  it.each([
    [{ autorId: 1 }, /"autorId" for rule 1 \(can read Post\): .* has no column "autorId"/],
    [{ ID: 1 }, /has no column "ID"/],
    [{ constructor: null }, /has no column "constructor"/],
    [{ 'id" or 1=1 --': 1 }, /has no column "id" or 1=1 --"/],
    [{ score: { in: [1] } }, /no relation "score" .* use an operator such as \$in/],
    [{ editor: { id: 1 } }, /"editor" for rule 1 \(can read Post\): .* no relation "editor"/],
    // A column of the outer table must not answer for the related one.
    [{ author: { title: 'a' } }, /"author.title" for rule 1 .* has no column "title"/],
    [{ author: 1 }, /"author" for rule 1 \(can read Post\): it is a relation/],
    [
      { score: 'abc' },
      /"score" for rule 1 .*holds numbers, which cannot be compared with a string/,
    ],
    [{ title: { $lt: 'b' } }, /"title" for rule 1 .*holds text, which cannot be ordered/],
    [{ score: { $startsWith: '1' } }, /"score" for rule 1 .*\$startsWith needs text/],
    [{ title: { $startsWith: '\ud83d' } }, /"title" for rule 1 .*cannot be searched for/],
    [{ title: { $has: 'a' } }, /"title" for rule 1 .*which \$has cannot search/],
    [{ tags: { $has: 1 } }, /"tags" for rule 1 .*it is a relation/],
    [() => true, /for rule 1 \(can read Post\): only JavaScript can answer it/],
  ])('names the rule that it cannot express: %o', async (conditions, message) => {
    await expect(blog().select(abilityFrom([{ effect: 'can', conditions }]))).rejects.toThrow(
      message,
    );
  });

  it('answers a relation for 10,000 records', async () => {
    const { posts, source } = blog();
    const ability = abilityFrom([{ effect: 'can', conditions: { tags: { weight: 1 } } }]);
    const links = Array.from({ length: 10_000 }, (_, at) => ({ id: at + 1 }));
    const answers = await source.matchRelation(ability.accessibleBy('read', 'Post'), links);
    expect(ids(links.filter((_, at) => answers[at]))).toEqual(
      ids(posts.filter((post) => ability.can('read', 'Post', post))),
    );
  });
}

/** `select(ability)` gives exactly the posts that `can` permits, for random abilities. */
export async function expectInvariant({ posts, select, model = BLOG }, { seed, runs }) {
  const random = seeded(seed);
  let mixed = 0;
  for (let run = 0; run < runs; run++) {
    const rules = randomRules(random, model);
    const ability = abilityFrom(rules);
    const permitted = ids(posts.filter((post) => ability.can('read', 'Post', post)));
    expect(ids(await select(ability)), show(rules)).toEqual(permitted);
    if (permitted.length > 0 && permitted.length < posts.length) mixed++;
  }
  expect(mixed).toBeGreaterThan(runs * 0.4);
}

/** As a `can` and as a `cannot`: the adapter refuses the rule, or selects what `can` permits. */
export async function expectAgreement(records, select, conditions, { mayRefuse = true } = {}) {
  const asCannot = [
    { effect: 'can', conditions: {} },
    { effect: 'cannot', conditions },
  ];
  for (const rules of [[{ effect: 'can', conditions }], asCannot]) {
    const ability = abilityFrom(rules);
    const permits = (record) => {
      try {
        return ability.can('read', 'Post', record);
      } catch {
        return false;
      }
    };
    const selected = await select(ability).catch((error) => error);
    if (mayRefuse && /^Cannot filter on .* for rule \d/.test(selected.message)) continue;
    if (selected instanceof Error) throw new Error(show(rules), { cause: selected });
    expect(ids(selected), show(rules)).toEqual(ids(records.filter(permits)));
  }
}
