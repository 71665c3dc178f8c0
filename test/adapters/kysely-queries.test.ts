import { defineAbility } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { CamelCasePlugin, sql } from 'kysely';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { engines } from '../support/databases.js';
import { createTables } from './support/blog.js';
import { openKyselyBlog, postsSource } from './support/kysely-blog.js';

const ability = defineAbility(({ can }) => {
  can('read', 'Post', { author: { teamId: 1 }, score: { $ne: 0 } });
});
const condition = ability.accessibleBy('read', 'Post');
const ids = (rows) => rows.map(({ id }) => id);

const QUOTED = {
  postgres: String.raw`')' <> E'\')' and $a$)$a$ <> '\' /* ) */ -- )` + '\n',
  mysql: String.raw`')' <> '\')' and ")" <> '' /* ) */ # )` + '\n',
  sqlite: String.raw`'\' <> ')' and exists (select 1 as [)]) /* ) */ -- )` + '\n',
};

// With CamelCasePlugin, the tables are created and queried in snake case.
describe.each(engines)('Kysely queries on $name, with CamelCasePlugin', (engine) => {
  let blog, db, permitted;
  const scope = (query, source = blog.source) => source.query(query).where(condition);
  const page = async (query) => ids(await (await scope(query)).rows({ offset: 0, limit: 100 }));
  const ordered = (...order) =>
    blog
      .everyPost()
      .clearOrderBy()
      .orderBy(...order);
  const withPeople = () => db.selectFrom('posts').leftJoin('people', 'people.id', 'posts.authorId');

  beforeAll(async () => {
    blog = await openKyselyBlog(engine, { plugins: [new CamelCasePlugin()] });
    db = blog.db;
    permitted = ids(blog.posts.filter((post) => ability.can('read', 'Post', post)));
    expect(permitted.length).toBeGreaterThan(3);
  });
  afterAll(() => blog.close());

  it.each([
    ['an alias', () => db.selectFrom('posts as blogPost').selectAll()],
    ['a join', () => withPeople().selectAll('posts').select('people.name as authorName')],
    ['some columns of a join', () => withPeople().select(['posts.id', 'title', 'name'])],
    [
      'the table joined second',
      () => db.selectFrom('people').innerJoin('posts', 'authorId', 'people.id').selectAll('posts'),
    ],
    [
      'a self-join',
      () =>
        db
          .selectFrom('posts as first')
          .innerJoin('posts', (join) => join.on('first.id', '=', 1))
          .selectAll('posts'),
    ],
    [
      'the name of a related table as its alias',
      () => db.selectFrom('posts as people').selectAll(),
    ],
    [
      'distinct',
      () =>
        db.selectFrom('posts').leftJoin('tags', 'postId', 'posts.id').select('posts.id').distinct(),
    ],
    [
      'groups',
      () =>
        db
          .selectFrom('posts')
          .leftJoin('tags', 'postId', 'posts.id')
          .select(['posts.id', sql`count(*)`.as('tagCount')])
          .groupBy('posts.id'),
    ],
    [
      'a with() of its own',
      () =>
        db
          .with('recent', (each) => each.selectFrom('tags').selectAll())
          .selectFrom('posts')
          .selectAll(),
    ],
    [
      'parentheses in text and in comments',
      () => blog.everyPost().where(sql.raw(QUOTED[engine.dialect])),
    ],
    [
      'parentheses that span its raw parts',
      () => blog.everyPost().where(sql`(${sql.join([sql`1 = 1`, sql`2 = 2`], sql`) or (`)})`),
    ],
    [
      'two raw conditions',
      () =>
        blog
          .everyPost()
          .where(sql`1 = 1 or 1 = 1`)
          .where(sql`2 = 2 or 2 = 2`),
    ],
  ])('scopes, pages and counts a query with %s', async (_name, query) => {
    expect(await page(query())).toEqual(permitted);
    expect(await (await scope(query())).count()).toBe(permitted.length);
  });

  it.each([
    [() => blog.everyPost().unionAll(blog.everyPost()), 'it is a union'],
    [() => db.selectFrom('people').selectAll(), 'does not select from that table'],
    [() => db.selectFrom('people as posts').selectAll(), 'does not select from that table'],
    [
      () => db.selectFrom(blog.everyPost().as('posts')).selectAll(),
      'does not select from that table',
    ],
    [
      () => db.selectFrom(['posts', 'posts as other']).selectAll('posts').select('other.title'),
      'under two names',
    ],
    [() => withPeople().selectAll(), "Use selectAll('posts')"],
    [() => withPeople().selectAll('people'), "Use selectAll('posts')"],
    [() => withPeople().select('people.name'), 'selects no column of that table'],
    [() => withPeople().select(['people.id', 'title']), 'under the name of the column "id"'],
    [() => blog.everyPost().select(sql`0`.as('score')), 'under the name of the column "score"'],
    [
      () => blog.everyPost().select('score as authorId'),
      'under the name of the column "author_id"',
    ],
    [() => blog.everyPost().select(sql`0 as score`), 'raw SQL with no alias'],
    [() => blog.everyPost().where(sql`1 = 1) or (1 = 1`), 'closes a parenthesis'],
    [() => blog.everyPost().modifyEnd(sql`union select * from posts`), 'it ends in raw SQL'],
    [
      () =>
        db
          .with('posts', (each) => each.selectFrom('tags').selectAll())
          .selectFrom('posts')
          .selectAll(),
      'hides the table "posts"',
    ],
    [
      () =>
        db
          .with('people', (each) => each.selectFrom('tags').selectAll())
          .selectFrom('posts')
          .selectAll(),
      'hides the table "people"',
    ],
  ])('refuses a query that it could scope wrongly (%#)', async (query, why) => {
    await expect(scope(query())).rejects.toThrow(why);
  });

  it('pages a query that needs no rules by its own order, and refuses one with none', async () => {
    const union = db
      .selectFrom('labels')
      .select('id')
      .unionAll(db.selectFrom('labels').select('id'));
    const query = blog.source.query(union.orderBy('id'));
    expect(ids(await query.rows({ offset: 1, limit: 3 }))).toEqual([1, 2, 2]);
    expect(await query.count()).toBe(10);
    expect(await blog.source.query(withPeople().selectAll()).count()).toBe(40);
    await expect(blog.source.query(union).rows({ offset: 0, limit: 3 })).rejects.toThrow(
      'Give it an order',
    );
  });

  it.each([
    ['id', () => ordered('id', 'desc'), 1],
    ['posts.id', () => withPeople().selectAll('posts').orderBy('posts.id'), 1],
    ['people.id', () => withPeople().selectAll('posts').orderBy('people.id'), 2],
    ['a name beside an alias', () => ordered('id').select('score as points'), 2],
    ['score', () => ordered('score'), 2],
  ])(
    'adds the primary key to an order by %s only if it may leave ties',
    async (_, query, items) => {
      await page(query());
      expect(blog.queries.at(-1).sql.split('order by')[1].split(',')).toHaveLength(items);
    },
  );

  it.runIf(engine.dialect === 'sqlite')('adds the primary key after a collated one', async () => {
    await page(ordered('id', (item) => item.collate('nocase')));
    expect(blog.queries.at(-1).sql).toMatch(/collate "nocase", "posts"."id"/);
  });

  it('names columns as the records do, not as the database does', async () => {
    const snake = defineAbility(({ can }) => void can('read', 'Post', { author_id: 1 }));
    await expect(blog.select(snake)).rejects.toThrow('has no column "author_id"');
  });

  it("stays in the query's transaction, even to read the columns", async () => {
    const transaction = await db.startTransaction().execute();
    try {
      await transaction.deleteFrom('posts').where('id', '=', permitted[0]).execute();
      const query = await scope(transaction.selectFrom('posts').selectAll(), postsSource(db));
      expect(ids(await query.rows({ offset: 0, limit: 100 }))).toEqual(permitted.slice(1));
      expect(await query.count()).toBe(permitted.length - 1);

      const source = postsSource((context) => context.transaction);
      expect(await source.load([permitted[0]], { transaction }, { by: 'id' })).toEqual([]);
      await expect(source.accessibleBy(ability, 'read', 'Post')).rejects.toThrow('{ db }');
      const filter = await source.accessibleBy(ability, 'read', 'Post', { db: transaction });
      const { numDeletedRows } = await transaction
        .deleteFrom('posts')
        .where(filter)
        .executeTakeFirst();
      expect(Number(numDeletedRows)).toBe(permitted.length - 1);
    } finally {
      await transaction.rollback().execute();
    }
  });

  it("gives a filter that composes with an alias and the caller's own clauses", async () => {
    const filter = await blog.source.accessibleBy(ability, 'read', 'Post', { alias: 'p' });
    const query = db
      .selectFrom('posts as p')
      .select('id')
      .where(filter)
      .where('id', '>', permitted[0]);
    expect(ids(await query.orderBy('id').limit(2).execute())).toEqual(permitted.slice(1, 3));
  });

  it('follows a composite key, by the collation of its columns', async () => {
    const room = { postgres: 'text', mysql: 'varchar(10)', sqlite: 'text collate nocase' }[
      engine.dialect
    ];
    await createTables(db, {
      shelves: { room, number: 'integer', open: 'integer' },
      books: { id: 'integer', room, shelfNumber: 'integer' },
    });
    const shelves = [
      { room: 'a', number: 1, open: 1 },
      { room: 'a', number: 2, open: 0 },
      { room: 'b', number: 2, open: 1 },
    ];
    const keys = [
      ['a', 1],
      ['a', 2],
      ['b', 1],
      ['b', 2],
      ['A', 1],
      [null, 1],
    ];
    const books = keys.map(([room, shelfNumber], id) => ({ id, room, shelfNumber }));
    await db.insertInto('shelves').values(shelves).execute();
    await db.insertInto('books').values(books).execute();
    const shelf = { table: 'shelves', from: ['room', 'shelfNumber'], to: ['room', 'number'] };
    const source = kyselySource(db, { table: 'books', relations: { shelf } });
    const reader = (conditions) => defineAbility(({ can }) => void can('read', 'Book', conditions));
    const open = reader({ shelf: { open: 1 } });

    const expected = engine.dialect === 'postgres' ? [0, 3] : [0, 3, 4];
    const filter = await source.accessibleBy(open, 'read', 'Book');
    expect(
      ids(await db.selectFrom('books').select('id').where(filter).orderBy('id').execute()),
    ).toEqual(expected);
    expect(await source.matchRelation(open.accessibleBy('read', 'Book'), books)).toEqual(
      books.map(({ id }) => expected.includes(id)),
    );
    await expect(source.accessibleBy(reader({ shelf: null }), 'read', 'Book')).rejects.toThrow(
      'many: true or false',
    );
  });

  it('reads the columns of each table once', async () => {
    const source = postsSource(db);
    blog.queries.length = 0;
    await scope(blog.everyPost(), source);
    expect(blog.queries).toHaveLength(2);
    await (await scope(blog.everyPost(), source)).rows({ offset: 0, limit: 1 });
    expect(blog.queries).toHaveLength(3);
  });

  it('finds a column that was added after a rule missed it', async () => {
    const source = kyselySource(db, { table: 'labels' });
    const reader = defineAbility(({ can }) => void can('read', 'Label', { hidden: null }));
    await expect(source.accessibleBy(reader, 'read', 'Label')).rejects.toThrow('no column');
    await db.schema.alterTable('labels').addColumn('hidden', 'integer').execute();
    const filter = await source.accessibleBy(reader, 'read', 'Label');
    expect(await db.selectFrom('labels').select('id').where(filter).execute()).toHaveLength(5);
  });

  it.runIf(engine.dialect === 'postgres')("reads relations in the query's own schema", async () => {
    await sql`create schema other`.execute(db);
    await sql`create table other.posts as select * from posts`.execute(db);
    await sql`create table other.people as select id, 2 as team_id from people`.execute(db);
    const other = await scope(db.withSchema('other').selectFrom('posts').selectAll());
    expect(await other.count()).toBe(0);
    await expect(scope(db.selectFrom('other.posts').selectAll())).rejects.toThrow(
      'does not select from that table',
    );
    const named = kyselySource(db, { table: 'other.posts' });
    expect(ids(await named.load([3], {}, { by: 'id' }))).toEqual([3]);
  });

  it('reports mistakes in its options', async () => {
    const author = { table: 'people', from: 'authorId', to: 'id' };
    const source = (relation) =>
      kyselySource(db, { table: 'posts', relations: { author: relation } });
    expect(() => kyselySource(db, { table: 'posts', relation: {} })).toThrow('"relation"');
    expect(() => kyselySource(db, {})).toThrow('needs a table');
    expect(() => source({ ...author, to: undefined })).toThrow('needs table, from and to');
    expect(() => source({ ...author, to: ['id', 'name'] })).toThrow('as many columns');
    await expect(scope(blog.everyPost(), source({ ...author, to: 'title' }))).rejects.toThrow(
      '"people" has no column "title"',
    );
    await expect(scope(blog.everyPost(), source({ ...author, table: 'peeple' }))).rejects.toThrow(
      'no table or view "peeple"',
    );
  });
});
