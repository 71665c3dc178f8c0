import { defineAbility } from 'graphql-cancan/ability';
import { describe, expect, test } from 'vitest';
import { expectTypeError, reader } from './support.js';

describe('rules', () => {
  test('no match denies', () => {
    expect(defineAbility(() => {}).can('read', 'Post', {})).toBe(false);
    expect(reader().can('read', 'Post', {})).toBe(true);
    expect(reader().can('update', 'Post', {})).toBe(false);
    expect(reader().can('read', 'Comment', {})).toBe(false);
    expect(reader().can('Read', 'post', {})).toBe(false);
  });

  test('the last matching rule wins', () => {
    const ability = defineAbility(({ can, cannot }) => {
      cannot('read', 'Post');
      can('read', 'Post', { published: true });
      cannot('read', 'Post', { hidden: true });
      can('read', 'Post', { mine: true });
    });
    const reads = (published, hidden, mine) =>
      ability.can('read', 'Post', { published, hidden, mine });
    expect(reads(false, false, false)).toBe(false);
    expect(reads(true, false, false)).toBe(true);
    expect(reads(true, true, false)).toBe(false);
    expect(reads(true, true, true)).toBe(true);
  });

  test('actions and subjects may be lists', () => {
    const ability = defineAbility(({ can }) => can(['read', 'vote'], ['Post', 'Comment']));
    expect(ability.can('read', 'Comment', {})).toBe(true);
    expect(ability.can('vote', 'Post', {})).toBe(true);
    expect(ability.can('destroy', 'Post', {})).toBe(false);
    expect(ability.can('vote', 'User', {})).toBe(false);
  });

  test('manage is any action and all any subject, in a can and in a cannot', () => {
    const ability = defineAbility(({ can, cannot }) => {
      can('manage', 'Post');
      can('read', 'all');
      cannot('manage', 'Secret');
      cannot('purge', 'all');
    });
    expect(ability.can('anything', 'Post', {})).toBe(true);
    expect(ability.can('read', 'Anything', {})).toBe(true);
    expect(ability.can('anything', 'Anything', {})).toBe(false);
    expect(ability.can('read', 'Secret', {})).toBe(false);
    expect(ability.can('purge', 'Post', {})).toBe(false);
  });

  test('asking about manage or all consults only the rules that name them', () => {
    expect(reader().can('manage', 'Post', {})).toBe(false);
    expect(reader().can('read', 'all', {})).toBe(false);
  });

  test.each(['constructor', '__proto__', 'toString'])('%s is an ordinary name', (name) => {
    expect(reader('title').can(name, name, {}, name)).toBe(false);
    expect(reader('title').can('read', 'Post', {}, name)).toBe(false);
    expect(defineAbility(({ can }) => can(name, name, name)).can(name, name, {}, name)).toBe(true);
  });
});

describe('attributes', () => {
  test('a can that lists attributes permits those, and the record when none is asked', () => {
    const ability = reader(['title', 'body']);
    expect(ability.can('read', 'Post', {}, 'title')).toBe(true);
    expect(ability.can('read', 'Post', {}, 'body')).toBe(true);
    expect(ability.can('read', 'Post', {}, 'revenue')).toBe(false);
    expect(ability.can('read', 'Post', {})).toBe(true);
  });

  test('a cannot that lists attributes denies those, but not the record', () => {
    const ability = defineAbility(({ can, cannot }) => {
      can('read', 'User');
      cannot('read', 'User', 'email');
    });
    expect(ability.can('read', 'User', {}, 'name')).toBe(true);
    expect(ability.can('read', 'User', {}, 'email')).toBe(false);
    expect(ability.can('read', 'User', {})).toBe(true);
  });

  test('attributes combine with conditions, and no verdict is remembered', () => {
    const ability = reader('revenue', { mine: true });
    const post = { mine: true };
    expect(ability.can('read', 'Post', post, 'revenue')).toBe(true);
    post.mine = false;
    expect(ability.can('read', 'Post', post, 'revenue')).toBe(false);
  });
});

describe('an ability is immutable', () => {
  test('it is frozen', () => {
    expect(Object.isFrozen(reader())).toBe(true);
  });

  test('its builder stops working when the callback returns', () => {
    let builder, handle;
    const ability = defineAbility((each) => {
      builder = each;
      handle = each.can('read', 'Post');
    });
    const message = 'An ability cannot change once defined.';
    expectTypeError(() => builder.can('manage', 'all'), message);
    expectTypeError(() => builder.cannot('read', 'Post'), message);
    expectTypeError(() => builder.alias('read', 'destroy'), message);
    expectTypeError(() => handle.because('Late.'), message);
    expect(ability.can('destroy', 'Post', {})).toBe(false);
  });

  test('changing what was passed in changes nothing', () => {
    const actions = ['read'];
    const conditions = { id: [1], at: { $lt: new Date(10) }, author: { id: 1 } };
    const ability = defineAbility(({ can }) => can(actions, 'Post', conditions));
    actions.push('destroy');
    conditions.id.push(2);
    conditions.at.$lt.setTime(99);
    conditions.author.id = 2;
    const post = { id: 1, at: new Date(5), author: { id: 1 } };
    expect(ability.can('read', 'Post', post)).toBe(true);
    expect(ability.can('destroy', 'Post', post)).toBe(false);
    expect(ability.can('read', 'Post', { ...post, id: 2 })).toBe(false);
    expect(ability.can('read', 'Post', { ...post, at: new Date(50) })).toBe(false);
  });

  test('changing what it hands out changes nothing', () => {
    const ability = defineAbility(({ can, alias }) => {
      alias('view', 'read');
      can('view', 'Post', { id: [1], at: new Date(10) });
    });
    const before = JSON.stringify(ability);
    ability.explain('read', 'Post').rule.conditions.id.push(2);
    ability.accessibleBy('read', 'Post').condition.conditions[0].values.push(2);
    ability.attributesFor('read', 'Post').at.setTime(99);
    ability.toJSON().rules[0].actions.push('destroy');
    ability.toJSON().aliases.view.push('destroy');
    expect(JSON.stringify(ability)).toBe(before);
  });
});
