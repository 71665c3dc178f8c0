// CASL's dotted paths and $elemMatch over a database, against CASL's own word on the whole records.
import { createMongoAbility, subject } from '@casl/ability';
import { kyselySource } from 'graphql-cancan/kysely';
import { ParseJSONResultsPlugin } from 'kysely';
import { afterAll, expect, it } from 'vitest';
import { engines } from '../support/databases.js';
import { guarded, run } from '../support/graphql.js';

const sqlite = engines.find(({ name }) => name === 'SQLite');
const { db, client, close } = await sqlite.open({ plugins: [new ParseJSONResultsPlugin()] });
afterAll(close);
client.exec(`
  create table teams (id integer primary key, size integer);
  create table users (id integer primary key, age integer, teamId integer, settings json);
  create table posts (id integer primary key, authorId integer, meta json);
  create table tags (id integer primary key, postId integer, name text, weight integer);
  insert into teams values (1, 3), (2, null);
  insert into users values (1, 20, 1, '{"dark":1}'), (2, 40, 2, '{}'), (3, null, null, '{}');
  insert into posts values (1, 1, '{"lang":"en"}'), (2, 2, '{"lang":"fr"}'), (3, 3, '{}'), (4, null, null);
  insert into tags values (1, 1, 'a', 1), (2, 1, 'b', 9), (3, 2, 'a', 9), (4, 3, null, null)`);

const all = (table) => db.selectFrom(table).selectAll().orderBy('id');
const [teams, users, posts, tags] = await Promise.all(
  ['teams', 'users', 'posts', 'tags'].map((table) => all(table).execute()),
);
const find = (rows, id) => rows.find((row) => row.id === id) ?? null;
const authors = users.map((user) => ({ ...user, team: find(teams, user.teamId) }));
const whole = posts.map((post) => ({
  ...post,
  author: find(authors, post.authorId),
  tags: tags.filter(({ postId }) => postId === post.id),
}));

const team = { table: 'teams', from: 'teamId', to: 'id' };
const source = kyselySource(db, {
  table: 'posts',
  relations: {
    author: { table: 'users', from: 'authorId', to: 'id', relations: { team } },
    tags: { table: 'tags', from: 'id', to: 'postId', many: true },
  },
});
const schema = guarded(
  'type Post @canCan(action: "read") { id: Int } type Query { posts: [Post], limited: [Post] }',
  { Query: { posts: () => all('posts'), limited: () => all('posts').limit(9) } },
  { sources: { Post: source } },
);

const read = { action: 'read', subject: 'Post' };
const canAndCannot = (conditions) => [
  createMongoAbility([{ ...read, conditions }]),
  createMongoAbility([read, { ...read, conditions, inverted: true }]),
];
const ids = (rows) => rows.map(({ id }) => ({ id }));
const permittedBy = (ability) =>
  ids(whole.filter((post) => ability.can('read', subject('Post', { ...post }))));

const comparisons = (value) => [
  ...[value, null].flatMap((each) => [each, { $ne: each }, { $in: [each] }, { $nin: [each] }]),
  ...['$lt', '$lte', '$gt', '$gte'].flatMap((key) => [{ [key]: value }, { [key]: -1 }]),
];

it.each([
  ...comparisons(20).map((each) => ({ 'author.age': each })),
  ...comparisons(3).map((each) => ({ 'author.team.size': each })),
  ...comparisons(9).map((each) => ({ 'tags.weight': each })),
  ...comparisons(9).map((weight) => ({ tags: { $elemMatch: { weight } } })),
  { 'author.team': null },
  { 'tags.name': 'a', 'tags.weight': 9 },
  { 'tags.weight': { $gt: 1, $lt: 9 } },
  { tags: { $elemMatch: { name: 'a', weight: 9 } } },
  { id: { $gt: 1 }, 'tags.name': 'a' },
])('%j becomes SQL that selects exactly what CASL permits', async (conditions) => {
  for (const ability of canAndCannot(conditions)) {
    const filter = await source.accessibleBy(ability, 'read', 'Post');
    expect(ids(await all('posts').where(filter).execute())).toEqual(permittedBy(ability));
    expect(await run(schema, ability, '{ limited { id } }')).toEqual({
      data: { limited: permittedBy(ability) },
    });
  }
});

it('a path into a JSON column is judged on the rows, beside one that becomes SQL', async () => {
  const ability = createMongoAbility([
    { ...read, conditions: { 'meta.lang': { $in: ['en', 'fr'] } } },
    { ...read, conditions: { 'author.age': 40 }, inverted: true },
  ]);
  expect(await run(schema, ability, '{ posts { id } }')).toEqual({ data: { posts: [{ id: 1 }] } });
});

it.each([
  { 'meta.lang': 'en' },
  { 'author.settings.dark': 1 },
  { 'tags.0.name': 'a' },
  { 'tags.length': 2 },
  { 'tags.name': { $exists: true } },
  { author: { $elemMatch: { age: 20 } } },
  { tags: { $elemMatch: { $eq: 1 } } },
])('%j stays a predicate', async (conditions) => {
  for (const ability of canAndCannot(conditions)) {
    const { errors } = await run(schema, ability, '{ limited { id } }');
    expect(errors[0].message).toMatch(/rule \d \(can(not)? read Post\) cannot become SQL/);
    await expect(source.accessibleBy(ability, 'read', 'Post')).rejects.toThrow(/for rule \d/);
  }
});
