import { AccessDenied, defineAbility } from 'graphql-cancan/ability';
import { inspect } from 'node:util';
import { describe, expect, test, vi } from 'vitest';
import { reader, thrownBy } from './support.js';

const ability = defineAbility(({ can, cannot }) => {
  can('read', 'Post');
  can('update', 'Post', { mine: true });
  cannot('update', 'Post', 'title', { locked: true }).because('It is locked.');
});

describe.each(['authorize', 'authorizeAsync'])('%s', (method) => {
  const authorize = async (...args) => ability[method](...args);
  const denial = (...args) => authorize(...args).then(expect.unreachable, (error) => error);

  test('returns the record', async () => {
    const post = { mine: true, locked: false };
    expect(await authorize('update', 'Post', post)).toBe(post);
    expect(await authorize('update', 'Post', post, 'title')).toBe(post);
  });

  test('throws AccessDenied with the question, the record and the reason', async () => {
    const post = { mine: true, locked: true };
    const error = await denial('update', 'Post', post, 'title');
    expect(error).toBeInstanceOf(AccessDenied);
    expect(error.message).toBe('Not authorized to update Post.title.');
    expect(error.record).toBe(post);
    expect({ ...error }).toEqual({
      name: 'AccessDenied',
      action: 'update',
      subject: 'Post',
      attribute: 'title',
      reason: 'It is locked.',
    });
  });

  test('with no record demands canAll', async () => {
    expect(await authorize('read', 'Post')).toBeUndefined();
    const error = await denial('update', 'Post');
    expect(error.message).toBe('Not authorized to update Post.');
    expect(error.reason).toBeUndefined();
  });

  test.each([null, undefined])('denies a record that is %s', async (none) => {
    const error = await denial('read', 'Post', none);
    expect(error).toBeInstanceOf(AccessDenied);
    expect(error.record).toBeUndefined();
  });
});

test('authorizeAsync waits for a predicate', async () => {
  const slow = reader(async (post) => post.ok);
  expect(await slow.authorizeAsync('read', 'Post', { ok: true })).toEqual({ ok: true });
  await expect(slow.authorizeAsync('read', 'Post', { ok: false })).rejects.toThrow(AccessDenied);
});

describe('AccessDenied', () => {
  const details = { action: 'read', subject: 'Post' };

  test('shows no record data when it is logged or serialised', () => {
    const error = thrownBy(() => ability.authorize('update', 'Post', { mine: false, a: 'hush' }));
    expect(inspect(error) + JSON.stringify(error)).not.toContain('hush');
  });

  test.each([null, 'text', new Error(), { name: 'AccessDenied' }])('%j is not one', (value) => {
    expect(value instanceof AccessDenied).toBe(false);
  });

  test('can be subclassed', () => {
    class Paused extends AccessDenied {}
    expect(new Paused(details) instanceof AccessDenied).toBe(true);
    expect(new Paused(details) instanceof Paused).toBe(true);
    expect(new AccessDenied(details) instanceof Paused).toBe(false);
  });
});

test("two copies of the package know each other's errors and abilities", async () => {
  vi.resetModules();
  const copy = await import('graphql-cancan/ability');
  expect(copy.AccessDenied).not.toBe(AccessDenied);
  expect(thrownBy(() => ability.authorize('a', 'B'))).toBeInstanceOf(copy.AccessDenied);
  expect(
    copy
      .defineAbility(() => {})
      .merge(ability)
      .canAll('read', 'Post'),
  ).toBe(true);
});
