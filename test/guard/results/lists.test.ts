import DataLoader from 'dataloader';
import fc from 'fast-check';
import { defineAbility } from 'graphql-cancan';
import { createYoga } from 'graphql-yoga';
import { describe, expect, it, vi } from 'vitest';
import {
  everything,
  forbidden,
  guarded,
  nothing,
  only,
  plain,
  run,
} from '../../support/graphql.js';

const [a, b] = ['a', 'b'].map((id) => Object.freeze({ __typename: 'Post', id, published: true }));
const draft = Object.freeze({ __typename: 'Post', id: 'draft', published: false });
const tag = Object.freeze({ __typename: 'Tag', id: 'tag' });
const [A, B] = [{ id: 'a' }, { id: 'b' }];

const reader = only('read', 'Post', { published: true });
const slowReader = only('read', 'Post', async ({ published }) => published);

const TYPES = `interface Node { id: ID }
  type Post implements Node @canCan(action: "read") { id: ID }
  type Tag implements Node { id: ID }`;

const listSchema = (type, items, options) =>
  guarded(`${TYPES} type Query { items: ${type} }`, { Query: { items } }, options);

const ask = (type, value, ability = reader) =>
  run(
    listSchema(type, () => value),
    ability,
    '{ items { id } }',
  );

describe.each([
  ['a condition', reader],
  ['an async predicate', slowReader],
])('a list, under %s,', (_, ability) => {
  it.each([
    ['an array', (items) => Object.freeze(items)],
    ['a set', (items) => new Set(items)],
    [
      'a generator',
      function* (items) {
        yield* items;
      },
    ],
    ['a promise', async (items) => items],
    ['an array of promises', (items) => items.map(async (item) => item)],
    [
      'an array of thenables',
      (items) => items.map((item) => ({ then: (resolve) => resolve(item) })),
    ],
  ])('drops denied items and keeps its order: %s', async (_, make) => {
    expect(await ask('[Post!]!', make([b, draft, a]), ability)).toEqual({
      data: { items: [B, A] },
    });
    expect(await ask('[Post!]!', make([draft]), ability)).toEqual({ data: { items: [] } });
    expect(await ask('[Post!]!', make([a, b]), ability)).toEqual({ data: { items: [A, B] } });
  });

  it('filters at any depth', async () => {
    const value = [[[a, draft], null, [draft]], Promise.resolve([new Set([b])]), []];
    expect(await ask('[[[Post!]]!]', value, ability)).toEqual({
      data: { items: [[[A], null, []], [[B]], []] },
    });
  });

  it('judges each item of an abstract type by its own type', async () => {
    expect(await ask('[Node!]', [draft, tag, a], ability)).toEqual({
      data: { items: [{ id: 'tag' }, A] },
    });
  });

  it('keeps the meaning of null and of errors', async () => {
    const value = [
      draft,
      null,
      new Error('Gone.'),
      undefined,
      { then: (_, reject) => reject(new Error('Late.')) },
      a,
    ];
    expect(await ask('[Post]', value, ability)).toEqual({
      data: { items: [null, null, null, null, A] },
      errors: [
        { message: 'Gone.', path: ['items', 1] },
        { message: 'Late.', path: ['items', 3] },
      ],
    });
  });

  it('with scope: false, keeps positions', async () => {
    expect(await ask('[Post]! @canCan(scope: false)', [draft, a], ability)).toEqual({
      data: { items: [null, A] },
    });
    expect(await ask('[[Post]!] @canCan(scope: false)', [[a, draft]], ability)).toEqual({
      data: { items: [[A, null]] },
    });
  });

  it('with scope: false, fails at a denied item that is non-null', async () => {
    expect(await ask('[Post!] @canCan(scope: false)', [a, draft], ability)).toEqual({
      data: { items: null },
      errors: [forbidden('read Post', 'items', 1)],
    });
    expect(await ask('[[Post!]] @canCan(scope: false)', [[a], [b, draft]], ability)).toEqual({
      data: { items: [[A], null] },
      errors: [forbidden('read Post', 'items', 1, 1)],
    });
  });
});

describe('a list', () => {
  it('may be null or an error', async () => {
    expect(await ask('[Post]', null)).toEqual({ data: { items: null } });
    expect(await ask('[Post]', new Error('Gone.'))).toEqual({
      data: { items: null },
      errors: [{ message: 'Gone.', path: ['items'] }],
    });
  });

  it.each([
    [draft, 'an object'],
    [{ length: 1, 0: draft }, 'an object'],
    ['draft', 'a string'],
  ])('may not be %j', async (value, kind) => {
    expect(await ask('[Post]', value)).toEqual({
      data: { items: null },
      errors: [
        {
          message: `Expected a list from Query.items, but got ${kind}. If it is a database query, add a source for its type.`,
          path: ['items'],
        },
      ],
    });
  });

  it.each([
    [new Error('The rule broke.'), 'The rule broke.'],
    [draft, 'Something that is not an Error was thrown.'],
  ])('has an error in place of an item whose rule throws', async (thrown, message) => {
    const ability = only('read', 'Post', (post) => {
      if (post === draft) throw thrown;
      return true;
    });
    expect(await ask('[Post]', [draft, a], ability)).toEqual({
      data: { items: [null, A] },
      errors: [{ message, path: ['items', 0] }],
    });
  });

  it('yields nothing if its iterator throws', async () => {
    function* broken() {
      yield a;
      throw new Error('The cursor broke.');
    }
    expect(await ask('[Post]', broken(), slowReader)).toEqual({
      data: { items: null },
      errors: [{ message: 'The cursor broke.', path: ['items'] }],
    });
  });

  it("inherits scope: false from an interface's field", async () => {
    const schema = guarded(`${TYPES} interface Feed { items: [Post] @canCan(scope: false) }
      type Query implements Feed { items: [Post] @canCan(action: "call") }`);
    const ability = only('call', 'all');
    expect(await run(schema, ability, '{ items { id } }', { rootValue: { items: [a] } })).toEqual({
      data: { items: [null] },
    });
  });

  it('starts its async checks together, so that a DataLoader batches them', async () => {
    const batch = vi.fn(async (ids) => ids.map((id) => id !== 'draft'));
    const loader = new DataLoader(batch);
    const ability = only('read', 'Post', ({ id }) => loader.load(id));
    expect(await ask('[[Post]]', [[a, draft], [Promise.resolve(b)]], ability)).toEqual({
      data: { items: [[A], [B]] },
    });
    expect(batch.mock.calls).toEqual([[['a', 'draft', 'b']]]);
  });

  it('keeps its order when checks finish in another', async () => {
    const waiting = [];
    const ability = only(
      'read',
      'Post',
      () =>
        new Promise((resolve) => {
          if (waiting.unshift(resolve) === 2) waiting.forEach((each) => each(true));
        }),
    );
    expect(await ask('[Post]', [a, b], ability)).toEqual({ data: { items: [A, B] } });
  });
});

describe('a list that callers match by index', () => {
  const items = [draft, a];
  const rootValue = {
    nodes: items,
    _entities: items,
    posts: items,
    blog: { nodes: items, _entities: items },
  };
  const askFor = (fields, source) =>
    run(
      guarded(
        `${TYPES} type Blog { nodes(ids: [ID]): [Post], _entities: [Post] } type Query { ${fields} }`,
      ),
      reader,
      source,
      { rootValue },
    );

  it.each([
    ['nodes', '(ids: [ID], as: ID): [Node]', [null, A]],
    ['_entities', ': [Node]', [null, A]],
    ['nodes', '(ids: [ID]): [Node] @canCan(scope: true)', [A]],
    ['nodes', '(first: Int): [Node]', [A]],
    ['posts', '(ids: [ID]): [Node]', [A]],
  ])('Query.%s%s gives %j', async (name, rest, expected) => {
    expect(await askFor(name + rest, `{ ${name} { id } }`)).toEqual({ data: { [name]: expected } });
  });

  it('is an ordinary list below the root', async () => {
    expect(await askFor('blog: Blog', '{ blog { nodes { id } _entities { id } } }')).toEqual({
      data: { blog: { nodes: [A], _entities: [A] } },
    });
  });
});

// graphql 16 does not take an async iterable for a list; Yoga's executor does.
describe('an async iterable', () => {
  async function askYoga(type, items, ability) {
    const yoga = createYoga({
      schema: listSchema(type, items),
      context: { ability },
      logging: false,
      maskedErrors: false,
    });
    const response = await yoga.fetch('http://localhost/graphql?query={items{id}}');
    return plain(await response.json());
  }
  async function* items() {
    yield* [draft, b, draft, null, a, draft];
  }

  it.each([reader, slowReader])('drops denied items and keeps its order', async (ability) => {
    expect(await askYoga('[Post]', items, ability)).toEqual({ data: { items: [B, null, A] } });
  });

  it('keeps positions for scope: false', async () => {
    expect(await askYoga('[Post] @canCan(scope: false)', items, reader)).toEqual({
      data: { items: [null, B, null, null, A, null] },
    });
    expect(await askYoga('[Post!] @canCan(scope: false)', items, nothing)).toEqual({
      data: { items: null },
      errors: [forbidden('read Post', 'items', 0)],
    });
  });

  it('is filtered within another list', async () => {
    expect(await askYoga('[[Post]]', () => [items()], everything)).toEqual({
      data: { items: [[{ id: 'draft' }, B, { id: 'draft' }, null, A, { id: 'draft' }]] },
    });
    expect(await askYoga('[[Post]]', () => [items()], reader)).toEqual({
      data: { items: [[B, null, A]] },
    });
  });
});

it('a filtered list equals its items checked one at a time', async () => {
  const schema = guarded(`interface Node { id: ID }
    type Post implements Node @canCan(action: "read") { id: ID }
    type Note implements Node @canCan(action: "read") @canCan(action: "list") { id: ID }
    type Tag implements Node { id: ID }
    type Query { one: Node, filtered: [Node!]!, kept: [Node]! @canCan(scope: false) }`);
  const level = fc.integer({ min: 0, max: 3 });
  const rule = fc.tuple(
    fc.constantFrom('can', 'can', 'cannot'),
    fc.constantFrom('read', 'list', 'manage'),
    fc.constantFrom('Post', 'Note', 'all'),
    fc.oneof(
      fc.constant([]),
      level.map((n) => [{ level: { $gte: n } }]),
      level.map((n) => [async (record) => record.level !== n]),
    ),
  );
  const item = fc.record({
    __typename: fc.constantFrom('Post', 'Note', 'Tag'),
    level,
    isLate: fc.boolean(),
  });
  const outcomes = new Set();

  await fc.assert(
    fc.asyncProperty(
      fc.array(rule, { maxLength: 5 }),
      fc.array(item, { maxLength: 6 }),
      async (rules, items) => {
        const ability = defineAbility((builder) => {
          for (const [effect, action, subject, rest] of rules)
            builder[effect](action, subject, ...rest);
        });
        const records = items.map((each, index) => ({ ...each, id: String(index) }));
        const singles = await Promise.all(
          records.map(
            async (one) =>
              (await run(schema, ability, '{ one { id } }', { rootValue: { one } })).data.one,
          ),
        );
        records.forEach(({ __typename }, index) =>
          outcomes.add(`${__typename} ${singles[index] ? 'shown' : 'hidden'}`),
        );

        const list = records.map((record) => (record.isLate ? Promise.resolve(record) : record));
        const rootValue = { filtered: list, kept: list };
        expect(
          await run(schema, ability, '{ filtered { id } kept { id } }', { rootValue }),
        ).toEqual({
          data: { filtered: singles.filter(Boolean), kept: singles },
        });
      },
    ),
    { seed: 20260, numRuns: 100 },
  );
  expect([...outcomes].sort()).toEqual([
    'Note hidden',
    'Note shown',
    'Post hidden',
    'Post shown',
    'Tag shown',
  ]);
});
