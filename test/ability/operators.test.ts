import { defineAbility } from 'graphql-cancan';
import { describe, expect, test } from 'vitest';
import { guarded, run } from '../support/graphql.js';
import { cannotCheck, expectTypeError, matches, reader } from './support.js';

describe('$has', () => {
  const LISTS = [null, [], [7], ['8', null], new Set([9n])];

  test.each([
    [{ $has: 7 }, [2]],
    [{ $has: [7, 8] }, [2, 3]],
    [{ $has: 9 }, [4]],
    [{ $has: [] }, []],
    [{ $has: null }, [3]],
    [{ $not: { $has: 7 } }, [0, 1, 3, 4]],
    [{ $and: [{ $has: 8 }, { $has: null }] }, [3]],
  ])('%j matches the lists %j', (a, places) => {
    expect([...LISTS.keys()].filter((at) => matches({ a }, { a: LISTS[at] }))).toEqual(places);
  });

  test.each([
    [7, 'a number', 'a list'],
    ['{7}', 'a string', 'a list'],
    [Buffer.from([7]), 'an object', 'a list'],
    [[7].values(), 'an object', 'a list'],
    [[[7]], 'a list', 'a number'],
    [[{ id: 7 }], 'an object', 'a number'],
    [undefined, 'undefined', undefined],
  ])('throws on %o', (a, kind, expected) => {
    expectTypeError(() => matches({ a: { $has: 7 } }, { a }), cannotCheck('a', kind, expected));
  });
});

describe('$startsWith', () => {
  const TEXTS = [null, '', 'a', 'a/', 'a/b', 'A/b', 'ba/', 'a%'];

  test.each([
    [{ $startsWith: 'a/' }, ['a/', 'a/b']],
    [{ $startsWith: 'a%' }, ['a%']],
    [{ $startsWith: '' }, TEXTS.slice(1)],
    [{ $not: { $startsWith: 'a' } }, [null, '', 'A/b', 'ba/']],
  ])('%j matches %j', (a, texts) => {
    expect(TEXTS.filter((text) => matches({ a }, { a: text }))).toEqual(texts);
  });

  test.each([
    [12, 'a number'],
    [['1'], 'a list'],
  ])('throws on %o', (a, kind) => {
    expectTypeError(
      () => matches({ a: { $startsWith: '1' } }, { a }),
      cannotCheck('a', kind, 'a string'),
    );
  });
});

test.each([
  [{ a: { $has: undefined } }, 'a.$has must be a string, number'],
  [{ a: { $has: [[1]] } }, 'a.$has[0] must be a string, number'],
  [{ a: { $has: { id: 1 } } }, 'a.$has must be a string, number'],
  [{ a: { $startsWith: null } }, 'a.$startsWith must be a string, but is null'],
  [{ $has: 1 }, '$has is unknown here'],
  [{ a: { $can: 'read' } }, 'a.$can must be a list'],
  [{ a: { $can: ['read', undefined] } }, 'a.$can[1] must be a string'],
  [{ a: { $can: ['read', ''] } }, 'a.$can must be [action, subject], on a relation'],
  [{ a: { $can: ['read', 'User', 'email'] } }, 'a.$can must be [action, subject], on a relation'],
  [{ a: { $ne: null, $can: ['read', 'User'] } }, 'a.$can must be [action, subject], on a relation'],
  [{ $or: [{ $can: ['read', 'User'] }] }, '$or[0].$can must be [action, subject], on a relation'],
])('%j is refused at definition', (conditions, message) => {
  expect(() => reader(conditions)).toThrow(`Invalid rule 1: conditions.${message}`);
});

describe('$can', () => {
  const onPost = { post: { $can: ['read', 'Post'] } };
  const comments = defineAbility(({ can }) => can('read', 'Comment', onPost));
  const withPosts = (define, options) => comments.merge(defineAbility(define, options));
  const published = withPosts(({ can, cannot }) => {
    can('read', 'Post', { published: true });
    cannot('read', 'Post', { locked: true });
  });
  const [open, draft, locked] = [
    { published: true, locked: false },
    { published: false, locked: false },
    { published: true, locked: true },
  ];
  const reads = (ability, post) => ability.can('read', 'Comment', { post });

  test('lists the comments of the posts that the finished ability permits', async () => {
    const rows = [open, draft, locked, null].map((post, id) => ({ id, post }));
    const schema = guarded(
      'type Comment @canCan(action: "read") { id: Int } type Query { comments: [Comment!] }',
      { Query: { comments: () => rows } },
    );
    const query = '{ comments { id } }';
    expect(await run(schema, published, query)).toEqual({ data: { comments: [{ id: 0 }] } });
    expect(await run(schema, comments, query)).toEqual({ data: { comments: [] } });
  });

  test('needs one permitted record, even where all are', () => {
    const all = withPosts(({ can }) => can('manage', 'all', {}) && can('read', 'Post'));
    const every = withPosts(({ can }) => can('read', 'Post'));
    expect([null, [], [null], {}].map((post) => reads(every, post))).toEqual([
      false,
      false,
      false,
      true,
    ]);
    expect(reads(all, null)).toBe(true);
    expect(reads(published, [draft, open])).toBe(true);
    expect(reads(published, [draft, locked])).toBe(false);
  });

  test('follows aliases and inheritance, and asks with no attribute', () => {
    const ability = withPosts(
      ({ can, cannot, alias }) => {
        alias('use', 'read');
        can('use', 'Page', 'title', { published: true });
        cannot('read', 'Post', 'body', () => true);
      },
      { inherits: { Post: 'Page' } },
    );
    expect([reads(ability, open), reads(ability, draft)]).toEqual([true, false]);
  });

  test("may hide an attribute by the same subject's rules", () => {
    const ability = defineAbility(({ can, cannot }) => {
      can('read', 'Post', { published: true });
      cannot('read', 'Post', 'quote', { post: { $not: onPost.post } });
    });
    expect(ability.can('read', 'Post', { ...open, post: open }, 'quote')).toBe(true);
    expect(ability.can('read', 'Post', { ...open, post: draft }, 'quote')).toBe(false);
  });

  test('is a relation in the tree, in what must be selected and in explanations', () => {
    expect(published.accessibleBy('read', 'Comment').condition).toEqual({
      kind: 'relation',
      property: 'post',
      condition: published.accessibleBy('read', 'Post'),
    });
    expect(published.requiredAttributes('read', 'Comment')).toEqual(['post']);
    expect(published.attributesFor('read', 'Comment')).toEqual({});
    const { skipped } = published.explain('read', 'Comment', { post: draft });
    expect(skipped.map(({ rule, why }) => [rule.conditions, why])).toEqual([
      [onPost, 'the record fails its conditions (post)'],
    ]);
  });

  test('names both rules where the related record lacks a property', () => {
    expectTypeError(
      () => reads(published, {}),
      'Cannot check "post.published" for rule 2 (can read Post), reached from rule 1 (can read Comment): ' +
        'it is undefined on the record. Load or select it.',
    );
  });

  test.each([
    [() => true, 'rule 2 (can read Post): it reaches a predicate'],
    [
      { comments: { $can: ['show', 'Comment'] } },
      'rule 2 (can read Post) to rule 1 (can read Comment): it forms a circle',
    ],
    [onPost, 'rule 2 (can read Post) to rule 2 (can read Post): it forms a circle'],
  ])('fails on reaching %o, whatever the record', (limit, problem) => {
    const ability = withPosts(({ can }) => {
      can('read', 'Post', limit);
      can('read', 'Comment', { mine: true });
    });
    for (const check of [
      () => ability.can('read', 'Comment', { mine: true, post: null }),
      () => ability.canSome('read', 'Comment'),
      () => ability.accessibleBy('read', 'Comment'),
    ]) {
      expectTypeError(
        check,
        `Cannot check $can from rule 1 (can read Comment) to ${problem}. Use conditions.`,
      );
    }
  });

  const chain = (levels, relations) =>
    defineAbility(({ can }) => {
      for (let level = 0; level < levels; level++) {
        for (const name of relations)
          can('read', `L${level}`, { [name]: { $can: ['read', `L${level + 1}`] } });
      }
      can('read', `L${levels}`, { open: true });
    });

  test('two ways to one subject are no circle', () => {
    const record = (open) => ({ a: null, b: { a: { open }, b: null } });
    expect(chain(2, ['a', 'b']).can('read', 'L0', record(true))).toBe(true);
    expect(chain(2, ['a', 'b']).can('read', 'L0', record(false))).toBe(false);
  });

  test('stops at its limits', () => {
    expect(chain(32, ['a']).canSome('read', 'L0')).toBe(true);
    for (const ability of [chain(33, ['a']), chain(30, ['a', 'b'])]) {
      expect(() => ability.canSome('read', 'L0')).toThrow(/more than 1000 rules or 32 levels/);
    }
  });
});
