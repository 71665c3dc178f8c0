import { GraphQLError } from 'graphql';
import { AccessDenied, defineAbility } from 'graphql-cancan';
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

const draft = Object.freeze({ id: 'draft', published: false, revenue: 5 });
const open = Object.freeze({ id: 'open', published: true, revenue: 7 });

const SDL = `
  type Post @canCan(action: "read") {
    id: ID
    email: String
    revenue: Int @canCan(action: "audit")
    body(raw: Boolean @canCan(action: "debug")): String
    export: String
  }
  type Query {
    open: Post, draft: Post, required: Post!, posts: [Post], kept: [Post] @canCan(scope: false)
    stats: Int @canCan(action: "view", subject: "Stats")
  }
  type Mutation {
    promote(role: String): String @canCan(action: "call")
    remove(id: ID! @canCan(action: "destroy", loads: "Post")): String
  }`;

const ability = defineAbility(({ can, cannot }) => {
  can('read', 'Post');
  cannot('read', 'Post', { published: false }).because('It is a draft.');
  cannot('read', 'Post', 'email').because('It is private.');
  cannot('call', 'Mutation.promote').because('Promotions are frozen.');
});

function setUp(options) {
  const write = vi.fn(() => 'written');
  const list = () => [open, draft];
  const resolvers = {
    Query: { open: () => open, draft: () => draft, required: () => draft, posts: list, kept: list },
    Mutation: { promote: write, remove: write },
    Post: {
      export: (post, _args, context) => context.ability.authorize('export', 'Post', post).id,
    },
  };
  return { write, schema: guarded(SDL, resolvers, { loaders: { Post: list }, ...options }) };
}

// For each kind: the request, the data around the denied field, the default error, and the denial.
const DENIALS = [
  [
    'object',
    '{ draft { id } }',
    (draft) => ({ draft }),
    undefined,
    {
      action: 'read',
      subject: 'Post',
      record: draft,
      coordinate: 'Query.draft',
      reason: 'It is a draft.',
    },
  ],
  [
    'field',
    '{ open { revenue } }',
    (revenue) => ({ open: { revenue } }),
    undefined,
    {
      action: 'audit',
      subject: 'Post',
      attribute: 'revenue',
      record: open,
      coordinate: 'Post.revenue',
    },
  ],
  [
    'field',
    '{ open { email } }',
    (email) => ({ open: { email } }),
    undefined,
    {
      action: 'read',
      subject: 'Post',
      attribute: 'email',
      record: open,
      coordinate: 'Post.email',
      reason: 'It is private.',
    },
  ],
  [
    'field',
    '{ stats }',
    (stats) => ({ stats }),
    undefined,
    { action: 'view', subject: 'Stats', coordinate: 'Query.stats' },
  ],
  [
    'argument',
    '{ open { body(raw: true) } }',
    (body) => ({ open: { body } }),
    forbidden('debug Post.raw', 'open', 'body'),
    { action: 'debug', subject: 'Post', attribute: 'raw', record: open, coordinate: 'Post.body' },
  ],
  [
    'mutation',
    'mutation { promote }',
    (promote) => ({ promote }),
    forbidden('call Mutation.promote', 'promote'),
    {
      action: 'call',
      subject: 'Mutation.promote',
      record: { role: null },
      coordinate: 'Mutation.promote',
      reason: 'Promotions are frozen.',
    },
  ],
  [
    'load',
    'mutation { remove(id: "open") }',
    (remove) => ({ remove }),
    forbidden('destroy Post', 'remove'),
    { action: 'destroy', subject: 'Post', record: open, coordinate: 'Mutation.remove' },
  ],
  [
    'resolver',
    '{ open { export } }',
    (it) => ({ open: { export: it } }),
    forbidden('export Post', 'open', 'export'),
    { action: 'export', subject: 'Post', record: open, coordinate: 'Post.export' },
  ],
];

describe.each(DENIALS)('a denial of kind %s, in %s,', (kind, source, data, error, details) => {
  const byDefault = { data: data(null), ...(error && { errors: [error] }) };

  it(error ? 'is an error' : 'is null, with no error', async () => {
    expect(await run(setUp().schema, ability, source)).toEqual(byDefault);
  });

  it('reaches the handler once, and stays as it is if that returns undefined', async () => {
    const onUnauthorized = vi.fn();
    const contextValue = { ability };
    expect(await run(setUp({ onUnauthorized }).schema, ability, source, { contextValue })).toEqual(
      byDefault,
    );

    const { action, subject, attribute, coordinate } = details;
    const message = `Not authorized to ${action} ${subject}${attribute ? `.${attribute}` : ''}.`;
    expect(onUnauthorized.mock.calls).toEqual([
      [
        {
          kind,
          ...details,
          error: new GraphQLError(message, { extensions: { code: 'FORBIDDEN' } }),
          context: contextValue,
          info: expect.objectContaining({ fieldName: coordinate.split('.')[1] }),
        },
      ],
    ]);
    expect(onUnauthorized.mock.calls[0][0].context).toBe(contextValue);
  });

  it('is null, with no error, if the handler returns null', async () => {
    expect(await run(setUp({ onUnauthorized: () => null }).schema, ability, source)).toEqual({
      data: data(null),
    });
  });

  it('does not happen to someone who may', async () => {
    const onUnauthorized = vi.fn();
    expect(await run(setUp({ onUnauthorized }).schema, everything, source)).not.toHaveProperty(
      'errors',
    );
    expect(onUnauthorized).not.toHaveBeenCalled();
  });
});

describe('the handler', () => {
  const ask = (onUnauthorized, source) => run(setUp({ onUnauthorized }).schema, ability, source);

  it.each([
    ['a mask', () => 'hidden', 'hidden'],
    ['an empty string', () => '', ''],
    ['a promise', async () => 'hidden', 'hidden'],
    ['a promise of undefined', async () => undefined, null],
  ])("gives the field's value: %s", async (_, handler, email) => {
    expect(await ask(handler, '{ open { id email } }')).toEqual({
      data: { open: { id: 'open', email } },
    });
  });

  it('can stand in for a non-null object', async () => {
    expect(await ask(() => ({ id: 'placeholder' }), '{ required { id } }')).toEqual({
      data: { required: { id: 'placeholder' } },
    });
    expect(await ask(() => undefined, '{ required { id } }')).toEqual({
      data: null,
      errors: [forbidden('read Post', 'required')],
    });
  });

  it('can make a silent denial an error', async () => {
    const loud = { data: { draft: null }, errors: [forbidden('read Post', 'draft')] };
    expect(await ask(({ error }) => error, '{ draft { id } }')).toEqual(loud);
    expect(await ask(({ error }) => Promise.reject(error), '{ draft { id } }')).toEqual(loud);
  });

  it('can give errors as data', async () => {
    const schema = guarded(
      `type Done { id: ID } type Refused { reason: String } union Outcome = Done | Refused
       type Query { id: ID } type Mutation { promote: Outcome! @canCan(action: "call") }`,
      {},
      { onUnauthorized: ({ reason }) => ({ __typename: 'Refused', reason }) },
    );
    expect(
      await run(schema, ability, 'mutation { promote { ... on Refused { reason } } }'),
    ).toEqual({
      data: { promote: { reason: 'Promotions are frozen.' } },
    });
  });

  it('hears nothing of items dropped from a list', async () => {
    const handler = vi.fn(() => ({ id: 'placeholder' }));
    expect(await ask(handler, '{ posts { id } }')).toEqual({ data: { posts: [{ id: 'open' }] } });
    expect(handler).not.toHaveBeenCalled();
  });

  it('hears of each item that keeps its position', async () => {
    const handler = vi.fn(() => ({ id: 'placeholder' }));
    expect(await ask(handler, '{ kept { id } }')).toEqual({
      data: { kept: [{ id: 'open' }, { id: 'placeholder' }] },
    });
    expect(handler.mock.calls).toMatchObject([
      [{ kind: 'object', record: draft, coordinate: 'Query.kept' }],
    ]);
  });

  it('is not called again for an AccessDenied of its own', async () => {
    const handler = vi.fn((denial) => {
      throw new AccessDenied(denial);
    });
    expect(await ask(handler, '{ open { email } }')).toEqual({
      data: { open: { email: null } },
      errors: [{ message: 'Not authorized to read Post.email.', path: ['open', 'email'] }],
    });
    expect(handler).toHaveBeenCalledOnce();
  });
});

describe.each([
  ['promote', forbidden('call Mutation.promote', 'it')],
  ['remove(id: "open")', forbidden('destroy Post', 'it')],
])('the denied mutation %s never runs', (field, refusal) => {
  const own = { message: 'Sign in.', path: ['it'] };
  const fail = () => {
    throw new Error('Sign in.');
  };

  it.each([
    ['undefined', () => undefined, null, refusal],
    ['null', () => null, null],
    ['true', () => true, 'true'],
    ['false', () => false, 'false'],
    ['a string', () => 'no', 'no'],
    ['a promise of true', async () => true, 'true'],
    ['the error', ({ error }) => error, null, refusal],
    ['another error', () => new Error('Sign in.'), null, own],
    ['by throwing', fail, null, own],
    ['by rejecting', async () => fail(), null, own],
  ])('if the handler returns %s', async (_, onUnauthorized, it, error = undefined) => {
    const { schema, write } = setUp({ onUnauthorized });
    expect(await run(schema, ability, `mutation { it: ${field} }`)).toEqual({
      data: { it },
      ...(error && { errors: [error] }),
    });
    expect(write).not.toHaveBeenCalled();

    expect(await run(schema, everything, `mutation { it: ${field} }`)).toEqual({
      data: { it: 'written' },
    });
    expect(write).toHaveBeenCalledOnce();
  });
});

describe.each([
  ['an unguarded root field', 'type Query { it: Int }', ['it']],
  ['a guarded root field', 'type Query { it: Int @canCan(action: "call") }', ['it']],
  ['a field that returns guarded objects', 'type Query { it: [Post] }', ['it']],
  ['a field of an unguarded type', 'type Box { it: Int } type Query { box: Box }', ['box', 'it']],
  [
    'a field of a guarded type',
    'type Box @canCan(action: "open") { it: Int } type Query { box: Box }',
    ['box', 'it'],
  ],
])('an exception from the resolver of %s', (name, sdl, path) => {
  const isNested = path.length > 1;
  const source = isNested ? '{ box { it } }' : `{ it ${name.includes('objects') ? '{ id }' : ''} }`;
  const data = isNested ? { box: { it: null } } : { it: null };

  describe.each([
    [
      'thrown',
      (error) => () => {
        throw error;
      },
    ],
    ['rejected', (error) => () => Promise.reject(error)],
  ])('%s', (_, raise) => {
    async function ask(error) {
      const onUnauthorized = vi.fn();
      const resolvers = { [isNested ? 'Box' : 'Query']: { it: raise(error) } };
      const schema = guarded(`type Post @canCan(action: "read") { id: ID } ${sdl}`, resolvers, {
        onUnauthorized,
      });
      const response = await run(schema, everything, source, { rootValue: { box: {} } });
      return { ...response, denials: onUnauthorized.mock.calls.flat() };
    }

    it('is a denial if it is AccessDenied', async () => {
      const details = {
        action: 'export',
        subject: 'Post',
        attribute: 'body',
        record: draft,
        reason: 'Paused.',
      };
      expect(await ask(new AccessDenied(details))).toEqual({
        data,
        errors: [forbidden('export Post.body', ...path)],
        denials: [expect.objectContaining({ kind: 'resolver', ...details })],
      });
    });

    it('is otherwise itself', async () => {
      expect(await ask(new Error('Broken.'))).toEqual({
        data,
        errors: [{ message: 'Broken.', path }],
        denials: [],
      });
    });
  });
});

describe('an exception', () => {
  it("is a denial if a root value's method throws AccessDenied", async () => {
    const schema = guarded(
      'type Post @canCan(action: "read") { id: ID } type Query { report: Int }',
    );
    const rootValue = {
      report: (_args, { ability }) => ability.authorize('export', 'Post', open).revenue,
    };
    expect(await run(schema, everything, '{ report }', { rootValue })).toEqual({
      data: { report: 7 },
    });
    expect(await run(schema, nothing, '{ report }', { rootValue })).toEqual({
      data: { report: null },
      errors: [forbidden('export Post', 'report')],
    });
  });

  it('is a denial at its position if a list item rejects with AccessDenied', async () => {
    const posts = () => [
      open,
      Promise.reject(new AccessDenied({ action: 'read', subject: 'Post' })),
    ];
    expect(
      await run(
        guarded(SDL, { Query: { posts } }, { loaders: { Post: posts } }),
        ability,
        '{ posts { id } }',
      ),
    ).toEqual({
      data: { posts: [{ id: 'open' }, null] },
      errors: [forbidden('read Post', 'posts', 1)],
    });
  });

  it.each([
    [
      'throws',
      () => {
        throw new Error('Broken.');
      },
    ],
    ['rejects', () => Promise.reject(new Error('Broken.'))],
  ])('is no denial if a rule %s, and yields no data', async (_, predicate) => {
    const onUnauthorized = vi.fn(() => 'mask');
    const { schema, write } = setUp({ onUnauthorized });
    const broken = only('manage', 'all', predicate);
    expect(await run(schema, broken, '{ open { id } }')).toEqual({
      data: { open: null },
      errors: [{ message: 'Broken.', path: ['open'] }],
    });
    expect(await run(schema, broken, 'mutation { promote }')).toEqual({
      data: { promote: null },
      errors: [{ message: 'Broken.', path: ['promote'] }],
    });
    expect(write).not.toHaveBeenCalled();
    expect(onUnauthorized).not.toHaveBeenCalled();
  });
});

describe("under Yoga's masking", () => {
  async function ask(ability, query) {
    const yoga = createYoga({ schema: setUp().schema, context: { ability }, logging: false });
    const headers = { 'content-type': 'application/json' };
    const response = await yoga.fetch('http://localhost/graphql', {
      method: 'POST',
      headers,
      body: JSON.stringify({ query }),
    });
    return plain(await response.json());
  }

  it.each(DENIALS.filter(([, , , error]) => error))(
    'a denial of kind %s survives',
    async (_, source, data, error) => {
      expect(await ask(ability, source)).toEqual({ data: data(null), errors: [error] });
    },
  );

  it('a denied non-null object survives', async () => {
    expect(await ask(nothing, '{ required { id } }')).toEqual({
      data: null,
      errors: [forbidden('read Post', 'required')],
    });
  });

  it("a rule's own failure is masked", async () => {
    expect(await ask(only('read', 'Post', { secretColumn: 1 }), '{ open { id } }')).toEqual({
      data: { open: null },
      errors: [
        {
          message: 'Unexpected error.',
          path: ['open'],
          extensions: { code: 'INTERNAL_SERVER_ERROR' },
        },
      ],
    });
  });
});
