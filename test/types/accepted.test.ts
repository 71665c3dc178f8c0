import { expect, test } from 'vitest';
import { compile } from './compile.js';

const withVocabulary = [
  `can('read', 'Post').because('Posts are public.')`,
  `can('manage', 'all')`,
  `cannot(['read', 'update'], ['Post', 'Comment'], { id: 1 })`,
  `can('read', 'Post', 'title')`,
  `can('read', 'Post', ['title', 'status'], { published: true })`,
  `can('read', 'Post', { status: ['draft', null], views: { $gt: 1n }, publishedAt: null })`,
  `can('read', 'Post', { publishedAt: { $not: { $lt: new Date() } } })`,
  `can('read', 'Post', { $or: [{ id: { $in: [1] } }, { $not: { title: 'a' } }] })`,
  `can('read', 'Post', { author: { isAdmin: true }, comments: { post: { id: 1 } } })`,
  `can('read', 'Post', { author: null, keywords: { $ne: null }, extra: { any: 1 } })`,
  `can('read', 'Post', { author: { $ne: null } })`,
  `can('read', 'User', { key: [user.key] })`,
  `can('read', 'Post', { keywords: { $has: 'a', $not: { $has: ['b', 'c'] } } })`,
  `can('read', 'User', { friends: { $has: user.key } })`,
  `can('read', 'Post', { title: { $startsWith: 'a' }, status: { $startsWith: 'dr' } })`,
  `can('read', 'Post', { price: { $lte: 5, $gt: '0.5' } })`,
  `can('read', 'Comment', { post: { $can: ['read', 'Post'], published: true } })`,
  `can('read', 'Post', { comments: { $not: { $can: ['manage', 'Comment'] } } })`,
  `const version: 1 = blog.toJSON().version`,
  `can('read', 'Report', { anything: 1 })`,
  `can('read', 'Report', (report: { year: number }) => report.year > 2000)`,
  `can('read', 'Post', (each, { action }) => each.title.startsWith(action))`,
  `can('read', 'Post', 'title', async (each) => each.author?.isAdmin)`,
  `can('read', 'Post', (each: Pick<Post, 'id'>) => each.id > 1)`,
  `can('read', ['Post', 'Comment'], (each) => each.id > 1)`,
  `alias('modify', ['update'])`,
  `defineAbility<Blog>(() => {}, { inherits: { Comment: 'Post' } }).merge(blog)`,
  `createAbility<Blog>({}).can('read', 'Post', post, 'title')`,
  `blog.can('read', 'Post') && blog.can('read', 'Post', null) && blog.canAll('read', 'all')`,
  `const same: Post = blog.authorize('read', 'Post', post as Post | undefined)`,
  `const same: User = await blog.authorizeAsync('read', 'User', user, 'name')`,
  `const some: 'title'[] = blog.permittedAttributes('read', 'Post', post, ['title'])`,
  `const widened: Ability = blog`,
  `const list: Ability[] = [blog, plain]; plain.merge(blog)`,
  `import type { AnyAbility } from '../../src/ability/foreign/authority-of.js';
   const any: AnyAbility[] = [blog, plain]`,
];

const withoutVocabulary = [
  `defineAbility(({ can, alias }) => { alias('a', ['b']); can('a', 'B', { c: { d: [1] } }); })`,
  `untyped.can(['a'], ['B'], ['c'], { d: 1 })`,
  `untyped.can('a' as string, ['B'] as string[], 'c')`,
  `untyped.can('read', 'Post', (each) => each.authorId === 1)`,
  `untyped.can('read', 'Post', (each: Post) => each.title.length > 1)`,
  `untyped.cannot('read', 'User', 'name', async (each: User, { subject }) => each.name === subject)`,
  `interface Mine { id: number }; declare const mine: Mine; untyped.can('read', 'Post', mine)`,
  `plain.can('read', 'Post', post) && plain.can('read', 'User', user, 'name')`,
  `plain.can('read', 'Post', { id: 1 }) && plain.explain('read', 'Post', post).allowed`,
  `const same: Post = plain.authorize('read', 'Post', post)`,
  `defineAbility(() => {}, { inherits: { Admin: ['User'] }, missingAttributes: 'null' })`,
];

const errorsOf = compile([...withVocabulary, ...withoutVocabulary]);

test.each(withVocabulary)('with a vocabulary, %s compiles', (code) => {
  expect(errorsOf(code)).toEqual([]);
});

test.each(withoutVocabulary)('without one, %s compiles', (code) => {
  expect(errorsOf(code)).toEqual([]);
});
