import { defineAbility } from 'graphql-cancan/ability';
import { describe, expect, test } from 'vitest';
import { reader } from './support.js';

test('permittedAttributes keeps those of the given attributes that the record allows', () => {
  const ability = defineAbility(({ can, cannot }) => {
    can('update', 'Post', { mine: true });
    cannot('update', 'Post', 'title', { locked: true });
  });
  const permitted = (post) =>
    ability.permittedAttributes('update', 'Post', post, ['title', 'body']);
  expect(permitted({ mine: true, locked: false })).toEqual(['title', 'body']);
  expect(permitted({ mine: true, locked: true })).toEqual(['body']);
  expect(permitted({ mine: false, locked: false })).toEqual([]);
  expect(permitted(null)).toEqual([]);
  expect(permitted(undefined)).toEqual([]);
});

describe('attributesFor', () => {
  test('gives the equalities, and nothing that leaves a choice', () => {
    const ability = reader({
      a: 1,
      b: null,
      constructor: 'c',
      $and: [{ d: { $eq: new Date(1) } }],
      $or: [{ e: 1 }, { e: 2 }],
      f: [1],
      g: { $gt: 1 },
      h: { $ne: 1 },
      author: { id: 1 },
    });
    expect(Object.entries(ability.attributesFor('read', 'Post'))).toEqual([
      ['a', 1],
      ['b', null],
      ['constructor', 'c'],
      ['d', new Date(1)],
    ]);
    expect(ability.attributesFor('create', 'Post')).toEqual({});
  });

  test('prefers the later rule, and takes nothing from a cannot or from what one cancels', () => {
    const ability = defineAbility(({ can, cannot }) => {
      can('create', 'Post', { cancelled: true });
      cannot('create', 'Post');
      can('create', 'Post', { state: 'live', teamId: 1 });
      cannot('create', 'Post', { locked: true });
      cannot('create', 'Post', 'title');
      can('create', 'Post', { state: null });
    });
    expect(ability.attributesFor('create', 'Post')).toEqual({ state: null, teamId: 1 });
  });
});

test('requiredAttributes names each property that the conditions read, once', () => {
  const ability = defineAbility(({ can, cannot }) => {
    can('read', 'Post', { $or: [{ z: 1 }, { $not: { a: 1 } }] });
    can('manage', 'all', { z: 2, author: { teamId: 1 } });
    cannot('read', 'Post', 'revenue', { secret: true });
    can('read', 'Post', (post) => post.unseen);
    can('update', 'Post', { other: 1 });
  });
  expect(ability.requiredAttributes('read', 'Post')).toEqual(['a', 'author', 'secret', 'z']);
  expect(reader().requiredAttributes('read', 'Post')).toEqual([]);
});
