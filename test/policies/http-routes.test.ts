import { createMongoAbility } from '@casl/ability';
import { AccessDenied, defineAbility } from 'graphql-cancan/ability';
import { kyselySource } from 'graphql-cancan/kysely';
import { resourceRoute } from 'graphql-cancan/policies';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { engines } from '../support/databases.js';

const posts = [
  { id: 'mine', authorId: 1, published: false },
  { id: 'public', authorId: 2, published: true },
  { id: 'secret', authorId: 2, published: false },
];

const author = defineAbility(({ can }) => {
  can('read', 'Post', { published: true });
  can('manage', 'Post', { authorId: 1 });
});
const nobody = defineAbility(() => {});

function blog(overrides = {}) {
  const handled = [];
  const handler = (name) => (post) => {
    handled.push(name);
    return new Response(`${name} ${post.id}`);
  };
  const route = resourceRoute({
    subject: 'Post',
    load: async (id) => posts.find((post) => post.id === id),
    build: (request) => request.json(),
    list: async ({ filter }) => new Response((await filter(posts)).map(({ id }) => id).join()),
    create: handler('create'),
    show: handler('show'),
    update: handler('update'),
    destroy: handler('destroy'),
    ...overrides,
  });
  const send = (ability, method, id, body) =>
    route(
      new Request('http://localhost/', { method, body: JSON.stringify(body) }),
      { ability },
      id,
    );
  return { send, handled };
}

const whole = async (response) => [response.status, await response.text(), [...response.headers]];

describe.each([
  ['our ability', author],
  [
    'async predicates',
    defineAbility(({ can }) => {
      can('read', 'Post', async (post) => post.published);
      can('manage', 'Post', async (post) => post.authorId === 1);
    }),
  ],
  [
    'CASL',
    createMongoAbility([
      { action: 'read', subject: 'Post', conditions: { published: true } },
      { action: 'manage', subject: 'Post', conditions: { authorId: 1 } },
    ]),
  ],
  [
    'a custom ability',
    {
      canSome: () => true,
      can: async (action, _, post) => post.authorId === 1 || (action === 'read' && post.published),
    },
  ],
])('with %s', (_, ability) => {
  it.each([
    ['GET', 'mine', 'show mine'],
    ['HEAD', 'public', 'show public'],
    ['PUT', 'mine', 'update mine'],
    ['PATCH', 'mine', 'update mine'],
    ['DELETE', 'mine', 'destroy mine'],
    ['GET', undefined, 'mine,public'],
    ['POST', undefined, 'create new', { id: 'new', authorId: 1 }],
  ])('serves %s %s', async (method, id, text, body) => {
    const response = await blog().send(ability, method, id, body);
    expect([response.status, await response.text()]).toEqual([200, text]);
  });

  it.each([
    ['PUT', 'public', 403],
    ['PATCH', 'public', 403],
    ['DELETE', 'public', 403],
    ['GET', 'secret', 404],
    ['DELETE', 'secret', 404],
    ['GET', '', 404],
    ['POST', undefined, 403, { id: 'new', authorId: 2 }],
    ['POST', undefined, 403, null],
  ])('refuses %s %s with %i', async (method, id, status, body) => {
    const { send, handled } = blog();
    expect((await send(ability, method, id, body)).status).toBe(status);
    expect(handled).toEqual([]);
  });
});

it.each(['GET', 'PUT', 'DELETE'])('answers %s alike for missing and unreadable', async (method) => {
  const refusing = () => {
    throw new AccessDenied({ action: 'read', subject: 'Post' });
  };
  const missing = await whole(await blog().send(author, method, 'missing'));
  expect(await whole(await blog().send(author, method, 'secret'))).toEqual(missing);
  expect(await whole(await blog({ load: refusing }).send(author, method, 'x'))).toEqual(missing);
  expect(missing[2]).toContainEqual(['cache-control', 'no-store']);
});

it('scopes a collection in the database', async () => {
  const { db, close } = await engines.find(({ name }) => name === 'SQLite').open();
  onTestFinished(close);
  await db.schema
    .createTable('posts')
    .addColumn('id', 'text')
    .addColumn('authorId', 'integer')
    .addColumn('published', 'boolean')
    .execute();
  await db.insertInto('posts').values(posts).execute();
  const source = kyselySource(db, { table: 'posts' });
  const { send } = blog({
    async list({ ability, action, subject }) {
      const permitted = await source.accessibleBy(ability, action, subject);
      const query = db.selectFrom('posts').select('id').where(permitted).orderBy('id');
      return Response.json(await query.execute());
    },
  });
  expect(await (await send(author, 'GET')).json()).toEqual([{ id: 'mine' }, { id: 'public' }]);
});

it('refuses a collection before building or listing, if no record could pass', async () => {
  const [build, list] = [vi.fn(), vi.fn()];
  const { send } = blog({ build, list });
  expect((await send(nobody, 'GET')).status).toBe(403);
  expect((await send(nobody, 'POST', undefined, {})).status).toBe(403);
  expect([...build.mock.calls, ...list.mock.calls]).toEqual([]);
});

it.each([
  ['PURGE', 'mine', 'GET, HEAD, PUT, PATCH, DELETE'],
  ['constructor', 'mine', 'GET, HEAD, PUT, PATCH, DELETE'],
  ['POST', 'mine', 'GET, HEAD, PUT, PATCH, DELETE'],
  ['DELETE', undefined, 'GET, HEAD, POST'],
])('refuses the method of %s %s', async (method, id, allow) => {
  const response = await blog().send(author, method, id);
  expect([response.status, response.headers.get('allow')]).toEqual([405, allow]);
});

it('refuses a method that has no handler', async () => {
  const route = resourceRoute({ subject: 'Post', load: () => posts[0], show: vi.fn() });
  const request = new Request('http://localhost/', { method: 'DELETE' });
  const response = await route(request, { ability: author }, 'mine');
  expect([response.status, response.headers.get('allow')]).toEqual([405, 'GET, HEAD']);
});

it('asks for a renamed action after read', async () => {
  const { send } = blog({ actions: { show: 'download' } });
  const responses = await Promise.all(posts.map(({ id }) => send(author, 'GET', id)));
  expect(responses.map(({ status }) => status)).toEqual([200, 403, 404]);
});

it('redirects where asked, and tells the callback only the status', async () => {
  const { send } = blog({ redirect: (status) => (status === 404 ? '/sign-in' : undefined) });
  const hidden = await whole(await send(author, 'GET', 'secret'));
  expect(hidden).toEqual([303, 'See Other', expect.arrayContaining([['location', '/sign-in']])]);
  expect(await whole(await send(author, 'GET', 'missing'))).toEqual(hidden);
  expect((await send(author, 'DELETE', 'public')).status).toBe(403);
});

it('turns AccessDenied from a handler into 403, and lets other errors through', async () => {
  const show = (post, { ability }) => Response.json(ability.authorize('audit', 'Post', post));
  expect((await blog({ show }).send(author, 'GET', 'mine')).status).toBe(200);
  expect((await blog({ show }).send(author, 'GET', 'public')).status).toBe(403);
  const load = () => Promise.reject(new Error('database down'));
  await expect(blog({ load }).send(author, 'GET', 'mine')).rejects.toThrow('database down');
});

it.each([
  [{}, undefined, /Expected an ability/],
  [{ load: () => posts }, author, /must be a record.*a list/],
  [{ load: () => ({ id: 'partial' }) }, author, /undefined on the record/],
  [{ show: () => {} }, author, /must be a Response/],
])('throws rather than guess: %#', async (overrides, ability, message) => {
  await expect(blog(overrides).send(ability, 'GET', 'mine')).rejects.toThrow(message);
});

it.each([
  [{}, /subject must be a string/],
  [{ subject: 'Post', show() {} }, /load of the Post route must be given along with show/],
  [{ subject: 'Post', create() {} }, /build of the Post route/],
  [{ subject: 'Post', action: 'download' }, /unknown key "action"/],
  [{ subject: 'Post', actions: { GET: 'download' } }, /unknown key "GET"/],
  [{ subject: 'Post', actions: { show: undefined } }, /actions\.show/],
  [{ subject: 'Post', list: true }, /list of the Post route must be a function/],
])('refuses the options %j', (options, message) => {
  expect(() => resourceRoute(options)).toThrow(message);
});
