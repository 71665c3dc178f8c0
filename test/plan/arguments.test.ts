// Start-up errors in one directive, whatever the rest of the schema says.
import { describe, expect, it } from 'vitest';
import { loaders, POST, problemsIn } from './support.js';

const BASIC = ['action', 'attribute', 'subject'];

// For each place: the coordinate, the SDL around a directive, and the arguments that it takes.
const PLACES = {
  'an object type': ['User', (d) => `type User ${d} { id: ID }`, BASIC],
  'an interface': ['Node', (d) => `interface Node ${d} { id: ID }`, BASIC],
  'a union': ['Hit', (d) => `union Hit ${d} = Post`, BASIC],
  'a root type': ['Mutation', (d) => `type Mutation ${d} { go: ID }`, [...BASIC, 'manual']],
  'a field': [
    'User.posts',
    (d) => `type User { posts: [Post] ${d} }`,
    [...BASIC, 'manual', 'scope', 'loads', 'builds', 'orCreate', 'as'],
  ],
  'an argument': [
    'User.name(id:)',
    (d) => `type User { name(id: ID ${d}): ID }`,
    [...BASIC, 'manual', 'loads', 'builds', 'orCreate', 'by', 'as'],
  ],
  'an input field': [
    'Filter.id',
    (d) => `input Filter { id: ID ${d} }`,
    [...BASIC, 'manual', 'loads', 'builds', 'orCreate', 'by', 'as'],
  ],
  'an input type': ['Filter', (d) => `input Filter ${d} { id: ID }`, [...BASIC, 'manual']],
  'an enum value': [
    'Order.NEW',
    (d) => `enum Order { NEW ${d} } type User { name(order: Order): ID }`,
    [...BASIC, 'manual'],
  ],
};

const VALUES = {
  manual: true,
  scope: false,
  loads: '"Post"',
  builds: '"Post"',
  orCreate: true,
  by: '"id"',
  as: '"x"',
};

const problemsWith = (sdl) => problemsIn(`${POST} type Query { post: Post } ${sdl}`, { loaders });
const problemsOn = (place, args) => problemsWith(PLACES[place][1](`@canCan${args && `(${args})`}`));
const expectOn = (place, args, ...messages) =>
  expect(problemsOn(place, args)).toEqual(messages.map((each) => `${PLACES[place][0]}: ${each}`));

describe.each(Object.entries(PLACES))('on %s', (place, [, , takes]) => {
  it('accepts an action, an attribute and a subject', () => {
    expectOn(place, 'action: "read", attribute: "id", subject: "Post"');
    expectOn(place, 'action: "read", attribute: null');
    expectOn(place, 'action: null');
  });

  it.each(Object.keys(VALUES).filter((name) => !takes.includes(name)))('refuses %s', (name) => {
    expectOn(
      place,
      `action: "read", ${name}: ${VALUES[name]}`,
      `"${name}" means nothing on ${place}, which takes ${takes.join(', ')}. ${['loads', 'builds'].includes(name) ? 'Move it to an argument' : 'Remove it'}.`,
    );
  });

  it('refuses a directive with no arguments', () => {
    expectOn(place, '', 'Add an action, or action: null to make it public.');
  });
});

describe('a place that cannot be guarded', () => {
  it.each([
    ['a scalar', 'Secret', 'scalar Secret @canCan(action: "read")'],
    ['an enum', 'Order', 'enum Order @canCan(action: "read") { NEW }'],
    ['the schema', 'schema', 'schema @canCan(action: "read") { query: Query }'],
    ['the schema', 'schema', 'extend schema @canCan(action: "read")'],
    [
      "a directive's argument",
      '@trim(to:)',
      'directive @trim(to: Int @canCan(action: "read")) on FIELD',
    ],
  ])('is refused: %s', (place, coordinate, sdl) => {
    expect(problemsWith(sdl)).toEqual([
      `${coordinate}: The directive guards nothing on ${place}. Move it to a type, field, argument or enum value.`,
    ]);
  });
});

describe('the values of arguments', () => {
  it.each([
    ['action', '""'],
    ['action', '" read"'],
    ['action', '"read "'],
    ['action', '7'],
    ['action', '["read"]'],
    ['attribute', '""'],
    ['subject', 'null'],
    ['loads', 'null'],
    ['builds', 'true'],
    ['by', '""'],
    ['as', 'null'],
  ])('refuses %s: %s', (name, value) => {
    const message = `"${name}" must be a non-empty string, with no space around it.`;
    expectOn('an argument', `${name}: ${value}`, message);
  });

  it.each([
    ['scope', '"false"'],
    ['scope', 'null'],
    ['manual', '1'],
  ])('refuses %s: %s', (name, value) => {
    expectOn('a field', `action: "read", ${name}: ${value}`, `"${name}" must be true or false.`);
  });

  it('refuses each unknown argument, and names the nearest', () => {
    expectOn(
      'a field',
      'action: "read", subjct: "Post", role: "admin"',
      'There is no argument "subjct". Did you mean "subject"?',
      'There is no argument "role".',
    );
  });
});

describe('arguments in combination', () => {
  it.each([
    ['a field', 'subject: "Post"'],
    ['a field', 'attribute: null'],
    ['a field', 'manual: false'],
    ['a field', 'scope: false, subject: "Post"'],
    ['a field', 'scope: false, attribute: null'],
    ['a field', 'attribute: "id", subject: "Post"'],
    ['an object type', 'attribute: "id"'],
    ['an argument', 'attribute: "id"'],
    ['an argument', 'builds: "Post"'],
    ['an argument', 'loads: "Post", attribute: "id"'],
    ['an argument', 'loads: "Post", subject: "Post"'],
  ])('needs an action on %s beside %s', (place, args) => {
    expectOn(place, args, 'Add an action, or action: null to make it public.');
  });

  it.each([
    ['a field', 'scope: false'],
    ['a field', 'scope: true'],
    ['a field', 'action: null, scope: false'],
    ['a field', 'action: "read", manual: false'],
    ['a field', 'action: "read", subject: "Post", manual: true'],
    ['an argument', 'loads: "Post"'],
    ['an argument', 'action: null, loads: "Post"'],
    ['an argument', 'action: "edit", loads: "Post", subject: "Post", by: "slug", as: "it"'],
    ['an input field', 'loads: "Post", by: "slug", as: "it"'],
  ])('accepts on %s: %s', (place, args) => {
    expectOn(place, args);
  });

  it.each(['attribute: "id"', 'attribute: null', 'subject: "Post"', 'builds: "Post"'])(
    'refuses action: null beside %s',
    (args) => {
      expectOn(
        'an argument',
        `action: null, ${args}`,
        'action: null checks nothing, so attribute, subject, builds and manual mean nothing beside it. Remove them, or name an action.',
      );
    },
  );

  const MANUAL =
    '"manual" is for a check with a subject and no record. Add a subject, or remove it.';

  it.each([
    [
      'loads: "Post", builds: "Post"',
      'Put loads on the key and builds on the input: one argument cannot do both.',
    ],
    ['by: "slug"', '"by" says what loads matches keys on. Add loads, or remove it.'],
    [
      'builds: "Post", by: "slug"',
      '"by" says what loads matches keys on. Add loads, or remove it.',
    ],
    ['as: "it"', '"as" names a loaded or built record. Add loads or builds, or remove it.'],
    ['loads: "Post", subject: "User"', 'The subject here is "Post". Remove "subject".'],
    ['builds: "Post", subject: "User"', 'The subject here is "Post". Remove "subject".'],
    ['manual: true', MANUAL],
    ['manual: true, subject: "Post", loads: "Post"', MANUAL],
  ])('refuses an action with %s', (args, message) => {
    expectOn('an argument', `action: "update", ${args}`, message);
  });

  it('lists each mistake of one directive', () => {
    expectOn(
      'a field',
      'scope: false, manual: true',
      'Add an action, or action: null to make it public.',
      MANUAL,
    );
  });
});

describe('repeated directives', () => {
  const problemsOfField = (directives) =>
    problemsWith(`type User @canCan(action: "read") { posts: [Post] ${directives} }`);

  it.each([
    '@canCan(action: null) @canCan(action: "read")',
    '@canCan(action: "read") @canCan(action: null)',
    '@canCan(action: null) @canCan(attribute: "id")',
  ])('refuses public beside guarded: %s', (directives) => {
    expect(problemsOfField(directives)).toEqual([
      'User.posts: It is both public (action: null) and guarded. Remove one of the two.',
    ]);
  });

  it('refuses a public type that an extension guards', () => {
    expect(problemsWith('extend type Post @canCan(action: null)')).toEqual([
      'Post: It is both public (action: null) and guarded. Remove one of the two.',
    ]);
  });

  it('accepts public beside a scope', () => {
    expect(problemsOfField('@canCan(action: null) @canCan(scope: false)')).toEqual([]);
  });
});

it('a public field cannot rename its attribute', () => {
  expect(problemsOn('a field', 'action: null, attribute: "email"')).toEqual([
    expect.stringContaining('action: null'),
  ]);
});
