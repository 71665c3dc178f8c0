// What `loads` may name, where it may stand, and what the resolver calls the record.
import { getArgumentValues } from 'graphql';
import { describe, expect, it, vi } from 'vitest';
import {
  allBut,
  everything,
  forbidden,
  guarded,
  notFound,
  problemsOf,
  run,
  variablesIn,
} from '../../support/graphql.js';

const byId = (ids) => ids.map((id) => ({ id }));
const FOUND = { data: { find: true } };
const refused = (error) => ({ data: { find: null }, errors: [error] });

function finder(args, types, loaders) {
  const find = vi.fn(() => true);
  const sdl = `${types} type Query { find(${args}): Boolean }`;
  return { schema: guarded(sdl, { Query: { find } }, { loaders }), find };
}

describe("the record's name", () => {
  it.each([
    ['postId: ID', 'Post', 'post'],
    ['parentID: ID', 'Post', 'parent'],
    ['parent_id: ID', 'Post', 'parent'],
    ['postIds: [ID]', 'Post', 'posts'],
    ['parent_ids: [ID]', 'Post', 'parents'],
    ['newsIds: [ID]', 'Post', 'news'],
    ['parentIdOrKey: ID', 'Post', 'post'],
    ['id: ID', 'BlogPost', 'blogPost'],
    ['ids: [ID]', 'BlogPost', 'blogPosts'],
    ['id: ID', 'URL', 'url'],
    ['id: ID', 'APIKey', 'apiKey'],
    ['id: ID', 'blogPost', 'blogPost'],
  ])('for %s, loading %s, is %s', async (argument, subject, name) => {
    const [key] = argument.split(':');
    const { schema, find } = finder(
      `${argument} @canCan(action: "read", loads: "${subject}")`,
      '',
      {
        [subject]: byId,
      },
    );
    expect(await run(schema, everything, `{ find(${key}: 1) }`)).toEqual(FOUND);
    expect(Object.keys(find.mock.calls[0][1])).toEqual([key, name]);
  });

  it('is `as`, where given', async () => {
    const { schema, find } = finder(
      `fromId: ID @canCan(action: "read", loads: "Post", as: "source")
       toId: ID @canCan(action: "update", loads: "Post", as: "target")`,
      '',
      { Post: byId },
    );
    const source = '{ find(fromId: 1, toId: 2) }';
    expect(await run(schema, allBut('update', 'Post', { id: 1 }), source)).toEqual(FOUND);
    expect(await run(schema, allBut('update', 'Post', { id: 2 }), source)).toEqual(
      refused(forbidden('update Post', 'find')),
    );
    expect(find.mock.calls.map(([, args]) => args)).toEqual([
      { fromId: '1', toId: '2', source: { id: '1' }, target: { id: '2' } },
    ]);
  });
});

describe('a key in an input', () => {
  const types = 'input Link { postId: ID @canCan(action: "read", loads: "Post"), more: [Link] }';
  const source = 'query ($link: Link) { find(link: $link) }';
  const link = { postId: 1, more: [{ postId: null }, null, { more: [{ postId: 2 }] }] };

  it('gets its record beside it, at any depth, from one fetch', async () => {
    const Post = vi.fn(byId);
    const { schema, find } = finder('link: Link', types, { Post });
    expect(await run(schema, everything, source, { variableValues: { link } })).toEqual(FOUND);
    expect(find.mock.calls[0][1]).toEqual({
      link: {
        postId: '1',
        post: { id: '1' },
        more: [{ postId: null, post: null }, null, { more: [{ postId: '2', post: { id: '2' } }] }],
      },
    });
    expect(Post.mock.calls.map(([ids]) => ids.toSorted())).toEqual([['1', '2']]);
  });

  it('is checked at any depth', async () => {
    const { schema } = finder('link: Link', types, { Post: byId });
    expect(
      await run(schema, allBut('read', 'Post', { id: 2 }), source, { variableValues: { link } }),
    ).toEqual(refused(forbidden('read Post', 'find')));
  });

  it('is checked within a default', async () => {
    const { schema } = finder('link: Link = { postId: 2 }', types, { Post: byId });
    expect(await run(schema, allBut('read', 'Post', { id: 1 }), '{ find }')).toEqual(FOUND);
    expect(await run(schema, allBut('read', 'Post', { id: 2 }), '{ find }')).toEqual(
      refused(forbidden('read Post', 'find')),
    );
  });

  it('leaves no record in a variable or a default that others share', async () => {
    const { schema, find } = finder('link: Link, other: Link = { postId: 2 }', types, {
      Post: byId,
    });
    await run(schema, everything, source, { variableValues: { link: { postId: 1 } } });
    const [[, args, , info]] = find.mock.calls;
    expect(args.other).toEqual({ postId: '2', post: { id: '2' } });
    expect(variablesIn(info)).toEqual({ link: { postId: '1' } });
    const { other } = getArgumentValues(info.parentType.getFields().find, { arguments: [] });
    expect(other).toEqual({ postId: '2' });
  });
});

it("a key on an interface's field is loaded for every implementer", async () => {
  const schema = guarded(
    `interface Linker { link(id: ID @canCan(action: "read", loads: "Post")): ID }
     type Note implements Linker { link(id: ID): ID }
     type Query { note: Note }`,
    { Query: { note: () => ({}) }, Note: { link: (_, { post }) => post.id } },
    { loaders: { Post: byId } },
  );
  expect(
    await run(
      schema,
      allBut('read', 'Post', { id: 2 }),
      '{ note { a: link(id: 1) b: link(id: 2) } }',
    ),
  ).toEqual({
    data: { note: { a: '1', b: null } },
    errors: [forbidden('read Post', 'note', 'b')],
  });
});

describe('a subject that is no type', () => {
  const load = (types) =>
    finder('id: ID @canCan(loads: "Article")', types, { Article: byId }).schema;
  const whole = 'type Post @canCan(action: "read", subject: "Article") { id: ID }';
  const part =
    'type Stats @canCan(action: "audit", subject: "Article", attribute: "stats") { id: ID }';
  const other = 'type User @canCan(action: "list") { id: ID }';

  it('takes the checks that types make on the whole record', async () => {
    const schema = load(`${whole} ${part} ${other}`);
    expect(await run(schema, allBut(['audit', 'list'], 'all'), '{ find(id: 1) }')).toEqual(FOUND);
    expect(await run(schema, allBut('read', 'Article', { id: 1 }), '{ find(id: 1) }')).toEqual(
      refused(notFound('Article', 'find')),
    );
  });

  it('takes the checks on its parts, if there are no others', async () => {
    expect(await run(load(part), allBut('read', 'Article'), '{ find(id: 1) }')).toEqual(FOUND);
    expect(await run(load(part), allBut('audit', 'Article', 'stats'), '{ find(id: 1) }')).toEqual(
      refused(notFound('Article', 'find')),
    );
  });
});

describe('an interface', () => {
  const records = [
    { __typename: 'Post', id: '1' },
    { __typename: 'Note', id: '2' },
    { __typename: 'User', id: '3' },
    { id: '4' },
  ];
  const { schema } = finder(
    'id: ID @canCan(action: "pin", loads: "Content")',
    `interface Content { id: ID }
     type Post implements Content @canCan(action: "read") { id: ID }
     type Note implements Content @canCan(action: "view", subject: "Memo") { id: ID }
     type User { id: ID }`,
    { Content: () => records },
  );
  const source = '{ post: find(id: 1) note: find(id: 2) }';

  it.each([
    ['pin', 'User', { data: { post: true, note: true } }],
    ['read', 'Post', { data: { post: null, note: true }, errors: [notFound('Content', 'post')] }],
    ['view', 'Memo', { data: { post: true, note: null }, errors: [notFound('Content', 'note')] }],
    ['pin', 'Post', { data: { post: null, note: true }, errors: [forbidden('pin Post', 'post')] }],
    ['pin', 'Memo', { data: { post: true, note: null }, errors: [forbidden('pin Memo', 'note')] }],
  ])('checks each record as its own type: cannot %s %s', async (action, subject, response) => {
    expect(await run(schema, allBut(action, subject), source)).toEqual(response);
  });

  it('does not find a record of a type outside it', async () => {
    expect(await run(schema, everything, '{ find(id: 3) }')).toEqual(
      refused(notFound('Content', 'find')),
    );
  });

  it('refuses a record of no known type', async () => {
    expect(await run(schema, everything, '{ find(id: 4) }')).toEqual(
      refused({
        message:
          'Query.find cannot tell which object type this Content is. Give it a __typename, or the types a resolveType or isTypeOf.',
        path: ['find'],
      }),
    );
  });
});

describe('at start-up', () => {
  const types = 'type Post @canCan(action: "read") { id: ID } input Filter { id: ID }';
  const NOT_A_KEY =
    '"loads" takes one key or a list of keys. Move it to a scalar argument or input field.';
  const taken = (name) => `The name "${name}" for its record is taken. Choose another with "as".`;
  const loaders = { Post: byId, Pot: byId, Invoice: byId };

  it.each([
    ['id: [[ID]] @canCan(loads: "Post")', NOT_A_KEY],
    ['id: Filter @canCan(loads: "Post")', NOT_A_KEY],
    ['id: ID @canCan(loads: "Post"), post: String', taken('post')],
    ['id: ID @canCan(loads: "Post", as: "id")', taken('id')],
    ['id: ID @canCan(loads: "Post", as: "__proto__")', taken('__proto__')],
    ['postId: ID @canCan(loads: "Post"), id: ID @canCan(loads: "Post")', taken('post')],
    [
      'id: ID @canCan(loads: "Pot")',
      'No type is a "Pot", so nothing would be checked. Did you mean "Post"?',
    ],
    [
      'id: ID @canCan(loads: "Invoice")',
      'No type is a "Invoice", so nothing would be checked. Add an action.',
    ],
    [
      'id: ID @canCan(action: "read", loads: "Invoic")',
      'Nothing loads "Invoic". Add it to the loaders or the sources option. Did you mean "Invoice"?',
    ],
    [
      'id: ID @canCan(action: "read", loads: "toString")',
      'Nothing loads "toString". Add it to the loaders or the sources option.',
    ],
    [
      'id: ID @canCan(loads: "Post") @canCan(loads: "Pot")',
      'Its directives disagree on "loads": Post, Pot. Keep one.',
    ],
    [
      'id: ID @canCan(loads: "Post", by: "a") @canCan(loads: "Post", by: "b")',
      'Its directives disagree on "by": a, b. Keep one.',
    ],
    [
      'id: ID @canCan(loads: "Post", as: "a") @canCan(loads: "Post", as: "b")',
      'Its directives disagree on "as": a, b. Keep one.',
    ],
    [
      'id: ID @canCan(action: "read", by: "slug")',
      '"by" says what loads matches keys on. Add loads, or remove it.',
    ],
    [
      'id: ID @canCan(action: "read", as: "post")',
      '"as" names a loaded or built record. Add loads or builds, or remove it.',
    ],
    [
      'id: ID @canCan(action: "read", loads: "Post", subject: "Invoice")',
      'The subject here is "Post". Remove "subject".',
    ],
    [
      'id: ID @canCan(action: "read", loads: "Post", subject: "Post", manual: true)',
      '"manual" is for a check with a subject and no record. Add a subject, or remove it.',
    ],
  ])('%s is refused', (args, message) => {
    expect(problemsOf(() => finder(args, types, loaders))).toEqual([`Query.find(id:): ${message}`]);
  });

  it('a name that an input field has is refused', () => {
    const link = 'input Link { postId: ID @canCan(loads: "Post"), post: String }';
    expect(problemsOf(() => finder('link: Link', `${types} ${link}`, loaders))).toEqual([
      `Link.postId: ${taken('post')}`,
    ]);
  });

  it.each([
    'id: ID @canCan(action: "read", loads: "Post", subject: "Post")',
    'id: ID @canCan(loads: "Post", by: "slug") @canCan(action: "pin", loads: "Post", by: "slug")',
  ])('%s is accepted', (args) => {
    expect(problemsOf(() => finder(args, types, loaders))).toEqual([]);
  });
});

describe('beside other directives and keys', () => {
  const ask = (field, ability, args) =>
    run(
      guarded(
        `scalar JSON
         type Post @canCan(action: "read") { id: ID }
         input Link @canCan(action: "link", subject: "Blog") { id: ID @canCan(action: null) @canCan(loads: "Post") }
         type Query { ${field}, unused(link: Link): ID }`,
        { Query: { find: () => ({ id: 1 }) } },
        { loaders: { Post: byId } },
      ),
      ability,
      `{ find(${args}) { id } }`,
    );

  it('a public input field still loads and checks its record', async () => {
    const ability = allBut('read', 'Post', { id: 2 });
    expect(await ask('find(link: Link): Post', ability, 'link: { id: 2 }')).toEqual({
      data: { find: null },
      errors: [notFound('Post', 'find')],
    });
  });

  it('one object among the keys refuses them all', async () => {
    const field = 'find(ids: [JSON] @canCan(loads: "Post")): Post';
    expect(await ask(field, everything, 'ids: [1, { ne: null }]')).toMatchObject({
      data: { find: null },
      errors: [{ message: expect.stringContaining('not objects or lists') }],
    });
  });

  it('the result does not stand in for a record that was not loaded', async () => {
    const field = 'find(id: ID @canCan(loads: "Post"), pin: Boolean @canCan(action: "pin")): Post';
    expect(await ask(field, allBut('pin', 'Post', { id: 2 }), 'pin: true')).toMatchObject({
      data: { find: null },
      errors: [{ message: expect.stringContaining('on some Post records only') }],
    });
  });
});
