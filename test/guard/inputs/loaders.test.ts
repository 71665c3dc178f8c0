// What a loader is asked, what it may answer, and how calls are batched.
import { GraphQLScalarType } from 'graphql';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { everything, guarded, notFound, run } from '../../support/graphql.js';

const byKey = (keys, _, { by }) => keys.map((key) => ({ [by]: key, title: `Post ${key}` }));

const sdl = `
  scalar Key
  type Post @canCan(action: "read") { title: String }
  type Shelf { title(id: ID @canCan(loads: "Post")): String }
  input Link { id: ID @canCan(loads: "Post"), note: String }
  type Query {
    title(id: ID @canCan(loads: "Post"), locale: [String]): String
    bySlug(slug: String @canCan(loads: "Post", by: "slug")): String
    byKey(key: Key @canCan(loads: "Post"), other: Key): String
    byLink(link: Link): String
    blog(id: ID @canCan(action: "read", loads: "Blog", as: "post")): String
    count(ids: [ID] @canCan(loads: "Post"), links: [Link]): Int
    shelves: [Shelf]
  }
  type Mutation { title(id: ID @canCan(loads: "Post")): String }`;

function blog(loader = byKey, { parseValue, ...options } = {}) {
  const Post = vi.fn(loader);
  const title = (_, { post, link }) => (post ?? link.post).title;
  const later = async (turns) => (turns === 0 ? {} : await later(await (turns - 1)));
  const resolvers = {
    Key: new GraphQLScalarType({ name: 'Key', parseValue }),
    Shelf: { title },
    Mutation: { title },
    Query: {
      ...{ title, bySlug: title, byKey: title, byLink: title, blog: title },
      count: (_, { posts = [] }) => posts.length,
      shelves: () => [later(0), later(30)],
    },
  };
  const schema = guarded(sdl, resolvers, { loaders: { Post, Blog: byKey }, ...options });
  return {
    Post,
    ask: (source, more) => run(schema, everything, source, more),
    batches: () => Post.mock.calls.map(([keys, , options]) => [keys, options]),
  };
}

const BY_ID = { by: 'id', args: {} };
const failed = (field, message, extensions) => ({
  data: { [field]: null },
  errors: [{ message, path: [field], extensions }],
});

describe('batching', () => {
  it('gathers the distinct keys of one tick, and passes the context', async () => {
    const { ask, Post } = blog();
    const contextValue = { ability: everything };
    expect(
      await ask('{ a: title(id: 1) b: title(id: 2) c: title(id: 1) }', { contextValue }),
    ).toEqual({
      data: { a: 'Post 1', b: 'Post 2', c: 'Post 1' },
    });
    expect(Post.mock.calls).toEqual([[['1', '2'], contextValue, BY_ID]]);
    expect(Post.mock.calls[0][1]).toBe(contextValue);
  });

  it('waits for parents that settle later in the tick', async () => {
    const { ask, batches } = blog();
    expect(await ask('{ title(id: 1) shelves { title(id: 2) } }')).toEqual({
      data: { title: 'Post 1', shelves: [{ title: 'Post 2' }, { title: 'Post 2' }] },
    });
    expect(batches()).toEqual([[['1', '2'], BY_ID]]);
  });

  it('works where there is no process.nextTick', async () => {
    const { ask, batches } = blog();
    vi.stubGlobal('process', undefined);
    onTestFinished(() => vi.unstubAllGlobals());
    const response = ask('{ a: title(id: 1) b: title(id: 2) }');
    for (let turn = 0; turn < 20; turn++) await undefined;
    vi.unstubAllGlobals();
    expect(await response).toEqual({ data: { a: 'Post 1', b: 'Post 2' } });
    expect(batches()).toEqual([[['1', '2'], BY_ID]]);
  });

  it('keeps apart subjects, `by` and other arguments', async () => {
    const { ask, batches } = blog();
    const response = await ask(`{
      a: title(id: 1) b: bySlug(slug: "one") c: blog(id: 2)
      d: title(id: 3, locale: ["fr"]) e: title(id: 4, locale: ["fr"])
      f: title(id: 5, locale: ["de"]) g: title(id: 6, locale: ["fr", "de"])
      h: byLink(link: { id: 7, note: "x" })
    }`);
    expect(Object.values(response.data)).toEqual(
      [1, 'one', 2, 3, 4, 5, 6, 7].map((key) => `Post ${key}`),
    );
    expect(batches()).toEqual([
      [['1'], BY_ID],
      [['one'], { by: 'slug', args: {} }],
      [['3', '4'], { by: 'id', args: { locale: ['fr'] } }],
      [['5'], { by: 'id', args: { locale: ['de'] } }],
      [['6'], { by: 'id', args: { locale: ['fr', 'de'] } }],
      [['7'], { by: 'id', args: { link: { note: 'x' } } }],
    ]);
  });

  it.each([
    ['dates', (text) => new Date(text)],
    ['maps', (text) => new Map([['year', text]])],
    ['objects', (text) => ({ [text]: undefined })],
  ])('compares other arguments that are %s by value', async (_, make) => {
    const { ask, batches } = blog(byKey, {
      parseValue: (value) => (typeof value === 'string' ? make(value) : value),
    });
    await ask(`{
      a: byKey(key: 1, other: "2020") b: byKey(key: 2, other: "2020")
      c: byKey(key: 3, other: "2021") d: byKey(key: 4, other: 0)
    }`);
    expect(batches().map(([keys]) => keys)).toEqual([[1, 2], [3], [4]]);
  });

  it('keeps contexts apart', async () => {
    const { ask, batches } = blog();
    await Promise.all([ask('{ title(id: 1) }'), ask('{ title(id: 2) }')]);
    expect(batches().map(([keys]) => keys)).toEqual([['1'], ['2']]);
  });

  it('caches nothing, across mutations or within a context', async () => {
    let version = 0;
    const { ask } = blog(([id]) => [{ id, title: `Version ${++version}` }]);
    const contextValue = { ability: everything };
    expect(await ask('mutation { a: title(id: 1) b: title(id: 1) }', { contextValue })).toEqual({
      data: { a: 'Version 1', b: 'Version 2' },
    });
    expect(await ask('{ title(id: 1) }', { contextValue })).toEqual({
      data: { title: 'Version 3' },
    });
    expect(await ask('{ title(id: 1) }', { contextValue })).toEqual({
      data: { title: 'Version 4' },
    });
  });
});

describe("a loader's answer", () => {
  const one = { id: 1, title: 'One' };
  const two = { id: 2n, title: 'Two' };

  it.each([
    ['records in any order', [two, one]],
    ['a promise', Promise.resolve([one, two])],
    ['gaps, extras and repeats', [null, one, one, undefined, { id: 9 }, two]],
    ['records whose key is null', [{ id: null }, { id: null }, one, two]],
    [
      'a Map',
      new Map([
        ['1', { title: 'One' }],
        [2, { id: 1, title: 'Two' }],
        ['null', null],
      ]),
    ],
  ])('may be %s', async (_, answer) => {
    expect(
      await blog(() => answer).ask('{ a: title(id: 1) b: title(id: 2) c: title(id: "null") }'),
    ).toEqual({
      data: { a: 'One', b: 'Two', c: null },
      errors: [notFound('Post', 'c')],
    });
  });

  it('is matched by key, never by position', async () => {
    expect(await blog(() => [two]).ask('{ title(id: 1) }')).toEqual({
      data: { title: null },
      errors: [notFound('Post', 'title')],
    });
  });

  it.each([
    [
      undefined,
      'undefined. Return a list of records, or a Map from key to record. If it is a query, execute it',
    ],
    [
      one,
      'an object. Return a list of records, or a Map from key to record. If it is a query, execute it',
    ],
    [['1'], 'a string in place of a record'],
    [[Promise.resolve(one)], 'a promise in place of a record'],
    [[{ title: 'One' }], 'a record with no "id". Select it, or return a Map from key to record'],
    [[one, { id: '1' }], 'two records with the same "id". Load by a unique property'],
  ])('may not be %o', async (answer, problem) => {
    expect(await blog(() => answer).ask('{ title(id: 1) }')).toEqual(
      failed('title', `The loader for Post returned ${problem}.`),
    );
  });

  it.each([
    [
      'thrown',
      () => {
        throw new Error('No connection.');
      },
    ],
    ['a rejection', () => Promise.reject(new Error('No connection.'))],
    ['an item', () => [one, new Error('No connection.')]],
  ])('that is an error (%s) is no denial', async (_, loader) => {
    const onUnauthorized = vi.fn();
    expect(await blog(loader, { onUnauthorized }).ask('{ title(id: 1) }')).toEqual(
      failed('title', 'No connection.'),
    );
    expect(onUnauthorized).not.toHaveBeenCalled();
  });
});

describe('keys of a custom scalar', () => {
  class Hex {
    constructor(digits) {
      this.digits = digits;
    }
    toString() {
      return this.digits;
    }
  }

  it.each([
    ['dates a millisecond apart', (n) => new Date(n)],
    ['bytes', (n) => Buffer.from([0xf0 + n])],
    ['objects with a toString', (n) => new Hex(`0${n}`)],
  ])('may be %s', async (_, parseValue) => {
    const records = [1, 2].map((n) => ({ id: parseValue(n), title: `Post ${n}` }));
    expect(
      await blog(() => records, { parseValue }).ask(
        '{ a: byKey(key: 1) b: byKey(key: 2) c: byKey(key: 3) }',
      ),
    ).toEqual({ data: { a: 'Post 1', b: 'Post 2', c: null }, errors: [notFound('Post', 'c')] });
  });

  it('may not be objects that cannot be told apart', async () => {
    const { ask } = blog(byKey, {
      parseValue: (n) =>
        new (class {
          n = n;
        })(),
    });
    expect(await ask('{ byKey(key: 1) }')).toEqual(
      failed(
        'byKey',
        'The keys of Query.byKey(key:) are objects that cannot be told apart. Give their class a toString().',
      ),
    );
  });

  it.each(['{ ne: null }', '[1]'])(
    'may not be %s, which a loader could take for a filter',
    async (key) => {
      const { ask, Post } = blog();
      expect(await ask(`{ byKey(key: ${key}) }`)).toEqual(
        failed(
          'byKey',
          'Query.byKey(key:) takes keys such as strings or numbers, not objects or lists.',
          {
            code: 'BAD_USER_INPUT',
          },
        ),
      );
      expect(Post).not.toHaveBeenCalled();
    },
  );
});

describe('maxLoadKeys', () => {
  const tooMany = (count, limit) =>
    failed('count', `Query.count was given ${count} keys to load. Send at most ${limit}.`, {
      code: 'BAD_USER_INPUT',
    });

  it('is 10,000 by default, duplicates included', async () => {
    const { ask, Post } = blog();
    const send = (length) =>
      ask('query ($ids: [ID]) { count(ids: $ids) }', {
        variableValues: { ids: Array(length).fill('1') },
      });
    expect(await send(10_001)).toEqual(tooMany(10_001, 10_000));
    expect(Post).not.toHaveBeenCalled();
    expect(await send(10_000)).toEqual({ data: { count: 10_000 } });
  });

  it("counts all of a field's keys together, nulls too", async () => {
    const { ask } = blog(byKey, { maxLoadKeys: 3 });
    expect(await ask('{ count(ids: [1, 2], links: [{ id: 3 }]) }')).toEqual({ data: { count: 2 } });
    expect(await ask('{ count(ids: [1, null], links: [{ id: 3 }, { id: 4 }]) }')).toEqual(
      tooMany(4, 3),
    );
  });
});
