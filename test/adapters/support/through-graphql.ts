import { beforeAll, describe, expect, it } from 'vitest';
import { expectInvariant } from './invariant.js';
import { AUTHORS, blogApi, caslAbility } from './requests.js';

const inTeam = (post) => post.author?.teamId === 1;
const team = ({ can }) => void can('manage', 'Post', { author: { teamId: 1 } });

/** The requests that every adapter must answer alike. */
export function testThroughGraphQL(blog, { statementsForPages = 2 } = {}) {
  let ask;
  let posts;
  const where = (test) => posts.filter(test).map(({ id }) => ({ id }));
  beforeAll(() => {
    ask = blogApi(blog());
    posts = blog().posts;
    expect(where(inTeam).length).toBeGreaterThan(5);
    expect(where(inTeam).length).toBeLessThan(30);
  });

  it('gives the same posts from a query as from fetched rows, for random abilities', async () => {
    const select = async (ability) => {
      const { data, errors } = await ask(ability, '{ all { id } fetched { id } }');
      expect(errors).toBeUndefined();
      expect(data.fetched).toEqual(data.all);
      return data.all;
    };
    await expectInvariant({ ...blog(), select }, { seed: 5, runs: 50 });
  });

  describe('a returned query', () => {
    it("gets its field's rules beside its type's, before its limit", async () => {
      const rules = ({ can }) => {
        can('read', 'Post', { id: { $gt: 10 } });
        can('update', 'Post', { author: { teamId: 1 } });
      };
      const { data, queries } = await ask(rules, '{ editable { id } }');
      expect(data.editable).toEqual(where((post) => post.id > 10 && inTeam(post)).slice(0, 5));
      expect(queries).toHaveLength(1);
    });

    it('vouches for no record below its rows, nor for its rows under another action', async () => {
      const rules = ({ can }) => {
        can('read', 'Post', { author: { teamId: 1 } });
        can('update', 'Post', { id: { $gt: 20 } });
      };
      const { data } = await ask(rules, '{ all { id next { id } editable { id } } }');
      expect(data.all).toEqual(
        where(inTeam).map(({ id }) => ({
          id,
          next: where((post) => post.id === id + 1 && inTeam(post))[0] ?? null,
          editable: id > 20 ? { id } : null,
        })),
      );
    });

    it('is completed where an attribute rule reads a column that it left out', async () => {
      const hiding = (score) => (builder) => {
        builder.can('read', 'Post');
        builder.cannot('read', 'Post', 'id', { score });
      };
      const denied = await ask(hiding(7), '{ idsOnly { id } }');
      expect([denied.data, denied.errors]).toEqual([{ idsOnly: null }, ['FORBIDDEN']]);
      const { data, queries } = await ask(hiding(8), '{ idsOnly { id } }');
      expect(data).toEqual({ idsOnly: where(() => true) });
      expect(queries).toHaveLength(2);
    });

    it('gets the rules before its limit, and its rows are not asked about again', async () => {
      const { data, errors, queries } = await ask(team, '{ firstFive { id } }');
      expect({ data, errors }).toEqual({ data: { firstFive: where(inTeam).slice(0, 5) } });
      expect(queries).toHaveLength(1);
    });

    it('keeps its own "or" apart from the rules', async () => {
      const { data } = await ask(team, '{ either { id } }');
      expect(data.either).toEqual(where((post) => inTeam(post) && (post.id < 20 || post.id > 30)));
    });

    it('need not select the columns that the rules read', async () => {
      const { data } = await ask(team, '{ idsOnly { id } }');
      expect(data.idsOnly).toEqual(where(inTeam));
    });

    it('gives nothing with no rules', async () => {
      expect((await ask(() => {}, '{ all { id } }')).data).toEqual({ all: [] });
    });

    it('obeys attribute rules, with one more query for a relation', async () => {
      const rules = ({ can, cannot }) => {
        can('read', 'Post', { score: { $gte: 1 } });
        cannot('read', 'Post', 'title', { author: { teamId: 1 } });
      };
      const { data, queries } = await ask(rules, '{ all { id title } }');
      expect(data.all).toEqual(
        posts
          .filter(({ score }) => score >= 1)
          .map((post) => ({ id: post.id, title: inTeam(post) ? null : post.title })),
      );
      expect(queries).toHaveLength(2);
    });

    it('is run unscoped for a public type', async () => {
      const { data } = await ask(() => {}, '{ teasers { id } }');
      expect(data.teasers).toEqual(where(({ id }) => id <= 5));
    });

    it('keeps positions with scope: false', async () => {
      const { data } = await ask(
        ({ can }) => void can('read', 'Post', { id: [2, 4] }),
        '{ positions { id } }',
      );
      expect(data.positions).toEqual([null, { id: 2 }, null, { id: 4 }, null]);
    });

    it('gives one object, or null for a denied or missing one', async () => {
      const [{ id }] = where(inTeam);
      const [denied] = where((post) => !inTeam(post));
      const document = `{ a: one(id: ${id}) { id } b: one(id: ${denied.id}) { id } c: one(id: 999) { id } }`;
      const { data, errors } = await ask(team, document);
      expect({ data, errors }).toEqual({ data: { a: { id }, b: null, c: null } });
    });
  });

  describe('a connection', () => {
    const pageOf = 'edges { node { id } } pageInfo { hasNextPage endCursor }';
    const nodes = ({ edges }) => edges.map(({ node }) => node);

    it('has full pages that repeat and skip nothing, in an order with ties', async () => {
      const seen = [];
      for (let after = null, more = true; more;) {
        const { data, queries } = await ask(
          team,
          `{ feed(first: 3, after: ${JSON.stringify(after)}) { ${pageOf} } }`,
        );
        ({ hasNextPage: more, endCursor: after } = data.feed.pageInfo);
        if (more) expect(data.feed.edges).toHaveLength(3);
        expect(queries).toEqual([expect.stringMatching(/order by .*status.*, .*id/i)]);
        seen.push(...nodes(data.feed));
      }
      expect(seen.sort((left, right) => left.id - right.id)).toEqual(where(inTeam));
    });

    it('counts permitted rows in the database, only when asked', async () => {
      const { data, queries } = await ask(
        team,
        '{ feed(first: 2) { totalCount again: totalCount } }',
      );
      expect(data.feed).toEqual({ totalCount: where(inTeam).length, again: where(inTeam).length });
      expect(queries.filter((sql) => /count\(/i.test(sql))).toHaveLength(1);
    });

    it('pages from the end', async () => {
      const all = await ask(team, `{ feed { ${pageOf} } }`);
      const last = await ask(team, `{ feed(last: 2) { ${pageOf} } }`);
      expect(nodes(last.data.feed)).toEqual(nodes(all.data.feed).slice(-2));
    });

    it("stays within the query's own offset and limit", async () => {
      const { data } = await ask(team, `{ middle(first: 3) { totalCount ${pageOf} } }`);
      expect(nodes(data.middle)).toEqual(where(inTeam).slice(1, 4));
      expect(data.middle.totalCount).toBe(4);
      const rest = await ask(
        team,
        `{ middle(first: 3, after: "${data.middle.pageInfo.endCursor}") { ${pageOf} } }`,
      );
      expect(nodes(rest.data.middle)).toEqual(where(inTeam).slice(4, 5));
      expect(rest.data.middle.pageInfo.hasNextPage).toBe(false);
    });
  });

  describe('a record that does not carry a relation', () => {
    it('is checked with one query for each relation, whatever the number of rows', async () => {
      const rules = ({ can, cannot }) => {
        can('read', 'Post', { author: { teamId: 1 } });
        cannot('read', 'Post', { tags: { weight: 2 } });
      };
      const { data, queries } = await ask(rules, '{ fetched { id } }');
      expect(data.fetched).toEqual(
        where((post) => inTeam(post) && !post.tags.some(({ weight }) => weight === 2)),
      );
      expect(queries).toHaveLength(2);
    });

    it('is checked when it is returned alone, in one query for all such fields', async () => {
      const fields = posts.map(({ id }) => `p${id}: fetchedOne(id: ${id}) { id }`);
      const { data, errors, queries } = await ask(team, `{ ${fields.join(' ')} }`);
      expect(errors).toBeUndefined();
      expect(Object.values(data)).toEqual(
        posts.map((post) => (inTeam(post) ? { id: post.id } : null)),
      );
      expect(queries).toHaveLength(1);
    });

    it('is checked in one query for all the lists of a level', async () => {
      const { data, queries } = await ask(team, '{ fetched { alone { id } } }');
      expect(data.fetched).toEqual(where(inTeam).map((post) => ({ alone: [post] })));
      expect(queries).toHaveLength(2);
    });

    it('is checked once, before an array is paged and counted', async () => {
      const document = '{ fetchedFeed(first: 3) { totalCount edges { node { id } } } }';
      const { data, queries } = await ask(team, document);
      expect(data.fetchedFeed).toEqual({
        totalCount: where(inTeam).length,
        edges: where(inTeam)
          .slice(0, 3)
          .map((node) => ({ node })),
      });
      expect(queries).toHaveLength(1);
    });

    it('is checked when it is loaded', async () => {
      const rules = ({ can }) => {
        can('read', 'Post');
        can('destroy', 'Post', { author: { teamId: 1 } });
      };
      const destroy = async (id) => {
        const { data, errors } = await ask(rules, `mutation { destroy(id: "${id}") }`);
        return data.destroy ?? errors;
      };
      const [{ id }] = where(inTeam);
      expect(await destroy(id)).toBe(id);
      expect(await destroy(where((post) => !inTeam(post))[0].id)).toEqual(['FORBIDDEN']);
      expect(await destroy(999)).toEqual(['NOT_FOUND']);
      expect(await destroy('abc')).toEqual(['NOT_FOUND']);
      expect(await destroy(`${id}abc`)).toEqual(['NOT_FOUND']);
    });

    it('is checked by its new keys when it is built', async () => {
      const own = posts.find(inTeam);
      const other = posts.find((post) => post.author && !inTeam(post));
      const errorsOf = async (field) => (await ask(team, `mutation { ${field} }`)).errors;
      expect(await errorsOf(`create(input: { authorId: ${own.authorId} })`)).toBeUndefined();
      expect(await errorsOf(`create(input: { authorId: ${other.authorId} })`)).toEqual([
        'FORBIDDEN',
      ]);
      expect(await errorsOf('create(input: { title: "x" })')).toEqual(['FORBIDDEN']);
      expect(await errorsOf(`update(id: ${own.id}, input: { title: "x" })`)).toBeUndefined();
      expect(
        await errorsOf(`update(id: ${own.id}, input: { authorId: ${other.authorId} })`),
      ).toEqual(['FORBIDDEN']);
    });
  });

  describe('a relation that resolveRelation resolves', () => {
    const rules = ({ can }) => void can('read', 'Post', { id: { $gt: 5 } });
    const lists = () =>
      AUTHORS.map((id) => where((post) => id && post.authorId === Number(id) && post.id > 5));

    it("gives every parent's permitted rows in one statement", async () => {
      const { data, errors, queries } = await ask(rules, '{ authors { posts { id } } }');
      expect({ data, errors }).toEqual({ data: { authors: lists().map((posts) => ({ posts })) } });
      expect(queries).toHaveLength(1);
      const denied = await ask(() => {}, '{ authors { posts { id } } }');
      expect(denied.data.authors).toEqual(AUTHORS.map(() => ({ posts: [] })));
    });

    it.each([
      ['first', (list) => list.slice(0, 2)],
      ['last', (list) => list.slice(-2)],
    ])('gives each a page and a count together: %s', async (end, cut) => {
      const document = `{ authors { feed(${end}: 2) { totalCount edges { node { id } } } } }`;
      const { data, errors, queries } = await ask(rules, document);
      expect(errors).toBeUndefined();
      expect(data.authors).toEqual(
        lists().map((list) => ({
          feed: { totalCount: list.length, edges: cut(list).map((node) => ({ node })) },
        })),
      );
      expect(queries.length).toBeLessThanOrEqual(statementsForPages);
    });

    it('gives each its first permitted row', async () => {
      const { data } = await ask(rules, '{ authors { first { id } } }');
      expect(data.authors).toEqual(lists().map(([first = null]) => ({ first })));
    });
  });

  it('completes records that have only their key in one query, and denies one with no row', async () => {
    const rules = ({ can, cannot }) => {
      can('read', 'Post');
      cannot('read', 'Post', { score: 7 });
    };
    const { data, errors, queries } = await ask(rules, '{ stubs { id } }');
    expect({ data, errors }).toEqual({ data: { stubs: where(({ score }) => score !== 7) } });
    expect(queries).toHaveLength(1);
  });

  describe('a predicate', () => {
    const rules = ({ can, cannot }) => {
      can('read', 'Post', { author: { teamId: 1 } });
      cannot('read', 'Post', async ({ id }) => id % 2 === 0);
    };
    const permitted = (post) => inTeam(post) && post.id % 2 === 1;

    it('is finished in memory, before paging and counting', async () => {
      const { data } = await ask(rules, '{ all { id } feed(first: 1) { totalCount } }');
      expect(data).toEqual({
        all: where(permitted),
        feed: { totalCount: where(permitted).length },
      });
    });

    it('adds its rows to those of a rule with conditions', async () => {
      const either = ({ can }) => {
        can('read', 'Post', { author: { teamId: 1 } });
        can('read', 'Post', ({ id }) => id > 35);
      };
      const { data } = await ask(either, '{ all { id } }');
      expect(data.all).toEqual(where((post) => inTeam(post) || post.id > 35));
    });

    it('judges the row of a query for one object', async () => {
      const [{ id }] = where(permitted);
      const [denied] = where((post) => inTeam(post) && !permitted(post));
      const { data } = await ask(
        rules,
        `{ a: one(id: ${id}) { id } b: one(id: ${denied.id}) { id } }`,
      );
      expect(data).toEqual({ a: { id }, b: null });
    });

    it.each(['firstFive', 'idsOnly'])(
      'is refused where memory would answer wrongly: %s',
      async (field) => {
        const { data, errors, queries } = await ask(rules, `{ ${field} { id } }`);
        expect(data).toEqual({ [field]: null });
        expect(errors).toEqual([
          expect.stringContaining('rule 2 (cannot read Post) cannot become SQL'),
        ]);
        expect(queries).toEqual([]);
      },
    );
  });

  describe('another kind of ability', () => {
    it('scopes in the database when it is CASL', async () => {
      const ability = caslAbility(({ can, cannot }) => {
        can('read', 'Post', { score: { $gte: 1 } });
        cannot('read', 'Post', { authorId: { $in: [1, 2] } });
      });
      const permitted = where(
        ({ score, authorId }) => score >= 1 && authorId !== 1 && authorId !== 2,
      );
      expect((await ask(ability, '{ firstFive { id } }')).data.firstFive).toEqual(
        permitted.slice(0, 5),
      );
      const filtered = (await blog().select(ability)).map(({ id }) => ({ id }));
      expect(filtered.sort((left, right) => left.id - right.id)).toEqual(permitted);
    });

    it('judges each row when it has only can()', async () => {
      const ability = { can: (_action, _subject, post) => post?.id > 37 };
      expect((await ask(ability, '{ all { id } }')).data.all).toEqual(where(({ id }) => id > 37));
      await expect(blog().select(ability)).rejects.toThrow('only JavaScript can answer it');
    });
  });

  it('reports a rule on an unknown column, and gives no rows', async () => {
    const rules = ({ can, cannot }) => {
      can('read', 'Post');
      cannot('read', 'Post', { lockd: true });
    };
    const { data, errors } = await ask(rules, '{ all { id } }');
    expect(data).toEqual({ all: null });
    expect(errors).toEqual([expect.stringMatching(/"lockd" for rule 2 \(cannot read Post\)/)]);
  });

  it('binds values', async () => {
    const rules = ({ can }) =>
      void can('read', 'Post', { title: ["it's", "x' or 'secret' = 'secret"] });
    const { data, queries } = await ask(rules, '{ all { id } }');
    expect(data.all).toEqual(where(({ title }) => title === "it's"));
    expect(queries.join()).not.toContain('secret');
  });
}
