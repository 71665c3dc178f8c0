import { scopable, typeormSource } from 'graphql-cancan/typeorm';
import { Brackets, DataSource, MoreThan } from 'typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { abilityFrom } from '../../adapters/support/abilities.js';
import { ids } from '../../adapters/support/invariant.js';
import { openTypeormBlog } from './blog.js';
import { engines } from './open.js';

const only = (conditions) => abilityFrom([{ effect: 'can', conditions }]);
const ability = only({ $or: [{ author: { teamId: 1 } }, { score: [1, 7] }] });
const scope = ability.accessibleBy('read', 'Post');
const inOrder = (rows) => rows.map(({ id }) => id);

describe.each(engines)('TypeORM queries on $name', (engine) => {
  let blog, source, post, permitted;
  const isPermitted = ({ id }) => permitted.includes(id);
  const scoped = (query, condition = scope) => source.query(query).where(condition);
  const withTags = () => post().leftJoinAndSelect('post.tags', 'tag');
  beforeAll(async () => {
    blog = await openTypeormBlog(engine, { cache: { type: 'database' } });
    ({ source, everyPost: post } = blog);
    permitted = ids(blog.posts.filter((each) => ability.can('read', 'Post', each)));
    expect(permitted.length).toBeGreaterThan(10);
    expect(permitted.length).toBeLessThan(30);
  });
  afterAll(() => blog.close());

  const QUERIES = {
    orWhere: () => post().where('post.id < 9').orWhere('post.id > :id', { id: 30 }),
    'orWhere alone': () => post().orWhere({ id: MoreThan(20) }),
    'a raw or between parentheses': () => post().where('(post.id < 9) or (post.id > 30)'),
    'parentheses across conditions': () => post().where('(post.id < 9').orWhere('post.id > 30)'),
    'a parenthesis in text': () => post().where("post.title <> ':)'"),
    'a list of objects': () => post().where([{ score: 0 }, { authorId: 2 }]),
    brackets: () => post().where(new Brackets((own) => own.where('post.id > 9 or 1 = 0'))),
    'a parameter named like ours': () => post().where('post.id > :cancan0_0', { cancan0_0: 9 }),
    'an empty condition': () => post().andWhere(''),
    'a to-one join': () => post().innerJoinAndSelect('post.author', 'author'),
    'an order by a to-one join': () =>
      post().leftJoin('post.author', 'author').orderBy('author.id', 'DESC'),
    'a to-many join': () => withTags().orderBy('post.score', 'DESC'),
    'an order by a to-many join': () => withTags().orderBy('tag.id', 'DESC'),
    'an order by an expression': () => withTags().orderBy('post.id % 7'),
    'an order by an alias': () => withTags().addSelect('post.id % 7', 'rest').orderBy('rest'),
    'a join that filters': () => post().innerJoin('post.labels', 'label', 'label.id < 4'),
    'some columns and a join': () =>
      withTags().select(['post.id', 'post.title', 'tag.id']).orderBy('post.score'),
    distinct: () => post().distinct().innerJoin('post.tags', 'tag'),
    'a group': () =>
      post()
        .leftJoin('post.tags', 'tag')
        .addSelect('count(tag.id)', 'tags')
        .groupBy('post.id')
        .having('count(tag.id) > 0')
        .orderBy('tags', 'DESC'),
    'a common table': () =>
      post()
        .addCommonTableExpression(
          post().select('post.id', 'id').where('post.id > :least', { least: 5 }),
          'late',
        )
        .where('post.id in (select id from late)'),
  };

  describe.each(Object.entries(QUERIES))('with %s', (_name, query) => {
    const expected = async () =>
      (await query().addOrderBy('post.id').getMany()).filter(isPermitted);
    const summary = (rows) => rows.map(({ id, tags }) => ({ id, tags: tags && ids(tags) }));

    it("gives, counts and pages TypeORM's own entities, less those denied", async () => {
      const rows = await expected();
      expect(rows.length).toBeGreaterThan(1);
      expect(ids(await scoped(query()).rows())).toEqual(ids(rows));
      expect(await scoped(query()).count()).toBe(rows.length);
      for (const window of [
        { offset: 0, limit: 3 },
        { offset: 2, limit: 4 },
        { offset: 1, limit: 0 },
      ]) {
        expect(summary(await scoped(query()).rows(window))).toEqual(
          summary(rows.slice(window.offset).slice(0, window.limit)),
        );
      }
    });

    it('does so for many parents', async () => {
      const rows = await expected();
      const links = [1, 2, 3, 4, 5, 6, 7, 8, 2].map((authorId) => ({ authorId }));
      const authorOf = ({ id }) => blog.posts[id - 1].authorId;
      const lists = links.map(({ authorId }) => rows.filter((row) => authorOf(row) === authorId));
      const each = scoped(query()).perParent(['authorId'], links);
      expect((await each.rows()).map(ids)).toEqual(lists.map(ids));
      expect(await each.counts()).toEqual(lists.map(({ length }) => length));
      const pages = await each.rows(links.map((_, at) => ({ offset: at % 2, limit: 2 })));
      expect(pages.map(summary)).toEqual(
        lists.map((list, at) => summary(list.slice(at % 2).slice(0, 2))),
      );
    });
  });

  it('puts the rules ahead of take and skip over a join, and pages within them', async () => {
    const query = scoped(withTags().orderBy('post.id').skip(1).take(5));
    expect(inOrder(await query.rows())).toEqual(permitted.slice(1, 6));
    expect(await query.count()).toBe(5);
    const page = await query.rows({ offset: 3, limit: 9 });
    expect(inOrder(page)).toEqual(permitted.slice(4, 6));
    expect(page.map(({ tags }) => ids(tags))).toEqual(
      page.map(({ id }) => ids(blog.posts[id - 1].tags)),
    );
  });

  it('lets a limit over a join count joined rows', async () => {
    const limited = () => withTags().orderBy('post.id').limit(9);
    const own = inOrder(await limited().whereInIds(permitted).getMany());
    expect(own.length).toBeLessThan(9);
    expect(inOrder(await scoped(limited()).rows())).toEqual(own);
    expect(await scoped(limited()).count()).toBe(own.length);
    expect(inOrder(await scoped(limited()).rows({ offset: 1, limit: 9 }))).toEqual(own.slice(1));
    expect(() => scoped(limited()).perParent(['authorId'], [])).toThrow('Use take() and skip()');
  });

  it.runIf(engine.dialect === 'postgres')('puts the rules ahead of distinctOn', async () => {
    const query = scoped(post().distinctOn(['post.authorId']).orderBy('post.authorId'));
    const authors = new Set(blog.posts.filter(isPermitted).map(({ authorId }) => authorId));
    const rows = await query.rows({ offset: 0, limit: 99 });
    expect(rows.filter(isPermitted)).toHaveLength(authors.size);
    expect(await query.count()).toBe(authors.size);
    expect(query.isLimited).toBe(true);
    expect(() => query.perParent(['authorId'], [])).toThrow('distinctOn() would span the parents');
  });

  it("leaves the resolver's builder as it was, for the next user", async () => {
    const shared = withTags().where('post.id > :id', { id: 0 }).orderBy('tag.id');
    const before = [shared.getQuery(), shared.getParameters()];
    const query = scoped(shared);
    await Promise.all([query.rows(), query.rows({ offset: 1, limit: 2 }), query.count()]);
    await query.perParent(['authorId'], [{ authorId: 1 }]).rows([{ offset: 0, limit: 1 }]);
    expect([shared.getQuery(), shared.getParameters()]).toEqual(before);
    const other = only({ id: [1, 2] }).accessibleBy('read', 'Post');
    expect(ids(await scoped(shared, other).rows())).toEqual([1, 2]);
  });

  it("serves no one else's rows from the cache", async () => {
    const cached = () => post().select('post.id').cache('posts', 60_000);
    expect(await cached().getMany()).toHaveLength(40);
    expect(ids(await scoped(cached()).rows())).toEqual(permitted);
    const options = { cache: { id: 'posts', milliseconds: 60_000 } };
    expect(ids(await scoped(scopable(blog.repository, options)).rows())).toEqual(permitted);
    expect(await cached().getMany()).toHaveLength(40);
  });

  it('keeps relations that are loaded by query', async () => {
    const options = { relations: { tags: true }, relationLoadStrategy: 'query' };
    const rows = await scoped(scopable(blog.repository, options)).rows({ offset: 0, limit: 6 });
    expect(rows.map(({ tags }) => ids(tags))).toEqual(
      permitted.slice(0, 6).map((id) => ids(blog.posts[id - 1].tags)),
    );
  });

  it.each([
    ['another entity', () => blog.dataSource.createQueryBuilder('Tag', 'tag'), /that entity/],
    [
      'a subquery',
      () => blog.dataSource.createQueryBuilder().from('(select * from posts)', 'post'),
      /does not select from that entity directly/,
    ],
    [
      'a common table that hides a table',
      () => post().addCommonTableExpression('select 1 as id', 'people'),
      /hides the table "people"/,
    ],
    [
      'a condition that would leave its parentheses',
      () => post().where("post.title <> '(') or (1 = 1"),
      /closes a parenthesis/,
    ],
    [
      'something else as a column',
      () => post().addSelect('0', 'post_score'),
      /under the name of the column "score"/,
    ],
  ])('refuses to scope %s', (_name, query, message) => {
    expect(() => scoped(query())).toThrow(message);
  });

  it('refuses a window function for many parents', () => {
    const query = scoped(post().addSelect('count(*) over ()', 'total'));
    expect(() => query.perParent(['authorId'], [])).toThrow('would span the parents');
  });

  describe('the plain filter', () => {
    const filter = (rules, options) => source.accessibleBy(rules, 'read', 'Post', options);

    it('keeps the values of two filters apart, in a subquery too', async () => {
      const inner = post()
        .select('post.id')
        .where(filter(only({ id: { $lt: 9 } })));
      const rows = await post()
        .where(filter(only({ id: { $gt: 3 } })))
        .andWhere(filter(only({ id: { $ne: 5 } })))
        .andWhere(`post.id in (${inner.getQuery()})`, inner.getParameters())
        .getMany();
      expect(ids(rows)).toEqual([4, 6, 7, 8]);
    });

    it('takes the alias of a joined entity, and asks for one', async () => {
      const tags = () =>
        blog.dataSource.createQueryBuilder('Tag', 'tag').innerJoin('tag.post', 'p');
      const rows = await tags()
        .where(filter(ability, { alias: 'p' }))
        .getMany();
      expect(ids(rows)).toEqual(ids(blog.posts.filter(isPermitted).flatMap((each) => each.tags)));
      expect(() => tags().where(filter(ability))).toThrow('Give accessibleBy() the { alias }');
    });

    it('narrows an update and a delete', async () => {
      const undone = blog.dataSource.transaction(async (manager) => {
        const builder = () => manager.createQueryBuilder('Post', 'post');
        await builder().update().set({ title: 'new' }).where(filter(ability)).execute();
        expect(ids(await manager.findBy('Post', { title: 'new' }))).toEqual(permitted);
        await builder().delete().where(filter(ability)).execute();
        expect(await manager.count('Post')).toBe(40 - permitted.length);
        throw new Error('Undo');
      });
      await expect(undone).rejects.toThrow('Undo');
    });

    it("is refused by find's where, which would not apply it", async () => {
      await expect(blog.repository.find({ where: filter(ability) })).rejects.toThrow('not found');
    });
  });

  it('takes a manager, or a data source that is initialized later', async () => {
    const later = new DataSource(blog.dataSource.options);
    const sources = [blog.dataSource.manager, later].map((db) =>
      typeormSource(db, { entity: 'Post' }),
    );
    await later.initialize();
    for (const each of sources) expect(ids(await each.find([{ id: 2 }], {}))).toEqual([2]);
    await later.destroy();
  });

  it('names what is wrong with its arguments', async () => {
    const { dataSource, repository } = blog;
    expect(() => typeormSource(repository, { entity: 'Post' })).toThrow('needs a DataSource');
    expect(() => typeormSource(dataSource, {})).toThrow('needs an entity');
    expect(() => typeormSource(dataSource, { entiti: 'Post' })).toThrow('entiti');
    expect(() => typeormSource(dataSource, { entity: 'Posts' })).toThrow('Posts');
    expect(() => scopable(post())).toThrow('Return a query builder as it is');
    expect(() => scopable(Promise.resolve([]))).toThrow('but got a promise');
    await expect(
      typeormSource(({ manager }) => manager, { entity: 'Post' }).find([{ id: 1 }], {}),
    ).rejects.toThrow('but got undefined');
  });
});
