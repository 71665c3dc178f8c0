// Writes whose records come from a database.
import { changesOf, defineAbility } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { engines } from '../support/databases.js';
import { forbidden, guarded, notFound, run } from '../support/graphql.js';
import { createTables } from './support/blog.js';

const sdl = `
  type Post @canCan(action: "read") { id: Int, views: Int }
  input NewComment { body: String }
  input Save {
    id: ID @canCan(loads: "Post")
    title: String
    authorId: Int
    comments: [NewComment!] @canCan(action: "create", builds: "Comment")
  }
  input Where { viewsAbove: Int @canCan(action: "audit", subject: "Post") }
  type Query { posts(where: Where, limit: Int): [Post!], top(where: Where): Post }
  type Mutation {
    save(inputs: [Save!]! @canCan(action: "update", builds: "Post", orCreate: true)): Int
    seat(teamId: Int!, userId: Int!, role: String): String
      @canCan(action: "update", loads: "Member") @canCan(action: "update", builds: "Member", orCreate: true)
    edit(id: ID! @canCan(loads: "Post"), author: Int): Int @canCan(action: "update", builds: "Post")
  }`;

const ability = defineAbility(({ can }) => {
  can('read', 'Post');
  can('audit', 'Post', { authorId: 7 });
  can(['create', 'update'], 'Post', { author: { teamId: 1 }, title: { $ne: 'Spam' } });
  can('create', 'Comment', { post: { author: { teamId: 1 } } });
  can(['create', 'update'], 'Member', { teamId: 1 });
});

describe.each(engines)('Built records on $name', (engine) => {
  let db, close, schema;
  let queries = 0;

  beforeAll(async () => {
    ({ db, close } = await engine.open());
    await createTables(db, {
      users: { id: 'integer', teamId: 'integer' },
      posts: { id: 'integer', title: 'varchar(20)', authorId: 'integer', views: 'integer' },
    });
    await db.schema
      .createTable('members')
      .addColumn('teamId', 'integer')
      .addColumn('userId', 'integer')
      .addColumn('role', 'varchar(9)')
      .addPrimaryKeyConstraint('seat', ['teamId', 'userId'])
      .execute();
    await db
      .insertInto('users')
      .values([
        { id: 7, teamId: 1 },
        { id: 8, teamId: 2 },
      ])
      .execute();
    const posts = Array.from({ length: 501 }, (_, id) => ({
      id,
      title: 'Old',
      authorId: id ? 7 : 8,
      views: 1000 - id,
    }));
    await db.insertInto('posts').values(posts).execute();
    await db
      .insertInto('members')
      .values([1, 2].map((teamId) => ({ teamId, userId: 7, role: 'guest' })))
      .execute();

    const counted = db.withPlugin({
      transformQuery: ({ node }) => node,
      transformResult: async ({ result }) => (queries++, result),
    });
    const popular = (_, { where }) =>
      db
        .selectFrom('posts')
        .selectAll()
        .where('views', '>', where.viewsAbove)
        .orderBy('views', 'desc');
    schema = guarded(
      sdl,
      {
        Query: { posts: (_, args) => popular(_, args).limit(args.limit), top: popular },
        Mutation: {
          save: (_, { newPosts }) => newPosts.length,
          seat: (_, { newMember }) => JSON.stringify(changesOf(newMember)),
        },
      },
      {
        sources: {
          Post: kyselySource(counted, {
            table: 'posts',
            relations: { author: { table: 'users', from: 'authorId', to: 'id' } },
          }),
          Member: kyselySource(db, { table: 'members' }),
        },
        keys: { 'Mutation.seat': ({ teamId, userId }) => ({ teamId, userId }) },
        values: { NewComment: (_, { parent }) => ({ post: parent }) },
      },
    );
  });
  afterAll(() => close());

  const save = (inputs) =>
    run(schema, ability, 'mutation ($inputs: [Save!]!) { save(inputs: $inputs) }', {
      variableValues: { inputs },
    });

  it('take as many queries for 1,000 inputs as for one of each kind', async () => {
    const queriesFor = async (count) => {
      const inputs = Array.from({ length: count }, (_, index) => ({
        id: index % 2 ? 1000 + index : 1 + index / 2,
        authorId: 7,
        title: 'New',
        comments: [{}],
      }));
      queries = 0;
      expect(await save(inputs)).toEqual({ data: { save: count } });
      return queries;
    };
    await queriesFor(2);
    // The source asks the catalog again as time passes.
    const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
    onTestFinished(() => clock.mockRestore());
    expect(await queriesFor(1000)).toBe(await queriesFor(2));
  });

  it('are judged by their new keys', async () => {
    const refused = (what) => ({ data: { save: null }, errors: [forbidden(what, 'save')] });
    expect(await save([{ id: 1, authorId: 8 }])).toEqual(refused('update Post'));
    expect(await save([{ id: 0, authorId: 7 }])).toEqual(refused('update Post'));
    expect(await save([{ authorId: 8 }])).toEqual(refused('create Post'));
  });

  it('are not created over a row whose key has another spelling', async () => {
    expect(await save([{ id: '00', authorId: 7 }])).toEqual({
      data: { save: null },
      errors: [notFound('Post', 'save')],
    });
  });

  it('are not created with a key that the database would store as another', async () => {
    const { errors } = await save([{ id: '0e0', authorId: 7 }]);
    expect(errors[0].message).toMatch('Mutation.save cannot store this "id" as it is');
  });

  it("need values for anything under a relation's name", async () => {
    const { errors } = await run(schema, ability, 'mutation { edit(id: 1, author: 8) }');
    expect(errors[0].message).toMatch('in the values option for "Mutation.edit"');
  });

  it('are found by a composite key', async () => {
    const seat = async (args) => {
      const { data, errors } = await run(
        schema,
        ability,
        `mutation { seat(${args}, role: "owner") }`,
      );
      return errors?.[0].message ?? JSON.parse(data.seat);
    };
    expect(await seat('teamId: 1, userId: 7')).toEqual({ role: 'owner' });
    expect(await seat('teamId: 1, userId: 8')).toEqual({ teamId: 1, userId: 8, role: 'owner' });
    expect(await seat('teamId: 2, userId: 7')).toBe('Not authorized to update Member.');
    expect(await seat('teamId: 2, userId: 8')).toBe('Not authorized to create Member.');
  });

  it("let a guarded filter through where the resolver's limit comes after the rules", async () => {
    const source =
      '{ posts(where: { viewsAbove: 5 }, limit: 1) { id } top(where: { viewsAbove: 5 }) { id } none: top(where: { viewsAbove: 999 }) { id } }';
    expect(await run(schema, ability, source)).toEqual({
      data: { posts: [{ id: 1 }], top: { id: 1 }, none: null },
    });
  });
});
