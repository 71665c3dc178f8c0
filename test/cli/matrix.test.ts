import { describe, expect, it } from 'vitest';
import { toHtml } from '../../src/cli/formats/html.js';
import { toMarkdown } from '../../src/cli/formats/markdown.js';
import { cellInWords } from '../../src/cli/formats/outline.js';
import { toText } from '../../src/cli/formats/text.js';
import { audit } from './support.js';

const POST = 'type Post @canCan(action: "read") { title: String, email: String }\n';
const QUERY = 'type Query { posts: [Post] }\n';

async function words(sdl, role) {
  const { matrix } = await audit(sdl, { role });
  return Object.fromEntries(matrix.rows.map(({ name, cells }) => [name, cellInWords(cells[0])]));
}

describe('conditions in words', () => {
  it.each([
    [{ a: 1, b: 'x' }, 'a is 1 and b is "x"', 'a is not 1 or b is not "x"'],
    [{ a: null }, 'a is null', 'a is not null'],
    [{ a: [1n, '2'] }, 'a is one of [1, "2"]', 'a is not one of [1, "2"]'],
    [{ a: { $has: 7 } }, 'a holds 7', 'a does not hold 7'],
    [{ a: { $has: [7, 8] } }, 'a holds any of [7, 8]', 'a does not hold any of [7, 8]'],
    [{ a: { $startsWith: 'x/' } }, 'a starts with "x/"', 'a does not start with "x/"'],
    // Null is neither, so "not less than" is not "at least".
    [{ a: { $lt: 3 } }, 'a is less than 3', 'a is not less than 3'],
    [
      { a: { $gte: new Date(0) } },
      'a is at least 1970-01-01T00:00:00.000Z',
      'a is not at least 1970-01-01T00:00:00.000Z',
    ],
    [
      { a: 1, $or: [{ b: 2 }, { c: 3 }] },
      'a is 1 and (b is 2 or c is 3)',
      'a is not 1 or (b is not 2 and c is not 3)',
    ],
    [{ tags: { id: 1 } }, 'tags.id is 1', 'has no tags (where id is 1)'],
    [
      { tags: { id: { $ne: 1 } } },
      'has tags (where id is not 1)',
      'has no tags (where id is not 1)',
    ],
    [
      () => true,
      'the code of "can read Post" matches',
      'the code of "cannot read Post" does not match',
    ],
  ])('%o', async (conditions, granted, withheld) => {
    const grants = await words(POST + QUERY, ({ can }) => void can('read', 'Post', conditions));
    const withholds = await words(POST + QUERY, ({ can, cannot }) => {
      can('read', 'Post');
      cannot('read', 'Post', conditions);
    });
    expect([grants.Post, withholds.Post]).toEqual([`if ${granted}`, `if ${withheld}`]);
  });

  it('says which record each condition is about, and nothing twice', async () => {
    const sdl = `${POST + QUERY}
      type Secret @canCan(action: "read") { id: ID }
      input Changes { title: String }
      type Mutation {
        edit(id: ID! @canCan(loads: "Post"), to: Changes! @canCan(action: "update", builds: "Post")): Secret
        drop(ids: [ID!]! @canCan(action: "destroy", loads: "Post")): ID
        move: ID @canCan(action: "update", subject: "Post", manual: true)
      }`;
    const cells = await words(sdl, ({ can, cannot }) => {
      can('read', 'Post', { open: true });
      can(['read', 'update'], 'Post', { mine: true });
      cannot('read', 'Post', 'email', { mine: false }).because('Private.');
      cannot('update', 'Post', 'title').because('Fixed.');
    });
    expect(cells).toMatchObject({
      'Post.email': 'if (open is true or mine is true) and mine is not false — Private.',
      'Query.posts': 'if returned Post: open is true or mine is true',
      'Mutation.edit': 'if post and newPost: mine is true — Its result is hidden.',
      'Mutation.edit(to.title:)': 'never — Fixed.',
      'Mutation.drop': 'if nothing is given for posts',
      'Mutation.drop(ids:)': 'never',
      'Mutation.move': "if the resolver's own check passes",
    });
  });
});

it('shows that a field in a namespace of mutations is open to all', async () => {
  const sdl = `${POST + QUERY} type Mutation { admin: Admin } type Admin { purge: ID }`;
  expect(await words(sdl, () => {})).toMatchObject({ Admin: 'always', 'Admin.purge': 'always' });
});

describe('formats', () => {
  const guarded = ({ can, cannot }) => {
    can('read', 'Post');
    cannot('read', 'Post', 'email');
  };

  it('leaves out of the text the rows that repeat their type', async () => {
    const report = await audit(POST + QUERY, { a: guarded, b: guarded, c: () => {} });
    expect(toText(report).split('\n\n')[0])
      .toBe(`Access (what is not listed is the same as its type or field)
  Post
    a, b: always
    c: never
  Post.email
    a, b, c: never
  Query.posts
    a, b: always
    c: never`);
  });

  it('changes one line of Markdown when one role gains one field, however the SDL moves', async () => {
    const before = toMarkdown(await audit(POST + QUERY, { guest: guarded })).split('\n');
    const guest = ({ can }) => void can('read', 'Post');
    const moved = `\n\n${QUERY}type Post @canCan(action: "read") { email: String, title: String }`;
    const after = toMarkdown(await audit(moved, { guest })).split('\n');
    expect(after.length).toBe(before.length);
    expect(after.flatMap((line, at) => (line === before[at] ? [] : [before[at], line]))).toEqual([
      '| `Post.email` | field | never |',
      '| `Post.email` | field | always |',
    ]);
  });

  it.each([toText, toMarkdown, toHtml])('spells out control characters in %o', async (format) => {
    const odd = 'a\u001b[2J\nb\u202e';
    const role = ({ cannot }) => void cannot('read', 'Post').because(odd);
    const output = format(await audit(POST + QUERY, { [odd]: role }));
    expect(output.replaceAll('\\', '')).toContain('au001b[2Ju000abu202e');
    expect([...'\u001b\u202e'].filter((character) => output.includes(character))).toEqual([]);
  });
});
