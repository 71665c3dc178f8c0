// Start-up errors that depend on the field's type, its parent or its other arguments.
import { describe, expect, it } from 'vitest';
import { guarded, problemsOf } from '../support/graphql.js';
import { loaders, POST, problemsIn } from './support.js';

const TYPES = `${POST} type Tag { id: ID } input Draft { title: String }
  type PostEdge { node: Post } type PostPage { edges: [PostEdge] }
  type TagEdge { node: Tag } type TagPage { edges: [TagEdge] }`;

const problemsOfQuery = (field, sdl = '', options = { loaders }) =>
  problemsIn(`${TYPES} type Query { ${field} } ${sdl}`, options);

describe('scope', () => {
  it.each(['Post', 'Post!', '[String]', 'Int'])('is refused on a field of type %s', (type) => {
    for (const scope of [true, false]) {
      expect(problemsOfQuery(`it: ${type} @canCan(scope: ${scope})`)).toEqual([
        'Query.it: "scope" is for a list or a connection of objects. Remove it.',
      ]);
    }
  });

  it.each([
    'it: [Post] @canCan(scope: true)',
    'it: [[Post!]]! @canCan(scope: true) @canCan(scope: true)',
    'it: PostPage @canCan(scope: true)',
    'it: [Tag] @canCan(scope: false)',
    'it: [Tag] @canCan(scope: true, action: "list", subject: "Tag") @canCan(action: "call")',
    'it(all: Boolean @canCan(action: "list", subject: "Tag")): [Tag] @canCan(scope: true)',
  ])('is accepted on %s', (field) => {
    expect(problemsOfQuery(field)).toEqual([]);
  });

  it.each([
    'it: [Tag] @canCan(scope: true)',
    'it: TagPage @canCan(scope: true)',
    'it: [Tag] @canCan(scope: true, action: "list", subject: "Post")',
  ])('cannot be true with nothing to filter by: %s', (field) => {
    expect(problemsOfQuery(field)).toEqual([
      'Query.it: scope: true has nothing to filter by. Guard Tag, or remove it.',
    ]);
  });

  it('cannot be both true and false, even by inheritance', () => {
    const sdl = `interface Feed { posts: [Post] @canCan(scope: true) }
      type Blog implements Feed { posts: [Post] @canCan(scope: false) }`;
    expect(problemsOfQuery('blog: Blog', sdl)).toEqual([
      'Blog.posts: It has both scope: true and scope: false. Keep one.',
    ]);
  });
});

describe('attribute with no action', () => {
  it('is refused where the parent has no check', () => {
    const sdl = 'type User { mail: String @canCan(attribute: "email") }';
    expect(problemsOfQuery('me: User @canCan(attribute: "self")', sdl)).toEqual([
      'Query.me: "attribute" needs an action here, because Query has no check on its objects.',
      'User.mail: "attribute" needs an action here, because User has no check on its objects.',
    ]);
  });

  it('is accepted on a type that defaultAction guards', () => {
    const sdl = 'type User { mail: String @canCan(attribute: "email") }';
    expect(problemsOfQuery('me: User', sdl, { defaultAction: 'read' })).toEqual([]);
  });
});

describe('loads', () => {
  it.each(['[[ID]]', 'Draft', '[Draft!]'])('is refused on a key of type %s', (type) => {
    expect(problemsOfQuery(`it(id: ${type} @canCan(loads: "Post")): ID`)).toEqual([
      'Query.it(id:): "loads" takes one key or a list of keys. Move it to a scalar argument or input field.',
    ]);
  });

  it.each([
    ['Posts', 'Did you mean "Post"?'],
    ['Invoice', 'Add an action.'],
  ])('is refused for %s, which nothing would check', (subject, fix) => {
    const options = { loaders: { [subject]: () => [] } };
    expect(problemsOfQuery(`it(id: ID @canCan(loads: "${subject}")): ID`, '', options)).toEqual([
      `Query.it(id:): No type is a "${subject}", so nothing would be checked. ${fix}`,
    ]);
    expect(
      problemsOfQuery(`it(id: ID @canCan(action: "pay", loads: "${subject}")): ID`, '', options),
    ).toEqual([]);
  });

  it('is accepted for the subject of a type with another name', () => {
    const sdl = 'type Bill @canCan(action: "read", subject: "Invoice") { id: ID }';
    const options = { loaders: { Invoice: () => [] } };
    expect(problemsOfQuery('it(id: ID @canCan(loads: "Invoice")): ID', sdl, options)).toEqual([]);
  });

  it.each([
    [{}, ''],
    [{ loaders: { post: () => [] } }, ' Did you mean "post"?'],
  ])('needs a loader', (options, hint) => {
    const field = 'it(id: ID @canCan(loads: "Post"), a: Ref): ID, other(b: Ref): ID';
    const message = `Nothing loads "Post". Add it to the loaders or the sources option.${hint}`;
    expect(problemsOfQuery(field, 'input Ref { id: ID @canCan(loads: "Post") }', options)).toEqual([
      `Query.it(id:): ${message}`,
      `Ref.id: ${message}`,
    ]);
  });

  it.each([
    ['loads', '@canCan(loads: "Post") @canCan(loads: "Tag")', 'Post, Tag'],
    ['by', '@canCan(loads: "Post", by: "a") @canCan(loads: "Post", by: "b")', 'a, b'],
    ['as', '@canCan(loads: "Post", as: "a") @canCan(loads: "Post", as: "b")', 'a, b'],
  ])('refuses directives that disagree on %s', (name, directives, values) => {
    expect(problemsOfQuery(`it(id: ID ${directives}): ID`)).toEqual([
      `Query.it(id:): Its directives disagree on "${name}": ${values}. Keep one.`,
    ]);
  });

  it('accepts directives that agree, or leave a name out', () => {
    const directives = '@canCan(loads: "Post", as: "a") @canCan(action: "edit", loads: "Post")';
    expect(problemsOfQuery(`it(id: ID ${directives}): ID`)).toEqual([]);
  });
});

describe("a record's name", () => {
  const taken = (coordinate, name) => [
    `${coordinate}: The name "${name}" for its record is taken. Choose another with "as".`,
  ];

  it.each([
    ['postId: ID @canCan(loads: "Post"), post: ID', 'postId', 'post'],
    ['ids: [ID] @canCan(loads: "Post"), posts: ID', 'ids', 'posts'],
    ['id: ID @canCan(loads: "Post", as: "id")', 'id', 'id'],
    ['id: ID @canCan(loads: "Post", as: "__proto__")', 'id', '__proto__'],
    ['id: ID @canCan(loads: "Post"), postId: ID @canCan(loads: "Post")', 'postId', 'post'],
    ['input: Draft @canCan(action: "create", builds: "Post"), newPost: ID', 'input', 'newPost'],
  ])('may not be taken: %s', (args, argument, name) => {
    expect(problemsOfQuery(`it(${args}): ID`)).toEqual(taken(`Query.it(${argument}:)`, name));
  });

  it('may not be that of another input field', () => {
    const sdl = 'input Ref { postId: ID @canCan(loads: "Post"), post: ID }';
    expect(problemsOfQuery('it(ref: Ref): ID', sdl)).toEqual(taken('Ref.postId', 'post'));
  });

  it('is freed by "as"', () => {
    expect(
      problemsOfQuery('it(postId: ID @canCan(loads: "Post", as: "it"), post: ID): ID'),
    ).toEqual([]);
  });
});

describe('builds', () => {
  it.each(['[[Draft]]', 'String'])('is refused on an argument of type %s', (type) => {
    expect(
      problemsOfQuery(`it(input: ${type} @canCan(action: "create", builds: "Post")): ID`),
    ).toEqual([
      'Query.it(input:): "builds" takes one input object or a list of them. To build from arguments, move it to the field.',
    ]);
  });

  const input = `input: Draft! @canCan(action: "update", builds: "Post") @canCan(action: "move", builds: "Post")`;
  const options = { loaders: { ...loaders, Tag: () => [] } };

  it.each([
    '',
    'id: ID @canCan(action: "use", loads: "Tag")',
    'aId: ID @canCan(loads: "Post"), bId: ID @canCan(loads: "Post")',
  ])('needs exactly one loaded record to change, not (%s)', (keys) => {
    expect(problemsOfQuery(`it(${keys} ${input}): ID`, '', options)).toEqual([
      'Query.it(input:): To update and move a Post, the field must load exactly one. Put loads: "Post" on a single key.',
    ]);
  });

  it('accepts one loaded record of the subject beside others', () => {
    const keys = 'tagId: ID @canCan(action: "use", loads: "Tag"), id: ID @canCan(loads: "Post")';
    expect(problemsOfQuery(`it(${keys} ${input}): ID`, '', options)).toEqual([]);
  });

  it('refuses directives that disagree on the subject', () => {
    const directives = ['Post', 'Tag'].map(
      (each) => `@canCan(action: "create", builds: "${each}")`,
    );
    expect(problemsOfQuery(`it(input: Draft ${directives.join(' ')}): ID`)).toEqual([
      'Query.it(input:): Its directives disagree on "builds": Post, Tag. Keep one.',
    ]);
  });
});

describe('a guarded argument beside several loads', () => {
  const keys = 'aId: ID @canCan(loads: "Post"), bId: ID @canCan(loads: "Post")';
  const withSubject = '@canCan(action: "force", subject: "Post")';
  const unclear = 'Query.it loads several records, so it is unclear which to check. Add a subject.';

  it('needs a subject on each directive', () => {
    expect(problemsOfQuery(`it(${keys}, force: ID ${withSubject}): ID`)).toEqual([]);
    expect(
      problemsOfQuery(`it(${keys}, force: ID ${withSubject} @canCan(action: "x")): ID`),
    ).toEqual([`Query.it(force:): ${unclear}`]);
  });

  it('counts an input type once for each argument that has it', () => {
    const sdl = 'input Ref { id: ID @canCan(loads: "Post"), force: ID @canCan(action: "force") }';
    expect(problemsOfQuery('it(a: Ref): ID', sdl)).toEqual([]);
    expect(problemsOfQuery('it(a: Ref, b: Ref): ID', sdl)).toEqual([`Ref.force: ${unclear}`]);
  });
});

describe('a record whose subject is not the name that loads or builds it', () => {
  const sdl = `type Story @canCan(action: "read", subject: "Article") { id: ID } union Hit = Post | Story`;
  const options = { loaders: { Story: () => [], Hit: () => [] } };

  it.each([
    ['Story', 'Story records are checked as "Article".'],
    ['Hit', 'Hit records are checked as "Post" or "Article".'],
  ])('is refused where %s leaves the subject in doubt', (name, doubt) => {
    const problemsOfArguments = (args) => problemsOfQuery(`it(${args}): ID`, sdl, options);
    const key = `id: ID @canCan(loads: "${name}")`;
    expect(
      problemsOfArguments(`input: Draft @canCan(action: "create", builds: "${name}")`),
    ).toEqual([`Query.it(input:): ${doubt} Name the subject in "builds".`]);
    expect(problemsOfArguments(`${key}, force: ID @canCan(action: "force")`)).toEqual([
      `Query.it(force:): ${doubt} Add a subject.`,
    ]);
    expect(
      problemsOfArguments(`${key}, force: ID @canCan(action: "force", subject: "Article")`),
    ).toEqual([]);
  });
});

describe('guarded input that no check could reach', () => {
  const ORDER = 'enum Order { NEW, SALARY @canCan(action: "audit", subject: "Post") }';

  it('refuses an enum that is only an output', () => {
    expect(problemsOfQuery('it(id: ID): Order', ORDER)).toEqual([
      'Order: Enum values are checked as input, and this enum is never an input. Guard the field that returns it.',
    ]);
  });

  it.each([
    ['it(order: [Order!]): Order', ''],
    ['it(sort: Sort): Order', 'input Sort { order: Order }'],
  ])('accepts an enum that is also an input: %s', (field, sdl) => {
    expect(problemsOfQuery(field, `${ORDER} ${sdl}`)).toEqual([]);
  });

  it.each([null, NaN])('refuses a guarded enum value that stands for %s', (SALARY) => {
    const sdl = `${ORDER} type Query { it(order: Order): ID }`;
    expect(problemsOf(() => guarded(sdl, { Order: { NEW: 1, SALARY } }))).toEqual([
      `Order.SALARY: It stands for ${SALARY}, so its use cannot be recognised. Give it another internal value.`,
    ]);
  });

  const problemsOfDirective = (locations) =>
    problemsOfQuery(
      'it(sort: Sort): ID',
      `${ORDER} input Sort { order: Order } directive @sorted(by: [Sort], draft: Draft) on ${locations}`,
    );

  it.each([
    'QUERY',
    'MUTATION',
    'SUBSCRIPTION',
    'FIELD',
    'FRAGMENT_DEFINITION',
    'FRAGMENT_SPREAD',
    'INLINE_FRAGMENT',
    'VARIABLE_DEFINITION',
    'OBJECT | FIELD',
  ])("refuses it in the argument of a client's directive on %s", (locations) => {
    expect(problemsOfDirective(locations)).toEqual([
      "@sorted(by:): Its type is guarded, but a directive's argument cannot be checked. Give it a type of its own.",
    ]);
  });

  it("accepts it in the argument of the schema's own directive", () => {
    expect(problemsOfDirective('FIELD_DEFINITION | INPUT_FIELD_DEFINITION')).toEqual([]);
  });
});
