import { defineAbility } from 'graphql-cancan/ability';
import { describe, expect, test } from 'vitest';
import { expectTypeError, reader, unhandledDuring } from './support.js';

describe('can and cannot', () => {
  test('they are opposites', () => {
    const ability = reader('title', { id: 1 });
    expect(ability.cannot('read', 'Post', { id: 1 }, 'title')).toBe(false);
    expect(ability.cannot('read', 'Post', { id: 1 }, 'body')).toBe(true);
    expect(ability.cannot('read', 'Post', { id: 2 })).toBe(true);
    expect(ability.cannot('read', 'Post')).toBe(false);
  });

  test.each([null, undefined])(
    'a record that is %s is denied, whatever the rules',
    async (none) => {
      const ability = defineAbility(({ can }) => can('manage', 'all'));
      expect(ability.can('read', 'Post', none)).toBe(false);
      expect(ability.can('read', 'Post', none, 'title')).toBe(false);
      expect(ability.cannot('read', 'Post', none)).toBe(true);
      expect(await ability.canAsync('read', 'Post', none)).toBe(false);
    },
  );

  test.each([
    ['a string', 'title'],
    ['a string', ''],
    ['a number', 0],
    ['a boolean', false],
    ['a function', () => {}],
    ['a list', [{}]],
    ['a promise', Promise.resolve({})],
    ['a promise', { then() {} }],
  ])("%s in the record's place throws", async (kind, record) => {
    const message = `The Post to check must be a record, but is ${kind}.`;
    for (const method of ['can', 'cannot', 'authorize', 'explain']) {
      expectTypeError(() => reader()[method]('read', 'Post', record), message);
    }
    await expect(reader().canAsync('read', 'Post', record)).rejects.toThrow(new TypeError(message));
  });

  test('a refused promise that rejects does not end the process', async () => {
    const check = () => reader().can('read', 'Post', Promise.reject(new Error('Down.')));
    expect(await unhandledDuring(() => expect(check).toThrow(TypeError))).toEqual([]);
  });

  test('a record may have a column named then', () => {
    expect(reader({ then: 'later' }).can('read', 'Post', { then: 'later' })).toBe(true);
  });

  test.each([
    [[undefined, 'Post'], 'action must be a string, but is undefined.'],
    [['', 'Post'], 'action may not be empty.'],
    [['read', { id: 1 }], 'subject must be a string, but is an object.'],
    [['read', 'Post', {}, null], 'attribute must be a string, but is null.'],
    [['read', 'Post', {}, ['email']], 'attribute must be a string, but is a list.'],
    [['read', 'Post', {}, ''], 'attribute may not be empty.'],
  ])('wildcards do not answer the malformed question %j', (args, message) => {
    const ability = defineAbility(({ can }) => can('manage', 'all'));
    expect(ability.can('read', 'Post', {}, 'title')).toBe(true);
    expectTypeError(() => ability.can(...args), message);
  });
});

describe('with no record', () => {
  const some = { id: 1 };
  const refuse = () => {
    throw new Error('A predicate was called.');
  };

  test.each([
    ['no rule', [], false, false],
    ['can', [['can']], true, true],
    ['can with empty conditions', [['can', {}]], true, true],
    ['can some', [['can', some]], true, false],
    ['can by predicate', [['can', refuse]], true, false],
    ['cannot some', [['cannot', some]], false, false],
    ['can, cannot some', [['can'], ['cannot', some]], true, false],
    ['can, cannot by predicate', [['can'], ['cannot', refuse]], true, false],
    ['can, cannot', [['can'], ['cannot']], false, false],
    ['can, can some', [['can'], ['can', some]], true, true],
    ['cannot some, can', [['cannot', some], ['can']], true, true],
    ['can, cannot, can some', [['can'], ['cannot'], ['can', some]], true, false],
  ])('%s', async (_, rules, forSome, forAll) => {
    const ability = defineAbility((builder) => {
      for (const [effect, ...limits] of rules) builder[effect]('read', 'Post', ...limits);
    });
    expect(ability.can('read', 'Post')).toBe(forSome);
    expect(await ability.canAsync('read', 'Post')).toBe(forSome);
    expect(ability.canSome('read', 'Post')).toBe(forSome);
    expect(ability.canAll('read', 'Post')).toBe(forAll);
  });

  test('an attribute may be asked', () => {
    const ability = defineAbility(({ can, cannot }) => {
      can('read', 'User');
      cannot('read', 'User', 'password');
      cannot('read', 'User', 'email', { shy: true });
    });
    const answers = (method) =>
      ['name', 'email', 'password'].map((each) => ability[method]('read', 'User', each));
    expect(answers('canSome')).toEqual([true, true, false]);
    expect(answers('canAll')).toEqual([true, false, false]);
  });
});
