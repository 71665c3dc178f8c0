import { EventEmitter, on } from 'node:events';
import { parse, subscribe } from 'graphql';
import { AccessDenied } from 'graphql-cancan';
import { describe, expect, it, vi } from 'vitest';
import {
  allBut,
  everything,
  forbidden,
  guarded,
  nothing,
  notFound,
  only,
  plain,
  run,
} from '../../support/graphql.js';

const posts = [1, 2, 3].map((id) => Object.freeze({ id }));
const notTwo = allBut('read', 'Post', { id: 2 });
const SOURCE = 'subscription { changed { id } }';

const streamOf = (events) =>
  async function* () {
    yield* events;
  };
const eachPost = streamOf(posts.map((changed) => ({ changed })));

const live = (field, changed = { subscribe: eachPost }, options = {}, resolvers = {}) =>
  guarded(
    `type Post @canCan(action: "read") { id: Int, note: String }
     type Change { post: Post }
     type Query { post: Post }
     type Subscription { ${field} }`,
    { Subscription: { changed }, ...resolvers },
    options,
  );

const open = (schema, contextValue, source = SOURCE, more = {}) =>
  subscribe({ schema, document: parse(source), contextValue, ...more });

/** Every response of the subscription, or its refusal. */
async function listen(schema, ability, source, more) {
  const stream = await open(schema, { ability }, source, more);
  if (!(Symbol.asyncIterator in stream)) return plain(stream);
  const responses = [];
  for await (const response of stream) responses.push(plain(response));
  return responses;
}

const events = (...ids) => ids.map((id) => ({ data: { changed: { id } } }));

describe('before the source opens', () => {
  it.each([
    ['changed: Post @canCan(action: "watch")', '', 'Subscription.changed', 'subscription'],
    ['changed: Post @canCan(action: "watch", subject: "Post")', '', 'Post', 'subscription'],
    ['changed: Post @canCan(action: "watch", subject: "Blog")', '', 'Blog', 'subscription'],
    [
      'changed(all: Boolean @canCan(action: "watch", subject: "Blog")): Post',
      '(all: true)',
      'Blog.all',
      'argument',
    ],
  ])('%s is checked, and no handler can give a value', async (field, args, what, kind) => {
    const source = `subscription { changed${args} { id } }`;
    const opener = vi.fn(eachPost);
    const onUnauthorized = vi.fn(() => eachPost());
    const schema = live(field, { subscribe: opener }, { onUnauthorized });

    expect(await listen(schema, allBut('watch', 'all'), source)).toEqual({
      errors: [forbidden(`watch ${what}`, 'changed')],
    });
    expect(opener).not.toHaveBeenCalled();
    expect(await listen(schema, everything, source)).toEqual(events(1, 2, 3));
    expect(onUnauthorized.mock.calls).toMatchObject([
      [{ kind, coordinate: 'Subscription.changed' }],
    ]);
  });

  it('the arguments are the record', async () => {
    const schema = live('changed(room: Int): Post @canCan(action: "read")');
    const ability = allBut('read', 'Subscription.changed', { room: [2, null] });
    const refusal = { errors: [forbidden('read Subscription.changed', 'changed')] };
    expect(await listen(schema, ability, 'subscription { changed(room: 1) { id } }')).toEqual(
      events(1, 2, 3),
    );
    expect(await listen(schema, ability, 'subscription { changed(room: 2) { id } }')).toEqual(
      refusal,
    );
    expect(await listen(schema, ability, SOURCE)).toEqual(refusal);
  });

  it('a missing ability is an error', async () => {
    const opener = vi.fn(eachPost);
    const message =
      'Expected an ability, but got undefined. Put one in context.ability, for guests too, or return one from the ability option.';
    expect(await listen(live('changed: Post', { subscribe: opener }), undefined)).toEqual({
      errors: [{ message, path: ['changed'] }],
    });
    expect(opener).not.toHaveBeenCalled();
  });

  it.each([
    [new AccessDenied({ action: 'watch', subject: 'Blog' }), forbidden('watch Blog', 'changed')],
    [new Error('No broker.'), { message: 'No broker.', path: ['changed'] }],
  ])('the opener may reject with %s', async (thrown, error) => {
    const schema = live('changed: Post', { subscribe: () => Promise.reject(thrown) });
    expect(await listen(schema, everything)).toEqual({ errors: [error] });
  });

  it('an opener may return its error', async () => {
    const schema = live('changed: Post', { subscribe: () => new Error('No broker.') });
    expect(await listen(schema, everything)).toEqual({
      errors: [{ message: 'No broker.', path: ['changed'] }],
    });
  });

  it('a source on the root value is guarded too', async () => {
    const more = { rootValue: { changed: eachPost } };
    expect(await listen(live('changed: Post', {}), notTwo, SOURCE, more)).toEqual(events(1, 3));
  });
});

describe('a denied event', () => {
  it.each([
    ['changed: Post', notTwo],
    ['changed: Post!', notTwo],
    ['changed: Post', only('read', 'Post', async ({ id }) => id !== 2)],
    ['changed: Post @canCan(action: "watch", subject: "Post")', allBut('watch', 'Post', { id: 2 })],
  ])('is not delivered, nor reported to the handler: %s (%#)', async (field, ability) => {
    const onUnauthorized = vi.fn();
    expect(await listen(live(field, undefined, { onUnauthorized }), ability)).toEqual(events(1, 3));
    expect(onUnauthorized).not.toHaveBeenCalled();
  });

  it('is judged by what `resolve` returns, which runs once for each event', async () => {
    const resolve = vi.fn(async (id) => posts[id - 1]);
    expect(
      await listen(live('changed: Post', { subscribe: streamOf([1, 2, 3]), resolve }), notTwo),
    ).toEqual(events(1, 3));
    expect(resolve.mock.calls.map(([id, , , { rootValue }]) => [id, rootValue])).toEqual([
      [1, 1],
      [2, 2],
      [3, 3],
    ]);
  });

  it('may be one for which `resolve` throws AccessDenied', async () => {
    const resolve = ({ changed }, _, { ability }) => ability.authorize('watch', 'Post', changed);
    const schema = live('changed: Post', { subscribe: eachPost, resolve });
    expect(await listen(schema, allBut('watch', 'Post', { id: 2 }))).toEqual(events(1, 3));
  });
});

describe('an event that is delivered', () => {
  it.each([
    ['changed: [Post]', posts, '{ id }', [{ id: 1 }, { id: 3 }]],
    ['changed: Change', { post: posts[1] }, '{ post { id } }', { post: null }],
    ['changed: Post', null, '{ id }', null],
    ['changed: Int', 7, '', 7],
  ])('is guarded like any response: %s', async (field, changed, selection, expected) => {
    const schema = live(field, { subscribe: streamOf([{ changed }]) });
    expect(await listen(schema, notTwo, `subscription { changed ${selection} }`)).toEqual([
      { data: { changed: expected } },
    ]);
  });

  it('obeys attribute rules', async () => {
    expect(await listen(live('changed: Post'), allBut('read', 'Post', 'id', { id: 2 }))).toEqual(
      events(1, null, 3),
    );
  });

  it("shows its payload in nested resolvers' rootValue", async () => {
    const subscribe = streamOf([{ changed: posts[0], by: 'Editor' }]);
    const Post = { note: (_, __, ___, { rootValue }) => rootValue.by };
    expect(
      await listen(
        live('changed: Post', { subscribe }, {}, { Post }),
        everything,
        'subscription { changed { note } }',
      ),
    ).toEqual([{ data: { changed: { note: 'Editor' } } }]);
  });

  it('is an error with no data if a rule throws, and the stream goes on', async () => {
    const ability = only(
      'read',
      'Post',
      ({ id }) => id !== 2 || Promise.reject(new Error('No directory.')),
    );
    expect(await listen(live('changed: Post'), ability)).toEqual([
      ...events(1),
      { data: { changed: null }, errors: [{ message: 'No directory.', path: ['changed'] }] },
      ...events(3),
    ]);
  });

  it('keeps its order under a slow check', async () => {
    const ability = only(
      'read',
      'Post',
      ({ id }) => id > 1 || new Promise((allow) => setImmediate(allow, true)),
    );
    const stream = await open(live('changed: Post'), { ability });
    const steps = await Promise.all([stream.next(), stream.next(), stream.next()]);
    expect(steps.map(({ value }) => plain(value))).toEqual(events(1, 2, 3));
  });
});

describe('changed permissions', () => {
  it('count from the next event: the ability option is called for each', async () => {
    const abilities = [everything, everything, only('read', 'Post'), everything];
    const ability = vi.fn(async () => abilities.shift());
    const schema = live('changed: Post @canCan(action: "watch")', undefined, { ability });
    expect(await listen(schema, undefined)).toEqual(events(1, 3));
    expect(ability).toHaveBeenCalledTimes(4);
  });

  it('count when context.ability is replaced', async () => {
    const context = { ability: everything };
    const stream = await open(live('changed: Post'), context);
    expect([plain((await stream.next()).value)]).toEqual(events(1));
    context.ability = nothing;
    expect(await stream.next()).toEqual({ done: true, value: undefined });
  });

  it('count for a loaded record, which is fetched anew for each event', async () => {
    const states = [true, true, false, true, false];
    const loaders = { Post: ([id]) => [{ id, open: states.shift() }] };
    const changed = {
      subscribe: vi.fn(streamOf([1, 2, 3])),
      resolve: (n, { post }) => `${post.id}:${n}`,
    };
    const schema = live('changed(id: ID! @canCan(loads: "Post")): String', changed, { loaders });
    const ability = only('read', 'Post', { open: true });
    const source = 'subscription { changed(id: 9) }';

    expect(await listen(schema, ability, source)).toEqual([
      { data: { changed: '9:1' } },
      { data: { changed: '9:3' } },
    ]);
    expect(await listen(schema, ability, source)).toEqual({
      errors: [notFound('Post', 'changed')],
    });
    expect(changed.subscribe.mock.calls.map(([, args]) => args)).toEqual([
      { id: '9', post: { id: '9', open: true } },
    ]);
  });
});

describe('the source', () => {
  async function listening() {
    const emitter = new EventEmitter();
    const changed = { subscribe: () => on(emitter, 'post'), resolve: ([post]) => post };
    return { emitter, stream: await open(live('changed: Post', changed), { ability: notTwo }) };
  }

  it('is closed when the subscription ends, even while it waits behind denied events', async () => {
    const { emitter, stream } = await listening();
    const waiting = stream.next();
    emitter.emit('post', posts[1]);
    await new Promise(setImmediate);
    expect(emitter.listenerCount('post')).toBe(1);
    expect(await stream.return()).toEqual({ done: true, value: undefined });
    expect(emitter.listenerCount('post')).toBe(0);
    expect(await waiting).toEqual({ done: true, value: undefined });
  });

  it('is closed when the server throws into the stream', async () => {
    const { emitter, stream } = await listening();
    await expect(stream.throw(new Error('Gone.'))).rejects.toThrow('Gone.');
    expect(emitter.listenerCount('post')).toBe(0);
  });

  it('passes its own failure on', async () => {
    const { emitter, stream } = await listening();
    emitter.emit('error', new Error('No broker.'));
    await expect(stream.next()).rejects.toThrow('No broker.');
  });

  it.each([[vi.fn()], [undefined]])('is closed once and not read again (%#)', async (close) => {
    const next = vi.fn();
    const subscribe = () => ({ [Symbol.asyncIterator]: () => ({ next, return: close }) });
    const stream = await open(live('changed: Post', { subscribe }), { ability: everything });
    const steps = [await stream.return(), await stream.return(), await stream.next()];
    expect(steps).toEqual(Array(3).fill({ done: true, value: undefined }));
    expect(next).not.toHaveBeenCalled();
    if (close) expect(close).toHaveBeenCalledOnce();
  });
});

it('a subscription that is executed like a query is still checked', async () => {
  const schema = live('changed: Post @canCan(action: "watch")', { resolve: () => posts[1] });
  expect(await run(schema, everything, SOURCE)).toEqual(events(2)[0]);
  expect(await run(schema, only('read', 'Post'), SOURCE)).toEqual({
    data: { changed: null },
    errors: [forbidden('watch Subscription.changed', 'changed')],
  });
  expect(await run(schema, notTwo, SOURCE)).toEqual({
    data: { changed: null },
    errors: [forbidden('read Post', 'changed')],
  });
});

it.each([
  ["the operation's variables, as graphql-jit does", '(all: true)', (info) => info.variableValues],
  ['arguments of its own', '', () => ({ all: true })],
])('checks the real arguments where the caller passes %s', async (_name, args, given) => {
  const schema = live('changed(all: Boolean @canCan(action: "watch", subject: "Blog")): Post');
  const field = schema.getSubscriptionType().getFields().changed;
  const { subscribe: guard } = field;
  field.subscribe = (root, _, context, info) => guard(root, given(info), context, info);
  const source = `subscription { changed${args} { id } }`;
  expect(await listen(schema, allBut('watch', 'Blog'), source)).toEqual({
    errors: [forbidden('watch Blog.all', 'changed')],
  });
});
