// Whatever fails, early or late, the executor is left with no promise that nobody listens to.
import { normalizedExecutor } from '@graphql-tools/executor';
import { GraphQLStreamDirective } from '@graphql-tools/utils';
import { executeSync, GraphQLSchema, parse } from 'graphql';
import { AccessDenied, defineAbility, visibleSchema } from 'graphql-cancan';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { allBut, forbidden, guarded, plain, run, runSync } from '../../support/graphql.js';

const SDL = `
  type User @canCan(action: "read") { name: String }
  type Edge { node: User }
  type Users { edges: [Edge] }
  type Box { editor: User! }
  type Post @canCan(action: "read", attribute: null) {
    revenue: Int! @canCan(action: "audit")
    editor: User!
    readers(first: Int): Users!
    editors: [User!]! @canCan(scope: false)
    box: Box!
    unwrapped: Int!
    own: Int!
    owns: [Int!]!
  }
  type Query { posts: [Post!]!, pages: [[Post!]!]! }`;
const schema = guarded(SDL, { Post: { own: ({ own }) => own(), owns: ({ owns }) => owns } });
const ability = defineAbility(({ can }) => {
  can('read', 'Post');
  can('audit', 'Post', { audited: true });
  can('read', 'User', { hidden: false });
});

const [open, hidden] = [{ hidden: false }, { hidden: true }];
const post = (changes) => ({
  ...{ audited: true, revenue: 1, editor: open, editors: [open], box: { editor: open } },
  ...{ unwrapped: 1, own: () => 1, owns: [1], readers: [], ...changes },
});
const tick = () => new Promise((resolve) => setImmediate(resolve));
const slowly = (make) => () => tick().then(make);
const fail = (error) => () => {
  throw error;
};

const LATE = {
  'a denied object': { editor: slowly(() => hidden) },
  'a denial below a promise that no wrapper sees': { box: slowly(() => ({ editor: hidden })) },
  "an unwrapped method's error": { unwrapped: slowly(fail(new Error('Late.'))) },
  "a resolver's error": { own: slowly(fail(new Error('Late.'))) },
};
const EARLY = {
  'a denied field': { audited: false },
  'a denied object': { editor: hidden },
  'a denied item that keeps its position': { editors: [open, hidden] },
  'a rule that throws': { editor: {} },
  'a missing object': { editor: null },
  AccessDenied: { own: fail(new AccessDenied({ action: 'see', subject: 'It' })) },
  "a resolver's error": { own: fail(new Error('Early.')) },
  'a returned error': { own: () => new Error('Early.') },
  "a resolver's null": { own: () => null },
  'a null item': { owns: [1, null] },
};
const FIELDS =
  '{ revenue editor { name } editors { name } box { editor { name } } unwrapped own owns }';

let unhandled;
const collect = (error) => unhandled.push(error);
beforeEach(() => {
  unhandled = [];
  process.on('unhandledRejection', collect);
});
afterEach(() => process.off('unhandledRejection', collect));

async function expectOrderlyFailure(source, rootValue) {
  const response = await run(schema, ability, source, { rootValue });
  for (let turn = 0; turn < 3; turn++) await tick();
  expect(unhandled).toEqual([]);
  expect(response.data).toBeNull();
  return response;
}

describe.each(Object.entries(LATE))('after %s, late', (_, late) => {
  it.each(Object.entries(EARLY))('%s, early, leaves nothing unhandled', async (_, early) => {
    const [first, second] = [post(late), post(early)];
    await expectOrderlyFailure(`{ posts ${FIELDS} }`, { posts: [first, second] });
    await expectOrderlyFailure(`{ pages ${FIELDS} }`, { pages: [[first], [second]] });
  });

  it('nor does an item that is an error, in a promised list', async () => {
    const posts = async () => [post(late), new Error('Early.')];
    await expectOrderlyFailure(`{ posts ${FIELDS} }`, { posts });
  });
});

it('a refused input leaves nothing unhandled', async () => {
  const posts = [Promise.resolve(post()), post()];
  const { errors } = await expectOrderlyFailure(
    '{ posts { readers(first: -1) { edges { node { name } } } } }',
    { posts },
  );
  expect(errors[0].extensions).toEqual({ code: 'BAD_USER_INPUT' });
});

describe('what the executor never sees leaves nothing unhandled', () => {
  const USERS = `type User @canCan(action: "read") { name: String }`;
  const users = () => [{ name: 'Ada' }, Promise.reject(new Error('Gone.'))];
  const settled = async (...request) => {
    const response = await run(...request);
    await tick();
    expect(unhandled).toEqual([]);
    return response;
  };

  it('a row beyond a page that keeps positions', async () => {
    const paged = guarded(
      `${USERS} type Edge { node: User } type Users { edges: [Edge] }
       type Query { users(first: Int): Users @canCan(scope: false) }`,
      { Query: { users } },
    );
    expect(
      await settled(
        paged,
        allBut('read', 'Post'),
        '{ users(first: 1) { edges { node { name } } } }',
      ),
    ).toEqual({
      data: { users: { edges: [{ node: { name: 'Ada' } }] } },
    });
  });

  it('rows whose filter is refused once they turn out to be no query', async () => {
    const source = {
      load: async () => [],
      query: () => undefined,
      relationKeys: () => undefined,
      matchRelation: async () => [],
    };
    const resolve = vi.fn(users);
    const filtered = guarded(
      `${USERS} type Query {
         users(limit: Int, nameAfter: String @canCan(action: "read", subject: "User", attribute: "name")): [User]
       }`,
      { Query: { users: resolve } },
      { sources: { User: source } },
    );
    const viewer = allBut('read', 'User', 'name', { name: 'Bob' });
    const { errors } = await settled(
      filtered,
      viewer,
      '{ users(limit: 2, nameAfter: "A") { name } }',
    );
    expect(resolve).toHaveBeenCalledOnce();
    expect(errors[0].extensions).toEqual({ code: 'FORBIDDEN' });
  });

  it("a null that a viewer's schema lets in, and the whole one does not", async () => {
    const whole = guarded(`
      enum Unit { NET GROSS @canCan(action: "audit", subject: "Site") }
      type Item { late: Int, price(unit: Unit! = GROSS): Int! }
      type Query { items: [Item!] }`);
    const viewer = allBut('audit', 'Site');
    const rootValue = { items: [{ late: slowly(() => 1) }, { late: 1 }] };
    const source = '{ items { late price(unit: null) } }';
    const { data, errors } = await settled(visibleSchema(whole, viewer), viewer, source, {
      rootValue,
    });
    await tick();
    expect(unhandled).toEqual([]);
    expect(data).toEqual({ items: null });
    expect(errors[0].message).toBe('"unit" must not be null.');
  });
});

it("a viewer's schema streams a list without reading it to its end", async () => {
  let read = 0;
  async function* posts() {
    while (++read < 50) yield post({ unwrapped: read });
  }
  const viewer = allBut('audit', 'Post');
  const config = visibleSchema(schema, viewer).toConfig();
  const directives = [...config.directives, GraphQLStreamDirective];
  const parts = await normalizedExecutor({
    schema: new GraphQLSchema({ ...config, directives }),
    document: parse('{ posts @stream(initialCount: 1) { unwrapped } }'),
    rootValue: { posts },
    contextValue: { ability: viewer },
  });
  const { value } = await parts.next();
  expect(plain(value)).toEqual({ data: { posts: [{ unwrapped: 1 }] }, hasNext: true });
  expect(read).toBeLessThan(50);
  await parts.return();
});

it('graphqlSync and executeSync still get a denial at once', () => {
  const source = '{ posts { revenue } }';
  const rootValue = { posts: [post(), post({ audited: false })] };
  const denied = { data: null, errors: [forbidden('audit Post.revenue', 'posts', 1, 'revenue')] };
  expect(runSync(schema, ability, source, { rootValue })).toEqual(denied);
  const contextValue = { ability };
  expect(plain(executeSync({ schema, document: parse(source), rootValue, contextValue }))).toEqual(
    denied,
  );
});

it.each(Object.entries(EARLY))('under graphqlSync, %s fails at once', (_, early) => {
  const rootValue = { posts: [post(), post(early)] };
  expect(runSync(schema, ability, `{ posts ${FIELDS} }`, { rootValue }).data).toBeNull();
});
