import fc from 'fast-check';
import { permissionTree } from 'graphql-cancan/policies';
import { expect, it } from 'vitest';
import { anyTree, LIBRARY, path, PATHS_BY_DEPTH } from './library.js';

const tree = permissionTree(LIBRARY);

it.each([
  ['allow', 'bookcase 2/shelf 5', 'bookcase 2/shelf 5', 'bookcase 2/shelf 6'],
  ['allow', 'bookcase 9/shelf 5', 'bookcase 9/shelf 5', 'bookcase 8/shelf 5'],
  ['allow', 'bookcase 2/shelf *', 'bookcase 2/shelf 5', 'bookcase 2/lamp 5'],
  ['allow', 'cellar 2', 'cellar 2', 'cellar 1'],
  ['allow', 'bookcase 1/shelf 13', 'bookcase 1/shelf 13', 'bookcase 1/drawer 13'],
  ['allow', 'bookcase 1/safe *', 'bookcase 1/safe 1', 'bookcase 1/shelf 13'],
  ['deny', 'bookcase 1/shelf 12', 'bookcase 1/shelf 12', 'bookcase 1/shelf 11'],
  ['deny', 'bookcase 1/shelf *', 'bookcase 1/shelf 11', 'bookcase 1/lamp 11'],
  ['deny', 'bookcase 9/shelf 12', 'bookcase 9/shelf 12', 'bookcase 8/shelf 12'],
  ['deny', 'bookcase *', 'bookcase 2', ''],
])('%s of %j changes %j and not %j', (edit, target, changed, kept) => {
  const edited = tree[edit](path(target));
  expect(tree.permits(path(changed))).toBe(edit === 'deny');
  expect(edited.permits(path(changed))).toBe(edit === 'allow');
  expect(edited.permits(path(kept))).toBe(tree.permits(path(kept)));
});

it('gives an id its own scope, and keeps what the wildcard gave beneath it', () => {
  const edited = tree.allow(path('bookcase 9'), 'destroy');
  expect(edited.permits(path('bookcase 9'), 'destroy')).toBe(true);
  expect(edited.permits(path('bookcase 9'), 'read')).toBe(false);
  expect(edited.permits(path('bookcase 8'), 'destroy')).toBe(false);
  expect(edited.permits(path('bookcase 9/shelf 12'), 'update')).toBe(true);
});

it('empties the lists when the mode changes, so that what was denied is not now permitted', () => {
  const closed = tree.withMode(path('bookcase 1'), 'whitelist');
  expect(closed.ids(path('bookcase 1'), 'shelf')).toEqual({
    allowed: [],
    denied: [],
    othersAllowed: false,
  });
  expect(closed.permits(path('bookcase 1'), 'destroy')).toBe(true);
  expect(tree.withMode([], 'deny').permits(path('cellar 5'), 'read')).toBe(true);
  expect(tree.withMode(path('bookcase 1'), 'deny').toJSON()).toEqual(LIBRARY);
});

it.each([
  [() => tree.allow(path('cellar 1/shelf 1')), /cellar 1 does not pass\. Allow it first/],
  [() => tree.allow(path('bookcase 1/safe 1')), /denies every safe/],
  [() => tree.allow(path('bookcase 1/drawer 1')), /denies every drawer/],
  [() => tree.allow(path('bookcase 1/shelf 13'), 'read'), /holds no scope/],
  [() => tree.allow(path('bookcase 2'), []), /scope may not be empty/],
  [() => tree.allow(path('bookcase 2'), undefined), /scope must be/],
  [() => tree.deny(path('bookcase 2')), /permits every bookcase/],
  [() => tree.deny(path('bookcase 1/shelf 12/book 1')), /shelf 12 .* has no node/],
  [() => tree.deny(path('bookcase */shelf 12')), /Only the last id/],
  [() => tree.deny([]), /may not be empty/],
  [() => tree.withMode([], 'open'), /mode must be/],
  [() => tree.allow([['box', '7']]).allow([['box', '07']]), /another spelling/],
])('refuses what a tree cannot say: %s', (edit, message) => {
  expect(edit).toThrow(message);
});

it('changes the named path and nothing beside it, or throws', () => {
  const all = PATHS_BY_DEPTH.flat();
  let changes = 0;
  const property = fc.property(anyTree, fc.constantFrom('allow', 'deny'), (json, edit) => {
    const before = permissionTree(json);
    for (const target of all) {
      let after;
      try {
        after = permissionTree(JSON.parse(JSON.stringify(before[edit](target))));
      } catch (error) {
        expect(error.message).toMatch(/Allow it first|Use an? (allow|deny) list/);
        continue;
      }
      expect(after.permits(target)).toBe(edit === 'allow');
      if (before.permits(target) === after.permits(target)) continue;
      changes++;
      const beside = all.filter((each) => !`${each},`.startsWith(`${target},`));
      const answers = (of) =>
        beside.map((each) => [of.permits(each), of.permits(each, 'update')]).join();
      expect(answers(after)).toBe(answers(before));
    }
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
  expect(changes).toBeGreaterThan(300);
});
