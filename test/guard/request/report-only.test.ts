import { defineAbility } from 'graphql-cancan';
import { kyselySource } from 'graphql-cancan/kysely';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { engines } from '../../support/databases.js';
import {
  forbidden,
  guarded,
  notFound,
  nothing,
  only,
  problemsOf,
  run,
} from '../../support/graphql.js';

const { db, client, close } = await engines.find(({ name }) => name === 'SQLite').open();
afterAll(close);
client.exec(`create table posts (id integer primary key, authorId integer, live integer);
  insert into posts values (1, 7, 1), (2, 8, 1), (3, 7, 0)`);
const all = () => db.selectFrom('posts').selectAll().orderBy('id');

const SDL = `
  type Post @canCan(action: "read") { id: Int, canEdit: Boolean @canCanHint(action: "update") }
  type Stats @canCan(action: "read") { total: Int }
  input PostInput { title: String }
  type Query {
    posts: [Post], stats: Stats, export: Int
    live: [Post] @canCan(action: "view", subject: "Post")
  }
  type Mutation {
    remove(id: ID! @canCan(action: "destroy", loads: "Post")): Int
    add(input: PostInput! @canCan(action: "create", builds: "Post")): String
  }`;
const resolvers = {
  Query: {
    posts: all,
    live: all,
    stats: () => ({ total: 3 }),
    export: (_, __, { ability }) => ability.authorize('export', 'Post'),
  },
  Mutation: { remove: (_, { post }) => post.id, add: (_, { newPost }) => JSON.stringify(newPost) },
};
const mine = only('manage', 'Post', { authorId: 7 });
const ids = (...each) => each.map((id) => ({ id }));

/** The response, and what was denied without being enforced. */
async function ask(reportOnly, ability, source) {
  const reports = [];
  const onUnauthorized = vi.fn();
  const schema = guarded(SDL, resolvers, {
    reportOnly,
    sources: { Post: kyselySource(db, { table: 'posts' }) },
    onUnauthorized,
    onDecision({ allowed, enforced, action, subject, record, error }) {
      if (!allowed && !enforced)
        reports.push([action, subject, record?.id, error?.message].filter(Boolean).join(' '));
    },
  });
  return { response: await run(schema, ability, source), reports, onUnauthorized };
}

describe('reportOnly: true', () => {
  it('runs a query without the rules, and reports each row that they deny', async () => {
    const { response, reports, onUnauthorized } = await ask(true, mine, '{ posts { id } }');
    expect(response).toEqual({ data: { posts: ids(1, 2, 3) } });
    expect(reports).toEqual(['read Post 2']);
    expect(onUnauthorized).not.toHaveBeenCalled();
  });

  it('reports a check that throws', async () => {
    const { response, reports } = await ask(
      true,
      only('read', 'Stats', { open: true }),
      '{ stats { total } }',
    );
    expect(response).toEqual({ data: { stats: { total: 3 } } });
    expect(reports).toEqual([expect.stringMatching(/^read Stats Cannot check "open" for rule 1/)]);
  });

  it('reports rules that cannot be compiled', async () => {
    const circle = only('read', 'Stats', { parent: { $can: ['read', 'Stats'] } });
    const { response, reports } = await ask(true, circle, '{ stats { total } }');
    expect(response).toEqual({ data: { stats: { total: 3 } } });
    expect(reports).toContainEqual(expect.stringMatching(/^read Stats Cannot check \$can/));
  });

  it('reports a request with no ability', async () => {
    const { response, reports } = await ask(true, undefined, '{ stats { total } live { id } }');
    expect(response).toEqual({ data: { stats: { total: 3 }, live: ids(1, 2, 3) } });
    expect(reports).toContainEqual(expect.stringMatching(/^read Stats Expected an ability/));
  });

  it('loads a denied record, and still finds no missing one', async () => {
    const { response, reports } = await ask(
      true,
      mine,
      'mutation { remove(id: 2) gone: remove(id: 9) }',
    );
    expect(response).toEqual({
      data: { remove: 2, gone: null },
      errors: [notFound('Post', 'gone')],
    });
    expect(reports).toEqual(['read Post 2', 'destroy Post 2']);
  });

  it('fills nothing in from the rules', async () => {
    const { response } = await ask(true, mine, 'mutation { add(input: { title: "x" }) }');
    expect(response).toEqual({ data: { add: '{"title":"x"}' } });
  });

  it('leaves hints and authorize truthful', async () => {
    const { response } = await ask(true, mine, '{ posts { canEdit } export }');
    expect(response).toEqual({
      data: { posts: [{ canEdit: true }, { canEdit: false }, { canEdit: true }], export: null },
      errors: [forbidden('export Post', 'export')],
    });
  });
});

it.each([
  [['Stats'], { stats: { total: 3 }, posts: [] }],
  [['Post'], { stats: null, posts: ids(1, 2, 3) }],
  [
    (subject, { ability }) => subject === 'Stats' && ability === nothing,
    { stats: { total: 3 }, posts: [] },
  ],
  [() => 1, { stats: null, posts: [] }],
  [async () => true, { stats: null, posts: [] }],
  [false, { stats: null, posts: [] }],
])('reportOnly: %s enforces the rest', async (reportOnly, data) => {
  expect((await ask(reportOnly, nothing, '{ stats { total } posts { id } }')).response).toEqual({
    data,
  });
});

it('scopes a query by the enforced check, and reports the other on its rows', async () => {
  const reports = [];
  const schema = guarded(
    `type Post @canCan(action: "read") @canCan(action: "read", subject: "Live") { id: Int }
     type Query { posts: [Post] }`,
    { Query: { posts: all } },
    {
      reportOnly: ['Live'],
      sources: { Post: kyselySource(db, { table: 'posts' }) },
      onDecision: ({ allowed, subject, record }) => allowed || reports.push([subject, record.id]),
    },
  );
  const ability = defineAbility(({ can }) => {
    can('read', 'Post', { authorId: 7 });
    can('read', 'Live', { live: 1 });
  });
  expect(await run(schema, ability, '{ posts { id } }')).toEqual({ data: { posts: ids(1, 3) } });
  expect(reports).toEqual([['Live', 3]]);
});

it('an enforced subject still needs an ability before its resolver', async () => {
  const { response } = await ask(['Post'], undefined, '{ stats { total } }');
  expect(response.data).toEqual({ stats: null });
  expect(response.errors[0].message).toMatch(/^Expected an ability/);
});

it.each([
  [{ reportOnly: true }, 'Nothing would hear the reports. Add onDecision.'],
  [
    { reportOnly: ['Posts'], onDecision() {} },
    '"Posts" is not a subject that is checked. Did you mean "Post"?',
  ],
  [{ reportOnly: 'Post' }, 'It must be true, a list of subjects or a function.'],
])('refuses %j at start-up', (options, message) => {
  const start = () => guarded(SDL, resolvers, { loaders: { Post: () => [] }, ...options });
  expect(problemsOf(start)).toEqual([`options.reportOnly: ${message}`]);
});
