// Plugins rename tables and filter their rows, and the source's own subqueries must allow for both.
import { resolveRelation } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { CamelCasePlugin, OperationNodeTransformer, QueryNode, sql } from 'kysely';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { engines } from '../support/databases.js';
import { allBut, guarded, only, run } from '../support/graphql.js';
import { createTables } from './support/blog.js';

class SoftDeletes extends OperationNodeTransformer {
  transformSelectQuery(given) {
    const node = super.transformSelectQuery(given);
    const [from] = node.from?.froms ?? [];
    return (from?.node ?? from)?.table?.identifier.name === 'blogAuthors'
      ? QueryNode.cloneWithWhere(node, sql`deleted = 0`.toOperationNode())
      : node;
  }
}
const softDeletes = {
  transformQuery: ({ node }) => new SoftDeletes().transformNode(node),
  transformResult: async ({ result }) => result,
};

const SDL = `
  type Post @canCan(action: "read") { id: Int }
  type Posts { nodes: [Post], edges: [Edge], totalCount: Int }
  type Edge { node: Post }
  type Author { posts(first: Int): Posts }
  type Query { scoped: [Post], fetched: [Post], author: Author }`;
const ids = (...each) => each.map((id) => ({ id }));

describe.each(engines)('Kysely plugins on $name', (engine) => {
  let close, schema;
  beforeAll(async () => {
    const database = await engine.open();
    const db = database.db.withPlugin(softDeletes).withPlugin(new CamelCasePlugin());
    ({ close } = database);
    await createTables(db, {
      blogAuthors: { id: 'integer', isBanned: 'integer', deleted: 'integer' },
      blogPosts: { id: 'integer', authorId: 'integer' },
    });
    const authors = [
      { id: 1, isBanned: 0, deleted: 0 },
      { id: 2, isBanned: 1, deleted: 1 },
      { id: 3, isBanned: 0, deleted: 1 },
    ];
    await db.insertInto('blogAuthors').values(authors).execute();
    await db
      .insertInto('blogPosts')
      .values(authors.map(({ id }) => ({ id, authorId: id })))
      .execute();
    const all = () => db.selectFrom('blogPosts').selectAll().orderBy('id');
    const relations = { author: { table: 'blogAuthors', from: 'authorId', to: 'id' } };
    schema = guarded(
      SDL,
      {
        Query: { scoped: all, fetched: () => all().execute(), author: () => ({ id: 3 }) },
        Author: { posts: resolveRelation({ from: 'id', to: 'authorId' }, all) },
      },
      { sources: { Post: kyselySource(db, { table: 'blogPosts', relations }) } },
    );
  });
  afterAll(() => close());
  const notBanned = allBut('read', 'Post', { author: { isBanned: 1 } });

  it.each([
    ['can deny', notBanned, ids(1, 3)],
    ['never permits', only('read', 'Post', { author: { isBanned: 0 } }), ids(1)],
  ])('a related row that one filters out %s', async (_, ability, expected) => {
    expect(await run(schema, ability, '{ scoped { id } fetched { id } }')).toEqual({
      data: { scoped: expected, fetched: expected },
    });
  });

  it("a page for each parent uses the table's stored name", async () => {
    const source = '{ author { posts(first: 2) { totalCount nodes { id } } } }';
    expect(await run(schema, notBanned, source)).toEqual({
      data: { author: { posts: { totalCount: 1, nodes: ids(3) } } },
    });
  });
});
