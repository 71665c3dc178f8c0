// The shortcut for the common row must give what the long way gives, which `onDecision` forces.
import { createMongoAbility } from '@casl/ability';
import { describe, expect, it, vi } from 'vitest';
import { allBut, guarded, only, run } from '../../support/graphql.js';

const SDL = 'type Post @canCan(action: "read") { title: String } type Query { posts: [Post] }';
const [short, long] = [{}, { onDecision() {} }].map((options) => guarded(SDL, {}, options));
const ask = (schema, ability, posts) =>
  run(schema, ability, '{ posts { title } }', { rootValue: { posts } });

const open = { title: 'open', secret: false };
const hidden = { title: 'HIDDEN', secret: true };
// CASL does not mind a missing property, so only the guard can tell what is no record.
const casl = (fields) =>
  createMongoAbility([
    { action: 'read', subject: 'Post' },
    { action: 'read', subject: 'Post', fields, conditions: { secret: true }, inverted: true },
  ]);

describe.each([
  ['a can', only('read', 'Post', { secret: false })],
  ['a cannot', allBut('read', 'Post', { secret: true })],
  ['an attribute rule', allBut('read', 'Post', 'title', { secret: true })],
  ['CASL', casl()],
  ["CASL's fields", casl(['title'])],
])('under %s', (_, ability) => {
  it.each([
    ['a denied row', hidden],
    ['a row that lacks the property', { title: 'partial' }],
    ['a promise', Promise.resolve(hidden)],
    ['a thenable', { secret: false, then: (resolve) => resolve(hidden) }],
    ['a list', Object.assign([hidden], { secret: false })],
    ['text', 'HIDDEN'],
    ['null', null],
    ['an error', new Error('Down.')],
  ])('%s gets the same answer', async (_, row) => {
    const response = await ask(short, ability, [open, row]);
    expect(response).toEqual(await ask(long, ability, [open, row]));
    expect(response.data.posts[0]).toEqual({ title: 'open' });
    expect(JSON.stringify(response)).not.toContain('HIDDEN');
  });
});

it.each([[[]], [['title']], [['ti*']]])(
  'a predicate on %j is asked once for a row',
  async (attributes) => {
    const predicate = vi.fn(({ secret }) => secret);
    await ask(short, allBut('read', 'Post', ...attributes, predicate), [open, hidden]);
    expect(predicate).toHaveBeenCalledTimes(2);
  },
);
