import { defineAbility } from 'graphql-cancan/ability';
import { expect, test } from 'vitest';
import { cannotCheck, expectTypeError, reader } from './support.js';

const withAlias = (name, actions) => defineAbility(({ alias }) => alias(name, actions));
const withOptions = (options) => defineAbility(() => {}, options);

test("the other ability's rules come later, and neither ability changes", () => {
  const open = reader();
  const closed = defineAbility(({ cannot }) => cannot('read', 'Post', { draft: true }));
  expect(open.merge(closed).can('read', 'Post', { draft: true })).toBe(false);
  expect(open.merge(closed).can('read', 'Post', { draft: false })).toBe(true);
  expect(closed.merge(open).can('read', 'Post', { draft: true })).toBe(true);
  expect(open.can('read', 'Post', { draft: true })).toBe(true);
  expect(closed.can('read', 'Post', { draft: false })).toBe(false);
});

test('aliases and inheritance from either side apply to all the rules', () => {
  const links = defineAbility(({ alias }) => alias('read', 'list'), { inherits: { Page: 'Post' } });
  expect(reader().can('list', 'Page', {})).toBe(false);
  expect(reader().merge(links).can('list', 'Page', {})).toBe(true);
  expect(links.merge(reader()).can('list', 'Page', {})).toBe(true);
});

test('a name that both define must mean the same', () => {
  const both = withAlias('a', ['c', 'b']);
  expect(both.merge(withAlias('a', ['c', 'b'])).toJSON().aliases).toEqual({ a: ['c', 'b'] });
  expect(both.merge(withAlias('a', ['b', 'c'])).toJSON().aliases).toEqual({ a: ['c', 'b'] });
  for (const actions of [['b'], ['b', 'd'], ['b', 'c', 'd']]) {
    expectTypeError(
      () => both.merge(withAlias('a', actions)),
      'Cannot merge: "a" is defined differently.',
    );
  }
  expectTypeError(
    () => withOptions({ inherits: { A: 'B' } }).merge(withOptions({ inherits: { A: 'C' } })),
    'Cannot merge: "A" is defined differently.',
  );
});

test('a cycle that forms only in the merge is refused', () => {
  expectTypeError(() => withAlias('a', 'b').merge(withAlias('b', 'a')), 'aliases.b forms a cycle.');
});

test('a missing property is null only if both abilities say so', () => {
  const lenient = defineAbility(({ can }) => can('read', 'Post', { a: null }), {
    missingAttributes: 'null',
  });
  const message = cannotCheck('a', 'undefined');
  expect(lenient.merge(lenient).can('read', 'Post', {})).toBe(true);
  expectTypeError(() => lenient.merge(withOptions({})).can('read', 'Post', {}), message);
  expectTypeError(() => withOptions({}).merge(lenient).can('read', 'Post', {}), message);
  expect(withOptions({}).merge(lenient).toJSON().missingAttributes).toBe('throw');
});

test.each([
  [undefined, 'undefined'],
  [{ can: () => true }, 'an object'],
  [Promise.resolve(reader()), 'a promise'],
])('%j cannot be merged', (other, kind) => {
  expectTypeError(
    () => reader().merge(other),
    `The ability to merge must be from defineAbility, but is ${kind}.`,
  );
});
