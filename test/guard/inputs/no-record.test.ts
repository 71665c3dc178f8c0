// A check with a subject and no record: no condition goes unchecked.
import { describe, expect, it, vi } from 'vitest';
import { allBut, forbidden, guarded, nothing, only, run } from '../../support/graphql.js';

const mine = { __typename: 'Post', id: 'mine', authorId: 1 };
const theirs = { __typename: 'Post', id: 'theirs', authorId: 2 };
const posts = [mine, theirs];
const loaders = {
  Post: (ids) => posts.filter(({ id }) => ids.includes(id)),
  Tag: () => [{ id: 't' }],
};

const author = only('edit', 'Post', { authorId: 1 });
const editor = only('edit', 'Post');
const EDIT = '@canCan(action: "edit", subject: "Post")';
const TYPES = 'interface Node { id: ID } type Post implements Node { id: ID } type Tag { id: ID }';

const needsRecord = (coordinate, ...path) => ({
  message:
    `Not authorized to edit Post. The ability permits edit on some Post records only, and ${coordinate} has none to check.` +
    ' Give it one with loads or builds, return Post from a query field, or check in the resolver and add manual: true.',
  path,
  extensions: { code: 'FORBIDDEN' },
});

/** Every field named `it` has one resolver. Gives the response, and how often that ran. */
async function ask(sdl, value, ability, source, options = {}) {
  const it = vi.fn(() => value);
  const schema = guarded(`${TYPES} ${sdl}`, {}, { loaders, ...options });
  const response = await run(schema, ability, source, { rootValue: { it, posts: { it } } });
  return { ...response, runs: it.mock.calls.length };
}

const mutation = (field) => `type Query { id: ID } type Mutation { ${field} }`;

describe('where the field loads the subject', () => {
  const sdl = mutation(
    `it(ids: [ID!] @canCan(loads: "Post"), tagId: ID @canCan(loads: "Tag")): Int ${EDIT}`,
  );
  const allowed = { data: { it: 1 }, runs: 1 };
  const denied = { data: { it: null }, errors: [forbidden('edit Post', 'it')], runs: 0 };

  it('checks each loaded record of that subject', async () => {
    expect(await ask(sdl, 1, author, 'mutation { it(ids: ["mine"], tagId: "t") }')).toEqual(
      allowed,
    );
    expect(await ask(sdl, 1, author, 'mutation { it(ids: ["mine", "theirs"]) }')).toEqual(denied);
  });

  it('asks canSome before it loads', async () => {
    const Post = vi.fn();
    const options = { loaders: { ...loaders, Post } };
    expect(await ask(sdl, 1, nothing, 'mutation { it(ids: ["mine"]) }', options)).toEqual(denied);
    expect(Post).not.toHaveBeenCalled();
  });

  it.each(['', '(ids: null)', '(ids: [])', '(tagId: "t")'])(
    'needs canAll for it%s, which loads none',
    async (args) => {
      expect(await ask(sdl, 1, editor, `mutation { it${args} }`)).toEqual(allowed);
      expect(await ask(sdl, 1, author, `mutation { it${args} }`)).toEqual({
        ...denied,
        errors: [needsRecord('Mutation.it', 'it')],
      });
    },
  );

  it('checks the results too, if it also returns the subject', async () => {
    const sdl = `type Query { it(id: ID @canCan(loads: "Post")): [Post] ${EDIT} }`;
    expect(await ask(sdl, posts, author, '{ it(id: "mine") { id } }')).toEqual({
      data: { it: [{ id: 'mine' }] },
      runs: 1,
    });
    expect(await ask(sdl, posts, author, '{ it(id: "theirs") { id } }')).toEqual({
      ...denied,
      data: { it: null },
    });
  });
});

describe('where the field builds the subject', () => {
  const sdl = `input Draft { authorId: Int }
    ${mutation(`it(input: Draft @canCan(action: "create", builds: "Post")): Int ${EDIT}`)}`;
  const ability = allBut('edit', 'Post', { authorId: 2 });

  it('checks the built record', async () => {
    expect(await ask(sdl, 1, ability, 'mutation { it(input: { authorId: 1 }) }')).toEqual({
      data: { it: 1 },
      runs: 1,
    });
    expect(await ask(sdl, 1, ability, 'mutation { it(input: { authorId: 2 }) }')).toEqual({
      data: { it: null },
      errors: [forbidden('edit Post', 'it')],
      runs: 0,
    });
  });

  it.each(['', '(input: null)'])('needs canAll for it%s, which builds none', async (args) => {
    expect(await ask(sdl, 1, ability, `mutation { it${args} }`)).toEqual({
      data: { it: null },
      errors: [needsRecord('Mutation.it', 'it')],
      runs: 0,
    });
  });
});

describe('where the field returns the subject', () => {
  const query = (type) => `type Query { it: ${type} ${EDIT} }`;
  const id = { id: 'mine' };

  it('checks one result', async () => {
    expect(await ask(query('Post'), mine, author, '{ it { id } }')).toEqual({
      data: { it: id },
      runs: 1,
    });
    expect(await ask(query('Post'), theirs, author, '{ it { id } }')).toEqual({
      data: { it: null },
      runs: 1,
    });
  });

  it.each([
    ['[Post!]!', posts, [id]],
    ['[[Post]]', [posts, [theirs]], [[id], []]],
    ['[Node]', posts, [id]],
  ])('filters %s', async (type, value, it) => {
    expect(await ask(query(type), value, author, '{ it { id } }')).toEqual({
      data: { it },
      runs: 1,
    });
  });

  it('filters a connection', async () => {
    const sdl = `type Edge { node: Post } type Page { edges: [Edge] } ${query('Page')}`;
    expect(await ask(sdl, posts, author, '{ it { edges { node { id } } } }')).toEqual({
      data: { it: { edges: [{ node: id }] } },
      runs: 1,
    });
  });

  it('asks canSome before the resolver', async () => {
    expect(await ask(query('[Post]'), posts, nothing, '{ it { id } }')).toEqual({
      data: { it: null },
      runs: 0,
    });
  });

  it('keeps positions for scope: false', async () => {
    const sdl = query('[Post] @canCan(scope: false)');
    expect(await ask(sdl, posts, author, '{ it { id } }')).toEqual({
      data: { it: [id, null] },
      runs: 1,
    });
  });

  it("applies each action, and the type's own", async () => {
    const sdl = `extend type Post @canCan(action: "read") ${query('[Post] @canCan(action: "list", subject: "Post")')}`;
    for (const action of ['read', 'list', 'edit']) {
      expect(
        await ask(sdl, posts, allBut(action, 'Post', { authorId: 2 }), '{ it { id } }'),
      ).toEqual({
        data: { it: [id] },
        runs: 1,
      });
    }
  });

  it('knows a type by its subject', async () => {
    const sdl = `type Story @canCan(action: "read", subject: "Post") { id: ID } ${query('[Story]')}`;
    expect(await ask(sdl, posts, allBut('edit', 'Post', { authorId: 2 }), '{ it { id } }')).toEqual(
      {
        data: { it: [id] },
        runs: 1,
      },
    );
  });

  it("filters by an argument's action only in the call that uses it", async () => {
    const sdl = `type Query { it(editable: Boolean ${EDIT}): [Post] }`;
    expect(
      await ask(sdl, posts, author, '{ some: it(editable: true) { id } all: it { id } }'),
    ).toEqual({
      data: { some: [id], all: [id, { id: 'theirs' }] },
      runs: 2,
    });
  });

  it('filters in a namespace that queries reach', async () => {
    const sdl = `type Posts { it: [Post] ${EDIT} } type Query { posts: Posts }`;
    expect(await ask(sdl, posts, author, '{ posts { it { id } } }')).toEqual({
      data: { posts: { it: [id] } },
      runs: 1,
    });
  });

  it('applies once an action that the field and its argument both name', async () => {
    const rule = vi.fn(({ authorId }) => authorId === 1);
    const sdl = `type Query { it(editable: Boolean @canCan(action: "edit", subject: "Post", attribute: null)): [Post] ${EDIT} }`;
    expect(
      await ask(sdl, posts, only('edit', 'Post', rule), '{ it(editable: true) { id } }'),
    ).toEqual({ data: { it: [id] }, runs: 1 });
    expect(rule.mock.calls.map(([post]) => post)).toEqual(posts);
  });

  it('does not count a result that may be of another subject', async () => {
    const sdl = `union Hit = Post | Tag ${query('[Hit]')}`;
    expect(await ask(sdl, posts, author, '{ it { __typename } }')).toEqual({
      data: { it: null },
      errors: [needsRecord('Query.it', 'it')],
      runs: 0,
    });
  });

  it("does not count a mutation's result, which comes after the write", async () => {
    const sdl = mutation(`it: Post ${EDIT}`);
    expect(await ask(sdl, mine, editor, 'mutation { it { id } }')).toEqual({
      data: { it: id },
      runs: 1,
    });
    expect(await ask(sdl, mine, author, 'mutation { it { id } }')).toEqual({
      data: { it: null },
      errors: [needsRecord('Mutation.it', 'it')],
      runs: 0,
    });
  });

  it('does not count a result in a namespace that only mutations reach', async () => {
    const sdl = `type Posts { it: Post ${EDIT} } ${mutation('posts: Posts')}`;
    const source = 'mutation { posts { it { id } } }';
    expect(await ask(sdl, mine, editor, source)).toEqual({ data: { posts: { it: id } }, runs: 1 });
    expect(await ask(sdl, mine, author, source)).toEqual({
      data: { posts: { it: null } },
      errors: [needsRecord('Posts.it', 'posts', 'it')],
      runs: 0,
    });
  });

  it("does not count a mutation's result where a query also returns the mutation type", async () => {
    const sdl = `type Query { posts: Mutation } type Mutation { it: Post ${EDIT} }`;
    expect(await ask(sdl, mine, author, 'mutation { it { id } }')).toEqual({
      data: { it: null },
      errors: [needsRecord('Mutation.it', 'it')],
      runs: 0,
    });
  });
});

describe('with manual: true', () => {
  const MANUAL = '@canCan(action: "edit", subject: "Post", manual: true)';

  it('asks canSome', async () => {
    const sdl = mutation(`it: Int ${MANUAL}`);
    expect(await ask(sdl, 1, author, 'mutation { it }')).toEqual({ data: { it: 1 }, runs: 1 });
    expect(await ask(sdl, 1, nothing, 'mutation { it }')).toEqual({
      data: { it: null },
      errors: [forbidden('edit Post', 'it')],
      runs: 0,
    });
  });

  it('still checks the records that are at hand', async () => {
    const sdl = `type Query { it: [Post] ${MANUAL} }`;
    expect(await ask(sdl, posts, author, '{ it { id } }')).toEqual({
      data: { it: [{ id: 'mine' }] },
      runs: 1,
    });
  });

  it('does not relax the same check written without it', async () => {
    expect(await ask(mutation(`it: Int ${MANUAL} ${EDIT}`), 1, author, 'mutation { it }')).toEqual({
      data: { it: null },
      errors: [needsRecord('Mutation.it', 'it')],
      runs: 0,
    });
  });
});

describe('otherwise', () => {
  const sdl = `type Query { it: Int ${EDIT} }`;
  const onlySome = { data: { it: null }, errors: [needsRecord('Query.it', 'it')], runs: 0 };

  it('passes on canAll, and is an ordinary denial without canSome', async () => {
    expect(await ask(sdl, 1, editor, '{ it }')).toEqual({ data: { it: 1 }, runs: 1 });
    expect(await ask(sdl, 1, nothing, '{ it }')).toEqual({ data: { it: null }, runs: 0 });
  });

  it.each([
    ['a conditional can', author],
    ['a conditional cannot', allBut('edit', 'Post', { locked: true })],
    ['a predicate', only('edit', 'Post', () => true)],
  ])(
    'is an error that names the remedies, even on a nullable field, for %s',
    async (_, ability) => {
      expect(await ask(sdl, 1, ability, '{ it }')).toEqual(onlySome);
    },
  );

  it('stays that error whatever the handler returns', async () => {
    const onUnauthorized = vi.fn(() => 0);
    expect(await ask(sdl, 1, author, '{ it }', { onUnauthorized })).toEqual(onlySome);
    expect(onUnauthorized).toHaveBeenCalledOnce();
  });

  it('does not take manual: false for true', async () => {
    const sdl = 'type Query { it: Int @canCan(action: "edit", subject: "Post", manual: false) }';
    expect(await ask(sdl, 1, author, '{ it }')).toEqual(onlySome);
  });
});
