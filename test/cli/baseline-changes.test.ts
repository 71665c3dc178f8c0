import { describe, expect, it } from 'vitest';
import { toMarkdown } from '../../src/cli/formats/markdown.js';
import { toText } from '../../src/cli/formats/text.js';
import { compare } from './support.js';

const POST = 'type Post @canCan(action: "read") { title: String }';
const BASE = `${POST} type Query { post: Post }`;
const reader = ({ can }) => void can('read', 'Post');
const listed = ({ changes }) =>
  changes.filter(({ isInherited }) => !isInherited).map(({ message }) => message);

describe('when rules change', () => {
  const grant = (action, subject, tiers) => (builder) => {
    reader(builder);
    if (tiers) builder.can(action, subject, { tier: tiers });
  };
  const NOTE = 'type Note @canCan(action: "view") { text: String }';

  // The matrix sums several of these up in words that stay the same.
  it.each([
    [
      'update Post',
      'type Mutation { go: ID @canCan(action: "update", subject: "Post", manual: true) }',
      'run Mutation.go, such as Post { tier: 2 }, when the resolver checks',
    ],
    [
      'update Post',
      'type Mutation { go(id: ID! @canCan(action: "update", loads: "Post")): ID }',
      'run Mutation.go, such as post { tier: 2 }',
    ],
    [
      'update Post',
      'type Mutation { go(ids: [ID!]! @canCan(action: "update", loads: "Post")): ID }',
      'run Mutation.go, such as posts { tier: 2 }, when posts is given',
    ],
    [
      'create Post',
      'input In { title: String } type Mutation { go(in: In! @canCan(action: "create", builds: "Post")): ID }',
      'run Mutation.go, such as newPost { tier: 2 }',
    ],
    [
      'view Note',
      `${NOTE} union Hit = Post | Note extend type Query { hits: [Hit] }`,
      'read Query.hits, such as returned Hit { tier: 2 }, when returned Hit is of type Note',
    ],
    [
      'view Note',
      `${NOTE} type Edge { node: Note } type Page { edges: [Edge] } extend type Query { page: Page }`,
      'read Query.page, such as returned Note { tier: 2 }, when the page has a node',
    ],
    [
      'audit Post',
      'extend type Post { views(all: Boolean @canCan(action: "audit")): Int }',
      'use Post.views(all:), such as { tier: 2 }',
    ],
  ])('sees "%s" through %s', async (check, extra, deed) => {
    const at = (tiers) => [`${BASE} ${extra}`, { user: grant(...check.split(' '), tiers) }];
    for (const from of [undefined, [1]]) {
      const to = from ? [1, 2] : [2];
      const wider = await compare(at(from), at(to));
      expect([wider.passed, listed(wider)]).toEqual([
        false,
        expect.arrayContaining([`user can now ${deed}.`]),
      ]);
      const { changes, passed } = await compare(at(to), at(from));
      expect([passed, [...new Set(changes.map(({ verdict }) => verdict))]]).toEqual([
        true,
        ['narrower'],
      ]);
    }
    expect((await compare(at([1, 2]), at([2, 1]))).changes).toEqual([]);
  });

  it('sees each side of orCreate', async () => {
    const sdl = `${BASE} type Mutation {
      save(id: ID @canCan(loads: "Post"), in: In! @canCan(action: "update", builds: "Post", orCreate: true)): ID
    } input In { title: String }`;
    for (const action of ['create', 'update']) {
      const [one, both] = [[1], [1, 2]].map((tiers) => [
        sdl,
        { user: grant(action, 'Post', tiers) },
      ]);
      expect(listed(await compare(one, both))).toContainEqual(
        expect.stringMatching(
          /^user can now \w+ Mutation.save.*such as (post|newPost) { tier: 2 }/,
        ),
      );
      expect((await compare(both, one)).passed).toBe(true);
    }
  });

  it('lists a field that came to match its type, but not one that only follows it', async () => {
    const sdl = `${BASE} extend type Post { salary: Int }`;
    const before = ({ can, cannot }) => {
      can('read', 'Post', { tier: 1 });
      cannot('read', 'Post', 'salary');
    };
    const report = await compare([sdl, { user: before }], [sdl, { user: grant('read', 'Post') }]);
    expect(report.changes.map(({ name, isInherited }) => [name, isInherited])).toEqual([
      ['Post', false],
      ['Post.salary', false],
      ['Post.title', true],
      ['Query.post', false],
    ]);
  });

  it('counts a new role as wider', async () => {
    const report = await compare(
      [BASE, { a: reader }],
      [BASE, { b: reader, a: reader, c: () => {} }],
    );
    expect(listed(report)).toEqual([
      'b can now read Post. The role is not in the baseline.',
      'b can now read Query.post. The role is not in the baseline.',
    ]);
  });
});

describe('when the schema changes', () => {
  const AUDIT = '@canCan(action: "audit", subject: "Post")';
  const page = (guard) =>
    `type Edge { node: Post } type Page { edges: [Edge], count: Int ${guard} } extend type Query { page: Page }`;
  const sort = (guard) =>
    `enum By { NEW, PAY ${guard} } input In { by: By } extend type Query { all(in: In): [Post] }`;

  it.each([
    [
      '',
      'extend type Post { secret: ID }',
      ['user can now read Post.secret. The element is not in the baseline.'],
      'user can no longer read Post.secret, which is gone.',
    ],
    [
      `extend type Query { all(raw: ID ${AUDIT}): [Post] }`,
      'extend type Query { all(raw: ID): [Post] }',
      ['Query.all(raw:) no longer checks "audit Post.raw".', 'user can now use Query.all(raw:).'],
      'user can no longer use Query.all(raw:).',
    ],
    [
      sort(AUDIT),
      sort(''),
      ['By.PAY no longer checks "audit Post".', 'user can now use Query.all(in.by: PAY).'],
      'user can no longer use Query.all(in.by: PAY).',
    ],
    [
      page(AUDIT),
      page(''),
      ['Page.count no longer checks "audit Post".', 'user can now read Page.count.'],
      'user can no longer read Page.count.',
    ],
  ])('from %s to %s is wider, and the way back narrower', async (from, to, wider, narrower) => {
    const [one, other] = [from, to].map((extra) => [`${BASE} ${extra}`, { user: reader }]);
    const [forth, back] = [await compare(one, other), await compare(other, one)];
    expect([forth.passed, listed(forth), back.passed, listed(back)]).toEqual([
      false,
      wider,
      true,
      [narrower],
    ]);
  });

  it('is quiet about a guarded argument that is deleted', async () => {
    const [before, after] = [`(raw: ID ${AUDIT})`, ''].map(
      (args) => `${BASE} extend type Query { all${args}: [Post] }`,
    );
    expect((await compare([before, { user: reader }], [after, { user: reader }])).changes).toEqual(
      [],
    );
    expect((await compare([before], [after])).changes).toEqual([]);
  });

  it('calls guarded to public wider, even where every role passed the check', async () => {
    const open = BASE.replace('action: "read"', 'action: null').replace(
      'post: Post',
      'post: Post @canCan(action: null)',
    );
    for (const roles of [{}, { user: reader }]) {
      const report = await compare([BASE, roles], [open, roles]);
      expect([report.passed, listed(report)]).toEqual([
        false,
        ['Post was guarded, and is now public.', 'Query.post was guarded, and is now public.'],
      ]);
    }
  });

  it('with no matrix, calls a check that is lost wider', async () => {
    const [before, after] = [AUDIT, ''].map(
      (guard) => `${BASE} extend type Post { pay: Int ${guard} }`,
    );
    expect(listed(await compare([before], [after]))).toEqual([
      'Post.pay no longer checks "audit Post".',
    ]);
    expect((await compare([after], [before])).passed).toBe(true);
  });

  it('fails only for what is newly unguarded', async () => {
    const old = `${BASE} extend type Query { old: ID }`;
    expect((await compare([old], [old])).passed).toBe(true);
    expect(toText(await compare([old], [`${old}\nextend type Query { new: ID }`])))
      .toBe(`Newly unguarded (1)
  schema.graphql:2  Query.new  It is neither guarded nor public. Add a directive with an action, or with action: null.

Failed: 0 wider, 0 narrower, 0 unproven, 1 newly unguarded, 0 misused directives, 0 new warnings.
`);
  });

  it('fails for a misused directive, even one that the baseline had', async () => {
    const side = [`${BASE} extend type Post { a: ID @canCan(acton: "x") }`];
    expect((await compare(side, side)).passed).toBe(false);
  });
});

describe('Markdown', () => {
  const upTo =
    (limit) =>
    ({ can }) =>
      void can('read', 'Post', { total: { $lte: limit } });

  it('is only what changed', async () => {
    expect(toMarkdown(await compare([BASE, { '@ops': upTo(1) }], [BASE, { '@ops': upTo(2) }])))
      .toBe(`# Authorization audit

Failed: 2 wider, 0 narrower, 0 unproven, 0 newly unguarded, 0 misused directives, 0 new warnings.

## Wider

| Change | Before | Now |
| --- | --- | --- |
| <code>\\@ops</code> can now read Post, such as { total: 2 }. | if total is at most 1 | if total is at most 2 |
| <code>\\@ops</code> can now read Query.post, such as returned Post { total: 2 }. | if returned Post: total is at most 1 | if returned Post: total is at most 2 |
`);
  });

  it('keeps a value from turning into an emoji', async () => {
    const user = ({ can }) => void can('read', 'Post', { scope: 'a :no_entry: 12:00:00' });
    expect(toMarkdown(await compare([BASE, { user: upTo(1) }], [BASE, { user }]))).toContain(
      'scope is "a <code>:no\\_entry:</code> 12:00:00"',
    );
  });

  it('fits in a comment, however much changed', async () => {
    const sdl = `${BASE} extend type Query { ${Array.from({ length: 1000 }, (_, at) => `post${at}: Post`).join(' ')} }`;
    const markdown = toMarkdown(await compare([sdl, { user: upTo(1) }], [sdl, { user: upTo(2) }]));
    expect(markdown.length).toBeLessThan(65_536);
    expect(markdown).toMatch(
      /^Failed: 1002 wider[^]*\nAnd \d+ more, which the other formats list\.\n$/m,
    );
  });
});
