import { defineAuthorizers } from 'graphql-cancan/policies';
import { describe, expect, it } from 'vitest';

const [mine, theirs] = [{ authorId: 1 }, { authorId: 2 }];
const owns = (user, post) => post.authorId === user.id;
const answers = (ability, action, subject = 'Post') => ({
  mine: ability.can(action, subject, mine),
  theirs: ability.can(action, subject, theirs),
  some: ability.canSome(action, subject),
  all: ability.canAll(action, subject),
});
const EVERY = { mine: true, theirs: true, some: true, all: true };
const OWN = { mine: true, theirs: false, some: true, all: false };
const NONE = { mine: false, theirs: false, some: false, all: false };

describe('an action', () => {
  const authorizers = defineAuthorizers({
    Post: {
      subject: {
        read: () => true,
        create: (user) => user.verified,
        update: (user) => user.verified,
      },
      record: { update: owns, destroy: owns },
    },
  });

  it.each([
    ['with a subject method', 'create', EVERY, NONE],
    ['with a record method', 'destroy', OWN, OWN],
    ['with both', 'update', OWN, NONE],
    ['with neither', 'publish', NONE, NONE],
    ['named like a member of every object', 'toString', NONE, NONE],
    ['called manage', 'manage', NONE, NONE],
  ])('%s', (_, action, ifVerified, otherwise) => {
    expect(answers(authorizers.abilityFor({ id: 1, verified: true }), action)).toEqual(ifVerified);
    expect(answers(authorizers.abilityFor({ id: 1, verified: false }), action)).toEqual(otherwise);
  });

  it('on a subject with no authorizer is denied', () => {
    expect(answers(authorizers.abilityFor({ id: 1 }), 'read', 'Comment')).toEqual(NONE);
  });
});

it('never lets a yes skip a record method, through an alias or a parent subject', () => {
  const ability = defineAuthorizers(
    {
      Post: {
        subject: { read: () => true, update: () => true },
        record: { show: owns, modify: owns },
      },
      Draft: { subject: { show: () => true }, record: { read: owns } },
    },
    { aliases: { modify: 'update' }, inherits: { Draft: 'Post' } },
  ).abilityFor({ id: 1 });
  expect(answers(ability, 'index')).toEqual(EVERY);
  expect(answers(ability, 'show')).toEqual(OWN);
  expect(answers(ability, 'update')).toEqual(OWN);
  expect(answers(ability, 'index', 'Draft')).toEqual(OWN);
  expect(answers(ability, 'show', 'Draft')).toEqual(OWN);
});

it('waits for an async record method, and never takes its promise for an answer', async () => {
  const ability = defineAuthorizers({
    Post: { record: { update: async (user, post) => owns(user, post) } },
  }).abilityFor({ id: 1 });
  expect(await ability.canAsync('update', 'Post', mine)).toBe(true);
  expect(await ability.canAsync('update', 'Post', theirs)).toBe(false);
  expect(() => ability.can('update', 'Post', theirs)).toThrow(/promise/);
});

it('serves a guest, request data, and methods that call each other', () => {
  const authorizers = defineAuthorizers({
    Post: {
      subject: { read: (user, { isInternal }) => user ?? isInternal },
      record: {
        update: (_, post, { authorId }) => post.authorId === authorId,
        destroy(...args) {
          return this.update(...args);
        },
      },
    },
  });
  expect(answers(authorizers.abilityFor(null, { isInternal: true }), 'read')).toEqual(EVERY);
  expect(answers(authorizers.abilityFor(null, { isInternal: false }), 'read')).toEqual(NONE);
  expect(answers(authorizers.abilityFor(null, { authorId: 1 }), 'destroy')).toEqual(OWN);
});

it('asks no record method once a subject method has refused', () => {
  const guest = defineAuthorizers(
    {
      Post: { subject: { update: (user) => user }, record: { update: owns } },
      Draft: { record: { edit: owns } },
    },
    { inherits: { Draft: 'Post' } },
  ).abilityFor(null);
  expect(answers(guest, 'update')).toEqual(NONE);
  expect(answers(guest, 'edit', 'Draft')).toEqual(NONE);
});

it('refuses an async subject method', () => {
  const authorizers = defineAuthorizers({ Post: { subject: { read: async () => false } } });
  expect(() => authorizers.abilityFor({})).toThrow(/Post\.subject\.read.*a promise/);
});

it.each([
  [{ Post: { update: owns } }, /Post authorizer has the unknown key "update"/],
  [{ Post: { record: { update: true } } }, /Post\.record\.update must be a function/],
  [{ Post: { record: undefined } }, /Post\.record must be a plain object/],
  [{ Post: { record: new (class {})() } }, /Post\.record must be a plain object/],
  [{ Post: { subject: { manage: owns } } }, /never "all" or "manage"/],
  [{ all: { subject: { read: owns } } }, /never "all" or "manage"/],
])('refuses the definition %j', (definition, message) => {
  expect(() => defineAuthorizers(definition)).toThrow(message);
});
