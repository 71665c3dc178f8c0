import { defineAbility } from 'graphql-cancan';
import { vi } from 'vitest';
import { forbidden, guarded, notFound, run } from '../../support/graphql.js';

export const mine = Object.freeze({ id: 1, slug: 'mine', authorId: 7, title: 'Mine' });
export const alsoMine = Object.freeze({ id: 2, slug: 'also', authorId: 7, title: 'Also' });
export const theirs = Object.freeze({ id: 3, slug: 'theirs', authorId: 8, title: 'Theirs' });
const hidden = Object.freeze({ id: 4, slug: 'hidden', authorId: 9, title: 'Hidden' });
export const comments = [
  { id: 1, postId: 1, authorId: 7, pinned: false },
  { id: 2, postId: 1, authorId: 8, pinned: false },
];

const among =
  (records) =>
  (keys, _, { by }) =>
    records.filter((record) => keys.some((key) => String(key) === String(record[by])));

/** A schema whose one mutation is `save`. `types` are its inputs. */
export function writer(field, types = '', options = {}) {
  const save = vi.fn(() => true);
  const loaders = {
    Post: vi.fn(among([mine, alsoMine, theirs, hidden])),
    Comment: among(comments),
  };
  const schema = guarded(
    `scalar JSON
     type Post @canCan(action: "read") { title: String }
     type Comment @canCan(action: "read") { pinned: Boolean, on: Post }
     type Query { post: Post }
     type Mutation { ${field} }
     ${types}`,
    { Mutation: { save } },
    { loaders, ...options },
  );
  return {
    schema,
    loaders,
    /** The response, with the arguments that the resolver got if it ran. */
    async write(ability, args, more = {}) {
      save.mockClear();
      const response = await run(schema, ability, `mutation { save${args && `(${args})`} }`, more);
      return { ...response, args: save.mock.lastCall?.[1] };
    },
  };
}

/** May read every post but the hidden one, and every comment. */
export const reader = (define) =>
  defineAbility((rules) => {
    rules.can('read', ['Post', 'Comment']);
    rules.cannot('read', 'Post', { authorId: 9 });
    define(rules);
  });

export const author = reader(({ can }) => can(['create', 'update'], 'Post', { authorId: 7 }));

export const saved = (args) => ({ data: { save: true }, args });
const failed = (error) => ({ data: { save: null }, errors: [error], args: undefined });
export const refused = (what) => failed(forbidden(what, 'save'));
export const missing = (subject) => failed(notFound(subject, 'save'));
export const broken = (message) => failed({ message, path: ['save'] });
export const badInput = (message) =>
  failed({ message, path: ['save'], extensions: { code: 'BAD_USER_INPUT' } });

export const CREATES = '@canCan(action: "create", builds: "Post")';
export const UPDATES = '@canCan(action: "update", builds: "Post")';
export const UPSERTS = '@canCan(action: "update", builds: "Post", orCreate: true)';
export const LOADS = '@canCan(loads: "Post")';
export const FIELDS = 'input Fields { title: String, authorId: Int }';
