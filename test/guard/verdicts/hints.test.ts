import { describe, expect, it, vi } from 'vitest';
import {
  allBut,
  everything,
  forbidden,
  guarded,
  nothing,
  only,
  run,
} from '../../support/graphql.js';

// A property of the hint's name must not be taken for the answer.
const posts = [
  { authorId: 1, hint: 'stale' },
  { authorId: 2, hint: 'stale' },
];

const ask = (types, ability, options = {}) =>
  run(
    guarded(`${types} type Query { posts: [Post] }`, {}, options),
    ability,
    '{ posts { hint } }',
    { rootValue: { posts } },
  );
const answers = (...hints) => ({ data: { posts: hints.map((hint) => ({ hint })) } });
const withHint = (args, type = '') => `type Post ${type} { hint: Boolean! @canCanHint(${args}) }`;

describe('a hint', () => {
  const types = withHint('action: "update"');

  it.each([
    ['a condition', only('update', 'Post', { authorId: 1 })],
    ['an async predicate', only('update', 'Post', async ({ authorId }) => authorId === 1)],
    ['a cannot', allBut('update', 'Post', { authorId: 2 })],
    [
      "another library's ability",
      { can: (action, _subject, post) => action === 'update' && post.authorId === 1 },
    ],
  ])('answers for the parent, as the guard does, under %s', async (_, ability) => {
    expect(await ask(types, ability)).toEqual(answers(true, false));
    const guard = 'type Post { hint: String @canCan(action: "update", attribute: null) }';
    expect(await ask(guard, ability)).toEqual(answers('stale', null));
  });

  it('asks of no attribute, unless it names one', async () => {
    const ability = allBut('update', 'Post', ['hint', 'title'], { authorId: 2 });
    expect(await ask(types, ability)).toEqual(answers(true, true));
    expect(await ask(withHint('action: "update", attribute: "title"'), ability)).toEqual(
      answers(true, false),
    );
  });

  it.each(['action: "update"', 'action: "update", subject: "Article"'])(
    "(%s) takes the parent as its type's subject",
    async (args) => {
      const types = withHint(args, '@canCan(action: "read", subject: "Article")');
      expect(await ask(types, allBut('update', 'Article', { authorId: 2 }))).toEqual(
        answers(true, false),
      );
    },
  );

  it('answers for some record of another subject', async () => {
    const types = withHint('action: "create", subject: "Comment", attribute: "body"');
    expect(await ask(types, only('create', 'Comment', { authorId: 1 }))).toEqual(
      answers(true, true),
    );
    expect(await ask(types, allBut('create', 'Comment', 'body'))).toEqual(answers(false, false));
  });

  it('answers for some record on a root field', async () => {
    const schema = guarded(
      'type Query { canPost: Boolean! @canCanHint(action: "create", subject: "Post") }',
    );
    expect(await run(schema, only('create', 'Post', { authorId: 1 }), '{ canPost }')).toEqual({
      data: { canPost: true },
    });
    expect(await run(schema, nothing, '{ canPost }')).toEqual({ data: { canPost: false } });
  });

  it("is inherited from an interface's field, and true only if every hint is", async () => {
    const editable = 'interface Editable { hint: Boolean @canCanHint(action: "update") }';
    const both = `${editable} ${withHint('action: "publish"', 'implements Editable')}`;
    expect(
      await ask(
        `${editable} type Post implements Editable { hint: Boolean }`,
        allBut('update', 'Post', { authorId: 2 }),
      ),
    ).toEqual(answers(true, false));
    expect(await ask(both, allBut('update', 'Post', { authorId: 2 }))).toEqual(
      answers(true, false),
    );
    expect(await ask(both, allBut('publish', 'Post', { authorId: 1 }))).toEqual(
      answers(false, true),
    );
  });

  it('is no denial when it is false', async () => {
    const hook = vi.fn();
    expect(await ask(types, nothing, { onUnauthorized: hook, onDecision: hook })).toEqual(
      answers(false, false),
    );
    expect(hook).not.toHaveBeenCalled();
  });

  it("obeys its type's attribute rules, unless it is public", async () => {
    const types = (directive) =>
      `type Post @canCan(action: "read") { hint: Boolean! @canCanHint(action: "update") ${directive} }`;
    const ability = allBut('read', 'Post', 'hint', { authorId: 2 });
    expect(await ask(types(''), ability)).toEqual({
      data: { posts: [{ hint: true }, null] },
      errors: [forbidden('read Post.hint', 'posts', 1, 'hint')],
    });
    expect(await ask(types('@canCan(action: null)'), ability)).toEqual(answers(true, true));
  });

  it.each([
    [
      'a rule throws',
      posts[0],
      only('update', 'Post', () => Promise.reject(new Error('Broken.'))),
      'Broken.',
    ],
    [
      'the parent is no record',
      'id',
      everything,
      'The Post to check must be a record, but is a string.',
    ],
    ['there is no ability', posts[0], undefined, expect.stringContaining('Expected an ability')],
  ])('is an error, never true, if %s', async (_, post, ability, message) => {
    expect(
      await run(guarded(`${types} type Query { post: Post }`), ability, '{ post { hint } }', {
        rootValue: { post },
      }),
    ).toEqual({
      data: { post: null },
      errors: [{ message, path: ['post', 'hint'] }],
    });
  });
});
