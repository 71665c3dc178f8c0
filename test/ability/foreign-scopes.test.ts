// Another library's ability over a database: a scope only narrows, and its own word on a row is final.
import { Ability, createMongoAbility, subject } from '@casl/ability';
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { engines } from '../support/databases.js';
import { guarded, only, run } from '../support/graphql.js';

const { db, client, close } = await engines.find(({ name }) => name === 'SQLite').open();
afterAll(close);
client.exec(`create table posts (id integer primary key, score integer, title text);
  insert into posts values (1, -2, 'a'), (2, 0, 'b'), (3, 2, 'c'), (4, null, null)`);

const all = () => db.selectFrom('posts').selectAll().orderBy('id');
const rows = await all().execute();
const source = kyselySource(db, { table: 'posts' });
const schema = guarded(
  'type Post @canCan(action: "read") { id: Int } type Query { posts: [Post], limited: [Post], first: Post }',
  { Query: { posts: all, limited: () => all().limit(9), first: all } },
  { sources: { Post: source } },
);

const listed = (field, ids) => ({ data: { [field]: ids.map((id) => ({ id })) } });
const notSql = (rule) => ({
  data: { limited: null },
  errors: [
    {
      message:
        `Cannot scope the query of Query.limited: ${rule} cannot become SQL, and the query has a limit or an offset, ` +
        'so its rows cannot be filtered afterwards. Write the rule with conditions, or remove that.',
      path: ['limited'],
    },
  ],
});
const selectedBy = async (ability) =>
  (
    await all()
      .where(await source.accessibleBy(ability, 'read', 'Post'))
      .execute()
  ).map(({ id }) => id);
const permittedBy = (ability) =>
  rows.filter((row) => ability.can('read', subject('Post', { ...row }))).map(({ id }) => id);

describe('CASL', () => {
  const read = { action: 'read', subject: 'Post' };
  const canAndCannot = (conditions) => [
    createMongoAbility([{ ...read, conditions }]),
    createMongoAbility([read, { ...read, conditions, inverted: true }]),
  ];

  it.each([
    { score: 2 },
    { score: null },
    { title: 'b' },
    { score: { $ne: 2 } },
    { score: { $ne: null } },
    { score: { $in: [0, null] } },
    { title: { $nin: ['a', 'b'] } },
    { score: { $gte: 0 }, title: { $ne: 'c' } },
    ...['$lt', '$lte', '$gt', '$gte'].flatMap((operator) =>
      [-2, 0, 2].map((value) => ({ score: { [operator]: value } })),
    ),
  ])('%j becomes SQL that selects exactly what CASL permits', async (conditions) => {
    for (const ability of canAndCannot(conditions)) {
      expect(await selectedBy(ability)).toEqual(permittedBy(ability));
      expect(await run(schema, ability, '{ limited { id } }')).toEqual(
        listed('limited', permittedBy(ability)),
      );
    }
  });

  it.each([
    { title: { $regex: '[ab]' } },
    { title: { $gt: 'a' } },
    { title: ['a'] },
    { title: { $in: ['a', ['b']] } },
    { title: { $all: ['a'] } },
    { title: { nested: 1 } },
    { 'title.length': 1 },
    { score: { $exists: true } },
    { score: { $size: 1 } },
    { score: 0, title: { $regex: 'b' } },
  ])('%j filters the rows afterwards, or refuses a limit', async (conditions) => {
    const abilities = canAndCannot(conditions);
    for (const ability of abilities) {
      expect(await run(schema, ability, '{ posts { id } }')).toEqual(
        listed('posts', permittedBy(ability)),
      );
    }
    expect(await run(schema, abilities[0], '{ limited { id } }')).toEqual(
      notSql('rule 1 (can read Post)'),
    );
    expect(await run(schema, abilities[1], '{ limited { id } }')).toEqual(
      notSql('rule 2 (cannot read Post)'),
    );
  });

  describe("with a matcher of the user's own, which gives a syntax tree", () => {
    const is = (id) => ({ operator: 'eq', field: 'id', value: id });
    const withTree = (ast) =>
      new Ability([{ ...read, conditions: {} }], {
        conditionsMatcher: () => Object.assign(() => true, { ast }),
      });

    it.each([
      ['or', [1, 3]],
      ['OR', [1, 3]],
      ['and', []],
      ['AND', []],
    ])('%s becomes SQL', async (operator, ids) => {
      expect(await selectedBy(withTree({ operator, value: [is(1), is(3)] }))).toEqual(ids);
    });

    it.each([undefined, { operator: 'nor', value: [is(1)] }, { operator: 'where', value: 'true' }])(
      '%j does not',
      async (ast) => {
        expect(await run(schema, withTree(ast), '{ limited { id } }')).toEqual(
          notSql('rule 1 (can read Post)'),
        );
      },
    );
  });

  it('has the last word on a row that SQL selected', async () => {
    const [ability] = canAndCannot({ score: '2' });
    expect(await selectedBy(ability)).toEqual([3]);
    expect(await run(schema, ability, '{ posts { id } first { id } }')).toEqual({
      data: { posts: [], first: null },
    });
  });
});

describe('a custom ability', () => {
  const can = (_, __, record) => record?.id > 2;

  it('filters the rows afterwards, or refuses a limit', async () => {
    expect(await run(schema, { can }, '{ posts { id } first { id } }')).toEqual({
      data: { posts: [{ id: 3 }, { id: 4 }], first: { id: 3 } },
    });
    expect(await run(schema, { can }, '{ limited { id } }')).toEqual(
      notSql(`the ability's can("read", "Post")`),
    );
  });

  it('needs no scope if it permits every record', async () => {
    expect(await run(schema, { can: () => true }, '{ limited { id } }')).toEqual(
      listed('limited', [1, 2, 3, 4]),
    );
  });

  it('may offer a scope, whose rows it is still asked about', async () => {
    const accessibleBy = vi.fn(async (...question) =>
      only('read', 'Post', { id: [2, 3] }).accessibleBy(...question),
    );
    expect(await run(schema, { can, accessibleBy }, '{ limited { id } }')).toEqual(
      listed('limited', [3]),
    );
    expect(accessibleBy.mock.calls).toStrictEqual([['read', 'Post']]);
  });
});
