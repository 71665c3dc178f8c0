import { scopable, typeormSource } from 'graphql-cancan/typeorm';
import { LessThan, MoreThan } from 'typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { abilityFrom } from '../../adapters/support/abilities.js';
import { testFind } from '../../adapters/support/find.js';
import { ids, testInvariant } from '../../adapters/support/invariant.js';
import { testLargeRules } from '../../adapters/support/large-rules.js';
import { expectExampleToWork, runExample } from '../../adapters/support/manual.js';
import { testParentKeys } from '../../adapters/support/parent-keys.js';
import { testPerParent } from '../../adapters/support/per-parent.js';
import { testThroughGraphQL } from '../../adapters/support/through-graphql.js';
import { testTransactions } from '../../adapters/support/transactions.js';
import { openTypeormBlog } from './blog.js';
import { engines } from './open.js';

describe.each(engines)('TypeORM on $name', (engine) => {
  let blog;
  beforeAll(async () => {
    blog = await openTypeormBlog(engine);
  });
  afterAll(() => blog.close());

  testInvariant(() => blog);
  testLargeRules(engine, () => blog);
  testParentKeys(() => ({
    Post: blog.source,
    Person: typeormSource(blog.dataSource, { entity: 'Person' }),
  }));
  testFind(() => {
    // TypeORM locks only in a transaction.
    const source = typeormSource((manager) => manager, { entity: 'Post' });
    const find = (keys, _context, options) =>
      blog.dataSource.transaction((manager) => source.find(keys, manager, options));
    return { ...blog, source: { ...blog.source, find } };
  });
  testPerParent(() => blog);

  it("runs the manual's examples", async () => {
    const { dataSource, source, posts } = blog;
    await expectExampleToWork('TypeORM', { dataSource }, posts);

    const ability = abilityFrom([{ effect: 'can', conditions: { id: { $gt: 20 } } }]);
    const supplies = { dataSource, source, ability };
    const { found } = await runExample('The plain filter', supplies, 'typeorm');
    expect(found).not.toEqual([]);
    expect(ids(found)).toEqual(
      ids(posts.filter(({ id, score }) => id > 20 && [1, 7].includes(score))),
    );
  });

  describe('a query builder', () => testThroughGraphQL(() => blog));

  describe('the options of find', () =>
    testThroughGraphQL(() => {
      const byId = (options) => scopable(blog.repository, { order: { id: 'ASC' }, ...options });
      const find = {
        all: () => byId(),
        firstFive: () => byId({ take: 5 }),
        middle: () => byId({ skip: 1, take: 4 }),
        either: () => byId({ where: [{ id: LessThan(20) }, { id: MoreThan(30) }] }),
        idsOnly: () => byId({ select: { id: true } }),
        one: (id) => byId({ where: { id } }),
        byStatus: () => byId({ order: { status: 'ASC' } }),
      };
      return { ...blog, find };
    }));

  testTransactions(engine, () => ({
    db: blog.dataSource.manager,
    source: typeormSource((context) => context.db, { entity: 'Post' }),
    transaction: (context, run) => blog.dataSource.transaction((db) => run({ ...context, db })),
    insert: (db, values) => db.save('Post', values),
    update: (db, id, values) => db.update('Post', id, values),
    clear: (db) => db.query('delete from posts'),
    rows: (db) => db.find('Post'),
    query: (db, id) => db.createQueryBuilder('Post', 'post').where({ id }),
    raw: (db, text) => db.query(text),
  }));
});
