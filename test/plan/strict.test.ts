import { describe, expect, it } from 'vitest';
import { POST, problemsIn } from './support.js';

const loaders = { Post: () => [], Tag: () => [] };

function expectListed(sdl, coordinates, options = {}) {
  expect(problemsIn(`${POST} ${sdl}`, { strict: true, loaders, ...options })).toEqual(
    coordinates.map(
      (each) =>
        `${each}: It is neither guarded nor public. Add a directive with an action, or with action: null.`,
    ),
  );
}

describe('strict', () => {
  const sdl = `type Tag { id: ID, author: User } type User { id: ID } type Orphan { id: ID }
    type Query { now: Int, tags: [Tag], post: Post }
    type Mutation { publish: Post }
    type Subscription { published: Post }`;

  it('lists each root field and returned type that is neither guarded nor public', () => {
    expectListed(sdl, [
      'Query.now',
      'Query.tags',
      'Mutation.publish',
      'Subscription.published',
      'Tag',
      'User',
    ]);
  });

  it('is off by default', () => {
    expectListed(sdl, [], { strict: undefined });
    expectListed(sdl, [], { strict: false });
  });

  it('counts what defaultAction guards', () => {
    expectListed(sdl, ['Query.now', 'Mutation.publish', 'Subscription.published'], {
      defaultAction: 'read',
    });
  });

  it('accepts what is marked public', () => {
    expectListed(
      'type Tag @canCan(action: null) { id: ID } type Query { tag: Tag @canCan(action: null) }',
      [],
    );
  });

  it('does not pass a public mark on to fields or implementers', () => {
    expectListed(
      `interface Named @canCan(action: null) { name: String }
       type Tag implements Named { name: String }
       type Badge @canCan(action: null) { id: ID }
       type Query @canCan(action: null) { named: Named, badge: Badge }`,
      ['Query.named', 'Query.badge', 'Tag'],
    );
  });

  it("counts a root type's action for each field, and an interface's for each implementer", () => {
    expectListed(
      `interface Named @canCan(action: "read") { name: String }
       type Tag implements Named { name: String }
       type Query { named: Named }
       type Mutation @canCan(action: "call") { a: ID, b: ID }
       type Subscription { published: Post @canCan(action: "watch") }`,
      [],
    );
  });

  it('lists a type whose fields are guarded but not its objects', () => {
    expectListed(
      'type Tag { id: ID @canCan(action: "read") } type Query { tag: Tag @canCan(action: "call") }',
      ['Tag'],
    );
  });

  it('lists a type that only a subscription or a payload returns', () => {
    expectListed(
      `type Event { id: ID } type Receipt { id: ID } type Payload { receipt: Receipt }
       type Query { post: Post }
       type Mutation { pay: Payload @canCan(action: "call") }
       type Subscription { events: Event @canCan(action: "call") }`,
      ['Event', 'Receipt'],
    );
  });

  it('needs every member of an abstract type guarded', () => {
    const types = 'type Tag @canCan(action: null) { id: ID } type Query { hit: Hit }';
    expectListed(`${types} union Hit = Post | Tag`, ['Query.hit']);
    expectListed(`${types} union Hit @canCan(action: "find") = Post | Tag`, []);
    expectListed(`${types} interface Hit { id: ID }`, ['Query.hit']);
  });

  it('asks nothing of connections, edges, page info, payloads and federation', () => {
    expectListed(
      `type Info { more: Boolean } type Link { node: Post } type Page { edges: [Link], pageInfo: Info }
       type Payload { post: Post } type _Service { sdl: String }
       type Query { posts: Page, _service: _Service, _entities: [ID] }
       type Mutation { publish: Payload @canCan(action: "call") }`,
      [],
    );
  });

  it('asks nothing of a connection of scalars, but does of its root field', () => {
    expectListed('type Link { node: ID } type Page { edges: [Link] } type Query { ids: Page }', [
      'Query.ids',
    ]);
  });

  it("does not take a look-alike for federation's field", () => {
    expectListed('type Query { my_service: ID } type Mutation { _service: ID }', [
      'Query.my_service',
      'Mutation._service',
    ]);
  });

  it('accepts a hint', () => {
    expectListed(
      'type Query { canPost: Boolean @canCanHint(action: "create", subject: "Post") }',
      [],
    );
  });
});

describe('strict, for a root field whose only guards are on its arguments', () => {
  const GUARD = '@canCan(action: "use")';
  const EDIT = '@canCan(action: "edit", loads: "Post")';
  const BUILD = '@canCan(action: "create", builds: "Post")';
  const INPUTS = `input Draft { title: String }
    input Required { optional: ID ${GUARD}, required: ID! ${GUARD} }
    input Optional { optional: ID ${GUARD} }
    input Outer { inner: Required! }
    input Keyed { id: ID! ${EDIT} }
    enum Order { NEW, OLD ${GUARD} }
    type Tag @canCan(action: null) { id: ID }
    type Orphan { sorted(order: Order): ID }`;

  it.each([
    [`id: ID! ${GUARD}`, true],
    [`id: ID ${GUARD}`, false],
    [`id: ID! = 1 ${GUARD}`, false],
    [`a: ID ${GUARD}, b: ID! ${GUARD}`, true],
    [`id: ID! ${EDIT}`, true],
    [`id: ID! = 1 ${EDIT}`, true],
    [`id: ID ${EDIT}`, false],
    [`id: ID = 1 ${EDIT}`, false],
    [`ids: [ID!]! ${EDIT}`, false],
    ['id: ID! @canCan(loads: "Post")', false],
    [`input: Draft! ${BUILD}`, true],
    [`input: Draft ${BUILD}`, false],
    [`input: Draft ${BUILD}, other: Optional!`, false],
    ['input: Required!', true],
    ['input: Outer!', true],
    ['input: Keyed!', true],
    ['input: Required', false],
    ['input: Optional!', false],
    ['input: [Required!]!', false],
    ['order: Order!', false],
  ])('a mutation with (%s) is guarded: %s', (args, isGuarded) => {
    expectListed(
      `${INPUTS} type Query { post: Post } type Mutation { it(${args}): ID }`,
      isGuarded ? [] : ['Mutation.it'],
    );
  });

  it('a query is guarded by the type that it loads, if that has a check', () => {
    expectListed(
      `${INPUTS} type Query {
        title(id: ID! @canCan(loads: "Post")): String
        label(id: ID! @canCan(loads: "Tag")): String
      }`,
      ['Query.label'],
    );
  });
});
