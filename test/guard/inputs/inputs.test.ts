// Directives on input fields, input types and enum values.
import { defineAbility } from 'graphql-cancan';
import { describe, expect, it, vi } from 'vitest';
import {
  allBut,
  everything,
  forbidden,
  guarded,
  nothing,
  only,
  problemsOf,
  run,
  runSync,
  variablesIn,
} from '../../support/graphql.js';

const FOUND = { data: { find: true } };
const refused = (what) => ({ data: { find: null }, errors: [forbidden(what, 'find')] });

function finder(types, args, resolvers = {}) {
  const find = vi.fn(() => true);
  const sdl = `${types} type Query { find(${args}): Boolean }`;
  const loaders = { Post: (ids) => ids.map((id) => ({ id })) };
  return { schema: guarded(sdl, { Query: { find }, ...resolvers }, { loaders }), find };
}

describe('an input field', () => {
  const { schema, find } = finder(
    `input Filter {
       title: String
       deleted: Boolean @canCan(action: "search", subject: "Post")
       not: Filter
       any: [[Filter]]
       within: Wrapper
     }
     input Wrapper { inner: Inner }
     input Inner { filter: Filter }`,
    'filter: Filter, wrapper: Wrapper',
  );
  const denied = allBut('search', 'Post', 'deleted');
  const uses = [
    { deleted: true },
    { deleted: false },
    { deleted: null },
    { not: { not: { deleted: true } } },
    { any: [null, [{ title: 'a' }], [null, { deleted: true }]] },
    { any: { deleted: true } },
    { within: { inner: { filter: { deleted: true } } } },
  ];
  const literal = (value) => JSON.stringify(value).replace(/"(\w+)":/g, '$1:');

  it.each(uses)('is checked in %j, inline and by variable', (filter) => {
    for (const [source, variableValues] of [
      [`{ find(filter: ${literal(filter)}) }`],
      ['query ($filter: Filter) { find(filter: $filter) }', { filter }],
      [`query ($filter: Filter = ${literal(filter)}) { find(filter: $filter) }`],
      ['query ($filter: Filter) { find(wrapper: { inner: { filter: $filter } }) }', { filter }],
    ]) {
      find.mockClear();
      expect(runSync(schema, denied, source, { variableValues })).toEqual(
        refused('search Post.deleted'),
      );
      expect(find).not.toHaveBeenCalled();
      expect(runSync(schema, everything, source, { variableValues })).toEqual(FOUND);
    }
  });

  it.each([
    '{ find }',
    '{ find(filter: null) }',
    '{ find(filter: { title: "a", not: { any: [[{}]] } }) }',
    'query ($unset: Boolean) { find(filter: { deleted: $unset }) }',
  ])('is not checked in %s', (source) => {
    expect(runSync(schema, nothing, source)).toEqual(FOUND);
  });

  it('is found 200 levels down', () => {
    const filter = Array.from({ length: 200 }).reduce((not) => ({ not }), { deleted: true });
    const source = 'query ($filter: Filter) { find(filter: $filter) }';
    expect(runSync(schema, denied, source, { variableValues: { filter } })).toEqual(
      refused('search Post.deleted'),
    );
  });

  it('reaches the resolver as it was sent', () => {
    const filter = { title: 'a', deleted: null, any: [null, [{ not: { title: 'b' } }]] };
    runSync(schema, everything, `{ find(filter: ${literal(filter)}) }`);
    expect(find.mock.lastCall[1]).toEqual({ filter });
  });

  it('is not taken for used because Object.prototype has its name', () => {
    const { schema } = finder(
      'input Filter { a: Int, constructor: String @canCan(action: "search") }',
      'filter: Filter, toString: Filter',
    );
    expect(runSync(schema, nothing, '{ find(filter: { a: 1 }) }')).toEqual(FOUND);
    expect(runSync(schema, nothing, '{ find(filter: { constructor: "x" }) }')).toEqual(
      refused('search Query.find.constructor'),
    );
  });
});

describe('a declared default', () => {
  const { schema } = finder(
    `input Filter {
       tags: [String] = ["a", "b"] @canCan(action: "search")
       deleted: Boolean @canCan(action: "search")
       title: String
     }`,
    'filter: Filter, preset: Filter = { deleted: true }',
  );

  it.each([
    ['filter: {}', FOUND],
    ['filter: { tags: ["a", "b"] }', FOUND],
    ['filter: { tags: ["a", "c"] }', refused('search Query.find.tags')],
    ['filter: { tags: ["a"] }', refused('search Query.find.tags')],
    ['filter: { tags: null }', refused('search Query.find.tags')],
    ['preset: { deleted: true }', FOUND],
    ['preset: { deleted: false }', refused('search Query.find.deleted')],
    ['preset: { deleted: true, title: "a" }', refused('search Query.find.deleted')],
  ])('is no use of the input, and anything else is: %s', (args, response) => {
    expect(runSync(schema, nothing, `{ find(${args}) }`)).toEqual(response);
  });
});

describe('the record of an input with no subject', () => {
  const types = 'input Filter { deleted: Boolean @canCan(action: "search"), size: Int }';

  it("is a root field's arguments, with absent ones null at any depth", () => {
    const { schema } = finder(types, 'filter: Filter, others: [Filter], limit: Int');
    const records = [];
    const ability = only('search', 'Query.find', (record) => records.push(record) === 1);
    const source = '{ find(filter: { deleted: true }, others: [{ size: 1 }, null]) }';
    expect(runSync(schema, ability, source)).toEqual(FOUND);
    expect(records).toStrictEqual([
      {
        filter: { deleted: true, size: null },
        others: [{ deleted: null, size: 1 }, null],
        limit: null,
      },
    ]);
    expect(runSync(schema, ability, source)).toEqual(refused('search Query.find.deleted'));
  });

  it('is the parent object elsewhere', () => {
    const schema = guarded(
      `${types} type Blog { find(filter: Filter): Boolean } type Query { blogs: [Blog] }`,
      { Query: { blogs: () => [1, 2].map((id) => ({ id, find: true })) } },
    );
    expect(
      runSync(
        schema,
        only('search', 'Blog', { id: 1 }),
        '{ blogs { find(filter: { deleted: true }) } }',
      ),
    ).toEqual({
      data: { blogs: [{ find: true }, { find: null }] },
      errors: [forbidden('search Blog.deleted', 'blogs', 1, 'find')],
    });
  });

  describe('is the record that the field loads', () => {
    const { schema } = finder(
      types,
      'ids: [ID] @canCan(action: "read", loads: "Post"), filter: Filter',
    );
    const ability = defineAbility(({ can }) => {
      can('read', 'Post');
      can('search', 'Post', 'deleted', { id: 1 });
    });

    it.each([
      ['ids: [1], filter: { deleted: true }', FOUND],
      ['ids: [1, 2], filter: { deleted: true }', refused('search Post.deleted')],
      ['ids: [2], filter: { size: 1 }', FOUND],
    ])('%s', async (args, response) => {
      expect(await run(schema, ability, `{ find(${args}) }`)).toEqual(response);
    });

    it('or every record, if the request loads none', async () => {
      const source = '{ find(filter: { deleted: true }) }';
      expect(await run(schema, everything, source)).toEqual(FOUND);
      expect(await run(schema, only('read', 'Post'), source)).toEqual(
        refused('search Post.deleted'),
      );
      const { data, errors } = await run(schema, ability, source);
      expect(data).toEqual({ find: null });
      expect(errors[0].message).toMatch(
        /^Not authorized to search Post\.deleted\. The ability permits/,
      );
    });
  });
});

describe('an input field with a subject', () => {
  const types = (more = '') =>
    `input Filter { deleted: Boolean @canCan(action: "restore", subject: "Post" ${more}) }`;
  const some = only('restore', 'Post', { id: 1 });

  it('filters the results, only when used', () => {
    const schema = guarded(
      `${types()} type Post { id: Int } type Query { posts(filter: Filter): [Post] }`,
      {
        Query: { posts: () => [{ id: 1 }, { id: 2 }] },
      },
    );
    expect(
      runSync(schema, some, '{ a: posts(filter: { deleted: true }) { id } b: posts { id } }'),
    ).toEqual({
      data: { a: [{ id: 1 }], b: [{ id: 1 }, { id: 2 }] },
    });
  });

  it('needs only some record under manual: true', () => {
    const { schema } = finder(types('manual: true, attribute: null'), 'filter: Filter');
    const source = '{ find(filter: { deleted: true }) }';
    expect(runSync(schema, some, source)).toEqual(FOUND);
    expect(runSync(schema, nothing, source)).toEqual(refused('restore Post'));
  });
});

describe('an input type', () => {
  const { schema } = finder(
    `input Settings @canCan(action: "configure", subject: "Blog") {
       theme: String
       domain: String @canCan(action: "buy", subject: "Blog", attribute: "hosting")
       note: String @canCan(action: null)
     }
     extend input Settings @canCan(action: "touch", subject: "Blog") { font: String }`,
    'settings: Settings',
  );

  it.each([
    ['{}', nothing, FOUND],
    ['{ note: "a" }', nothing, FOUND],
    ['{ theme: "a" }', allBut('configure', 'Blog', 'domain'), FOUND],
    ['{ theme: "a" }', allBut('configure', 'Blog', 'theme'), refused('configure Blog.theme')],
    ['{ theme: "a" }', allBut('touch', 'Blog'), refused('touch Blog.theme')],
    ['{ font: "a" }', allBut('configure', 'Blog'), refused('configure Blog.font')],
    ['{ domain: "a" }', everything, FOUND],
    ['{ domain: "a" }', allBut('configure', 'Blog', 'domain'), refused('configure Blog.domain')],
    ['{ domain: "a" }', allBut('buy', 'Blog', 'hosting'), refused('buy Blog.hosting')],
  ])('counts as written on each field: %s (%#)', (settings, ability, response) => {
    expect(runSync(schema, ability, `{ find(settings: ${settings}) }`)).toEqual(response);
  });
});

describe('an enum value', () => {
  const types = `
    enum Status { LIVE, OPEN @canCan(action: null), DELETED @canCan(action: "restore", subject: "Post") }
    extend enum Status { SPAM @canCan(action: "moderate") }
    input Filter { status: Status, not: Filter }`;
  const args = 'status: Status, grid: [[Status]], filter: Filter, preset: Status = DELETED';

  describe.each([
    ['its name', {}],
    ['an internal value', { Status: { LIVE: 1, DELETED: 0 } }],
    ['a list', { Status: { LIVE: ['live'], DELETED: ['live', 'deleted'] } }],
  ])('that stands for %s', (_, resolvers) => {
    const { schema } = finder(types, args, resolvers);

    it.each(['status: X', 'grid: [[LIVE], null, [null, X]]', 'filter: { not: { status: X } }'])(
      'is checked in %s',
      (template) => {
        const source = (value) => `{ find(${template.replace('X', value)}) }`;
        expect(runSync(schema, nothing, source('LIVE'))).toEqual(FOUND);
        expect(runSync(schema, nothing, source('OPEN'))).toEqual(FOUND);
        expect(runSync(schema, nothing, source('DELETED'))).toEqual(refused('restore Post'));
        expect(runSync(schema, only('restore', 'Post'), source('DELETED'))).toEqual(FOUND);
        expect(runSync(schema, only('restore', 'Post'), source('SPAM'))).toEqual(
          refused('moderate Query.find'),
        );
      },
    );

    it('is checked in a variable', () => {
      const source = 'query ($status: Status) { find(status: $status) }';
      expect(runSync(schema, nothing, source, { variableValues: { status: 'DELETED' } })).toEqual(
        refused('restore Post'),
      );
    });
  });

  it('is not checked as output', () => {
    const schema = guarded(`${types} type Query { status(filter: Filter): Status }`, {
      Query: { status: () => 'DELETED' },
    });
    expect(runSync(schema, nothing, '{ status }')).toEqual({ data: { status: 'DELETED' } });
  });
});

it('does not walk an input with nothing guarded in it', () => {
  const { schema, find } = finder(
    'input Plain { more: Plain } input Filter { plain: Plain, deleted: Boolean @canCan(action: "search") }',
    'plain: Plain, filter: Filter',
  );
  const source = 'query ($plain: Plain) { find(plain: $plain, filter: { plain: $plain }) }';
  expect(runSync(schema, nothing, source, { variableValues: { plain: { more: {} } } })).toEqual(
    FOUND,
  );
  const [, args, , info] = find.mock.lastCall;
  expect(args.plain).toBe(variablesIn(info).plain);
  expect(args.filter.plain).toBe(variablesIn(info).plain);
});

describe('at start-up', () => {
  const filter = 'input Filter { deleted: Boolean @canCan(action: "search") }';
  const status = 'enum Status { LIVE, DELETED @canCan(action: "restore") }';
  const link = 'input Link { id: ID @canCan(action: "read", loads: "Post") }';
  const SEVERAL =
    'Filter.deleted: Query.find loads several records, so it is unclear which to check. Add a subject.';

  it.each([
    [
      `${filter} ${link}`,
      'filter: Filter, link: Link, id: ID @canCan(action: "read", loads: "Post")',
      SEVERAL,
    ],
    [`${filter} ${link}`, 'filter: Filter, from: Link, to: Link', SEVERAL],
    [
      `${filter} type Post @canCan(action: "read", subject: "Article") { id: ID }`,
      'filter: Filter, id: ID @canCan(loads: "Post")',
      'Filter.deleted: Post records are checked as "Article". Add a subject.',
    ],
    [
      `${status} type Post { status: Status, title(size: Int): String }`,
      'id: ID',
      'Status: Enum values are checked as input, and this enum is never an input. Guard the field that returns it.',
    ],
    [
      'input Filter { post: Int @canCan(action: "create", builds: "Post") }',
      'filter: Filter',
      'Filter.post: "builds" takes one input object or a list of them. To build from arguments, move it to the field.',
    ],
    [
      'input Filter @canCan(loads: "Post") { id: ID }',
      'filter: Filter',
      'Filter: "loads" means nothing on an input type, which takes action, attribute, subject, manual. Move it to an argument.',
    ],
    [
      'enum Status { LIVE @canCan(action: "read", scope: true) }',
      'status: Status',
      'Status.LIVE: "scope" means nothing on an enum value, which takes action, attribute, subject, manual. Remove it.',
    ],
    [
      'input Filter { id: ID @canCan(subject: "Post") }',
      'filter: Filter',
      'Filter.id: Add an action, or action: null to make it public.',
    ],
  ])('%s with find(%s) is refused', (types, args, problem) => {
    expect(problemsOf(() => finder(types, args))).toEqual([problem]);
  });

  it('a subject settles which of several records is meant', () => {
    const types = `${link} input Filter { deleted: Boolean @canCan(action: "search", subject: "Post") }`;
    expect(problemsOf(() => finder(types, 'filter: Filter, from: Link, to: Link'))).toEqual([]);
  });

  it.each([[null], [NaN]])('an enum value that stands for %s is refused', (value) => {
    expect(
      problemsOf(() => finder(status, 'status: Status', { Status: { DELETED: value } })),
    ).toEqual([
      `Status.DELETED: It stands for ${value}, so its use cannot be recognised. Give it another internal value.`,
    ]);
  });

  const withDirective = (locations) => () =>
    finder(
      `${filter} directive @view(size: Int, filter: [Filter]) on ${locations}`,
      'filter: Filter',
    );

  it.each([
    ...['QUERY', 'MUTATION', 'SUBSCRIPTION', 'FIELD', 'OBJECT | FIELD', 'VARIABLE_DEFINITION'],
    ...['FRAGMENT_DEFINITION', 'FRAGMENT_SPREAD', 'INLINE_FRAGMENT'],
  ])("a guarded type in a client's directive on %s is refused", (locations) => {
    expect(problemsOf(withDirective(locations))).toEqual([
      "@view(filter:): Its type is guarded, but a directive's argument cannot be checked. Give it a type of its own.",
    ]);
  });

  it("a guarded type in the schema's own directive is accepted", () => {
    expect(problemsOf(withDirective('FIELD_DEFINITION | INPUT_FIELD_DEFINITION'))).toEqual([]);
  });
});
