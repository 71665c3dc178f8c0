import { expect, test } from 'vitest';
import { compile } from './compile.js';

// Each snippet, and what its one error must say.
const mistakes = [
  [`can('raed', 'Post')`, /'"raed"' is not assignable .*ActionOf<Blog>/],
  [`can(['read', 'updat'], 'Post', { id: 1 })`, /'"updat"' is not assignable .*ActionOf<Blog>/],
  [`alias('modify', ['updat'])`, /'"updat"' is not assignable .*ActionOf<Blog>/],
  [`blog.can('raed', 'Post', post)`, /'"raed"' is not assignable .*ActionOf<Blog>/],

  [`can('read', 'Psot')`, /'"Psot"' is not assignable .*SubjectOf<Blog>/],
  [`can('read', 'Psot', { id: 1 })`, /'"Psot"' is not assignable .*SubjectOf<Blog>/],
  [`can('read', ['Post', 'Coment'], { id: 1 })`, /'"Coment"' is not assignable .*SubjectOf<Blog>/],
  [`blog.can('read', 'Psot', post)`, /'"Psot"' is not assignable .*SubjectOf<Blog>/],
  [`blog.accessibleBy('read', 'Psot')`, /'"Psot"' is not assignable .*SubjectOf<Blog>/],
  [`defineAbility<Blog>(() => {}, { inherits: { Coment: 'Post' } })`, /Did you mean .*'Comment'/],

  [`can('read', 'Post', 'titel')`, /'"titel"' is not assignable .*"title" \| "status"/],
  [`can('read', 'Post', ['title', 'statu'])`, /'"statu"' is not assignable .*"title" \| "status"/],
  [`can('read', 'Post', 'body', { id: 1 })`, /'"body"' is not assignable .*"title" \| "status"/],
  [`can('read', 'Report', 'title')`, /'string' is not assignable .*never\[\]/],
  [`blog.can('read', 'Post', post, 'titel')`, /'"titel"' is not assignable .*"title"/],
  [`blog.canAll('read', 'Post', 'titel')`, /'"titel"' is not assignable .*"title"/],
  [`blog.authorize('read', 'Post', post, 'titel')`, /'"titel"' is not assignable .*"title"/],
  [`blog.permittedAttributes('read', 'Post', post, ['titel'])`, /Did you mean '"title"'/],

  [`cannot('read', 'Post', { publishd: true })`, /'publishd' does not exist .*<Post>/],
  [`cannot('read', 'Post', { id: 1, publishd: true })`, /'publishd' does not exist .*<Post>/],
  [`cannot('read', 'Post', 'title', { publishd: true })`, /'publishd' does not exist .*<Post/],
  [`cannot('read', 'Post', { author: { id: 1, isAdmn: true } })`, /'isAdmn' does not exist/],
  [`cannot('read', 'Post', { comments: { id: 1, bdy: 'a' } })`, /'bdy' does not exist/],
  [`cannot('read', 'Post', { $or: [{ id: 1, titel: 'a' }] })`, /'titel' does not exist/],
  [`cannot('read', ['Post', 'Comment'], { title: 'a' })`, /'title' does not .*<Post \| Comment>/],
  [`cannot('read', 'Post', { id: { $gt: 1, $ltee: 2 } })`, /'\$ltee' does not exist/],
  [`cannot('read', 'Post', (each) => each.titel)`, /Did you mean 'title'/],

  [`can('read', 'Post', { published: 'yes' })`, /'published' are incompatible/],
  [`can('read', 'Post', { status: 'drafts' })`, /'"drafts"' is not assignable .*"draft" \| "live"/],
  [`can('read', 'Post', { id: ['1'] })`, /'string' is not assignable to type 'number/],
  [`can('read', 'Post', { id: { $gt: '1' } })`, /'string' is not assignable to type 'number'/],
  [`can('read', 'Post', { author: 1 })`, /'author' are incompatible/],
  [`can('read', 'Post', { keywords: 'a' })`, /'keywords' are incompatible/],
  [`can('read', 'Post', { keywords: { $has: 1 } })`, /'number' is not assignable/],
  [`can('read', 'Post', { title: { $has: 'a' } })`, /\$has' are incompatible/],
  [`can('read', 'Post', { comments: { $has: 1 } })`, /\$has' are incompatible/],
  [`can('read', 'Post', { id: { $startsWith: '1' } })`, /\$startsWith' are incompatible/],
  [
    `can('read', 'Post', { title: { $startsWith: 1 } })`,
    /'number' is not assignable to type 'string'/,
  ],
  [`can('read', 'Post', { price: { $lte: true } })`, /'(true|boolean)' is not assignable/],
  [`can('read', 'Comment', { post: { $can: ['raed', 'Post'] } })`, /'"raed"' is not assignable/],
  [`can('read', 'Comment', { post: { $can: ['read', 'Psot'] } })`, /'"Psot"' is not assignable/],
  [`can('read', 'Comment', { body: { $can: ['read', 'Post'] } })`, /'\$can' does not exist/],
  [`can('read', 'Comment', { $can: ['read', 'Post'] })`, /'\$can' does not exist/],
  [`can('read', 'User', { team: { id: 1 } })`, /'team' are incompatible/],
  [`can('read', 'User', { greet: 'a' })`, /'greet' are incompatible/],

  [`can('read', 'User', (each: Post) => each.title)`, /not assignable to type 'Predicate<User>'/],
  [`can('read', 'Post', (each: Post & { pin: 1 }) => each.pin)`, /'pin' is missing in type 'Post'/],
  [`can('read', 'Post', Promise.resolve({ id: 1 }))`, /'Promise<.*>' is not assignable/],
  [`can('read', 'Post', undefined)`, /'undefined' is not assignable/],
  [`blog.can('read', 'Post', user)`, /'User' is not assignable to parameter of type 'Post'/],

  [`untyped.can('read', 'Post', undefined)`, /'undefined' is not assignable/],
  [`untyped.can('read', 'Post', 'title', null)`, /'null' is not assignable/],
  [`plain.can('read', 'Post', 'title')`, /'string' is not assignable .*'object'/],
];

const errorsOf = compile(mistakes.map(([code]) => code));

test.each(mistakes)('%s does not compile', (code, message) => {
  expect(errorsOf(code)).toEqual([expect.stringMatching(message)]);
});
