import { describe, expect, it } from 'vitest';
import { guarded, problemsOf } from '../support/graphql.js';
import { POST, problemsIn } from './support.js';

const problemsWith = (sdl) => problemsIn(`${POST} type Query { post: Post } ${sdl}`);

describe('a hint at start-up', () => {
  it.each([
    [
      'type User @canCanHint(action: "edit") { id: ID }',
      'User: A hint means nothing on an object type. Move it to a Boolean field.',
    ],
    [
      'type User { it(id: ID @canCanHint(action: "edit")): ID }',
      'User.it(id:): A hint means nothing on an argument. Move it to a Boolean field.',
    ],
    ['type User { it: Boolean @canCanHint }', 'User.it: Give the hint an action.'],
    ['type User { it: Boolean @canCanHint(action: null) }', 'User.it: Give the hint an action.'],
    [
      'type User { it: Boolean @canCanHint(acton: "edit") }',
      'User.it: There is no argument "acton". Did you mean "action"?',
    ],
    [
      'type User { it: Boolean @canCanHint(action: "edit", manual: true) }',
      'User.it: "manual" means nothing on a hint, which takes action, attribute, subject. Remove it.',
    ],
    [
      'type User { it: String @canCanHint(action: "edit") }',
      'User.it: A hint is true or false. Make the field a Boolean.',
    ],
    [
      'type User { it: [Boolean] @canCanHint(action: "edit") }',
      'User.it: A hint is true or false. Make the field a Boolean.',
    ],
    [
      'extend type Query { it: Boolean @canCanHint(action: "edit") }',
      'Query.it: A root field has no parent object. Give the hint a subject.',
    ],
    [
      'type Mutation { it: Boolean @canCanHint(action: "edit", subject: "Post") }',
      'Mutation.it: A mutation cannot be a hint. Move it to a query field.',
    ],
    [
      'type Subscription { it: Boolean @canCanHint(action: "edit", subject: "Post") }',
      'Subscription.it: A subscription cannot be a hint. Move it to a query field.',
    ],
  ])('is refused: %s', (sdl, problem) => {
    expect(problemsWith(sdl)).toEqual([problem]);
  });

  it('is refused where the field has a resolver', () => {
    const sdl =
      'type Post { canEdit: Boolean @canCanHint(action: "edit") } type Query { post: Post }';
    expect(problemsOf(() => guarded(sdl, { Post: { canEdit: () => true } }))).toEqual([
      'Post.canEdit: A hint resolves itself, so this resolver would never run. Remove it.',
    ]);
    expect(problemsOf(() => guarded(sdl, { Query: { post: () => null } }))).toEqual([]);
  });
});
