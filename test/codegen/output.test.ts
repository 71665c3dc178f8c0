import { canCanTypeDefs } from 'graphql-cancan';
import { plugin } from 'graphql-cancan/codegen';
import {
  buildSchema,
  GraphQLEnumType,
  GraphQLInt,
  GraphQLObjectType,
  GraphQLSchema,
} from 'graphql';
import { expect, test } from 'vitest';
import { generate } from './generate.js';

const POSTS = `type Post @canCan(action: "read") { id: ID! } type Query { post: Post }`;

test('writes the actions, subjects and attributes of every kind of directive', async () => {
  const sdl = `
    type Post @canCan(action: "read") @canCan(action: "browse") {
      id: ID! @canCan(action: null)
      revenue: Int @canCan(action: "audit", attribute: "money")
      canPin: Boolean @canCanHint(action: "pin")
    }
    input PostInput { title: String }
    type Query { posts(drafts: Boolean @canCan(action: "preview", subject: "Draft")): [Post] }
    type Mutation {
      write(input: PostInput! @canCan(action: "create", builds: "Post")): Post
      erase(id: ID! @canCan(action: "destroy", loads: "Post")): Boolean
      promote(id: ID!, level: Int): Boolean @canCan(action: "run")
    }`;

  expect(await generate(sdl, { mappers: { Post: './records.js#Post' } })).toBe(
    `/** The names that rules may use, as in \`defineAbility<CanCanVocabulary>(…)\`. */
export interface CanCanVocabulary {
  actions: "audit" | "browse" | "create" | "destroy" | "pin" | "preview" | "read" | "run";
  subjects: {
    Draft: {
      record: object;
      attributes: "drafts";
    };
    "Mutation.promote": {
      record: {
        id: string;
        level: number | null;
      };
      attributes: never;
    };
    Post: {
      record: import("./records.js").Post;
      attributes: "canPin" | "money" | "title";
    };
  };
}
`,
  );
});

test.each([
  ['./records.js#Post', 'import("./records.js").Post'],
  ['./records.js#Post as PostRecord', 'import("./records.js").Post'],
  ['./post.js#default', 'import("./post.js").default'],
  ['./post.js#default as Row', 'import("./post.js").default'],
  ['@acme/db#Rows.Post', 'import("@acme/db").Rows.Post'],
  ['@acme/db#Rows#Post', 'import("@acme/db").Rows.Post'],
  ['./db.js#Row<"posts">', 'import("./db.js").Row<"posts">'],
  ['\\#db/records#Post', 'import("#db/records").Post'],
  ['{ id: number }', '{ id: number }'],
])('the mapper %s is the type %s', async (mapper, type) => {
  expect(await generate(POSTS, { mappers: { Post: mapper } })).toContain(`record: ${type};`);
});

test('a subject that other types stand for has their records, if all are known', async () => {
  const sdl = `
    type Card @canCan(action: "read", subject: "User") { name: String }
    type Profile @canCan(action: "read", subject: "User") { bio: String }
    type Query { card: Card, profile: Profile }`;
  const mappers = { Card: 'CardRow', Profile: 'ProfileRow' };

  expect(await generate(sdl, { mappers })).toContain('record: CardRow | ProfileRow;');
  expect(await generate(sdl, { mappers: { Card: 'CardRow' } })).toContain('record: object;');
  expect(await generate(sdl, { mappers, canCan: { records: { User: 'UserRow' } } })).toContain(
    'record: UserRow;',
  );
});

test('defaultAction and directiveName mean what they do to applyCanCan', async () => {
  const sdl = `
    directive @auth(action: String) on FIELD_DEFINITION
    type Post { id: ID! @auth(action: "audit") }
    type Query { post: Post }`;
  const canCan = { defaultAction: 'view', directiveName: 'auth' };
  expect(await generate(sdl, { canCan })).toContain('actions: "audit" | "view";');
});

test('an enum is not typed by its names where resolvers get other values', async () => {
  const sdl = `enum Level { LOW HIGH } type Query { a(level: Level!): Int @canCan(action: "run") }`;
  expect(await generate(sdl)).toContain('level: "HIGH" | "LOW";');
  expect(await generate(sdl, { enumValues: { Other: {} } })).toContain('level: "HIGH" | "LOW";');
  expect(await generate(sdl, { enumValues: { Level: { LOW: 1 } } })).toContain('level: unknown;');
  expect(await generate(sdl, { enumValues: './enums.js' })).toContain('level: unknown;');
});

test('reads a code-first schema, with the values that its enums give to resolvers', () => {
  const argument = (name, value) => ({
    type: new GraphQLEnumType({ name, values: { LOW: { value } } }),
  });
  const field = {
    type: GraphQLInt,
    args: { word: argument('Word', 'low'), rank: argument('Rank', 1) },
    extensions: { directives: { canCan: { action: 'run' } } },
  };
  const query = new GraphQLObjectType({ name: 'Query', fields: { field } });
  const output = plugin(new GraphQLSchema({ query }), []);

  expect(output).toContain('word: "low" | null;');
  expect(output).toContain('rank: unknown | null;');
});

test('the order of the schema changes nothing', () => {
  const parts = [
    'type Post @canCan(action: "read") { id: ID, title: String }',
    'type Query { post: Post, tag: Tag }',
    'type Tag @canCan(action: "browse") { name: String }',
  ];
  const outputOf = (sdl) => plugin(buildSchema([canCanTypeDefs, ...sdl].join('\n')), []);
  expect(outputOf(parts.toReversed())).toBe(outputOf(parts));
});

test('a repeated directive is kept whole, wherever the definitions are listed', async () => {
  const sdl = `type Query { a: Int @canCan(action: "one") @canCan(action: "two") }`;
  expect(await generate(sdl)).toContain('actions: "one" | "two";');
  expect(await generate(sdl, {}, [sdl, canCanTypeDefs])).toContain('actions: "one" | "two";');
  expect(await generate(sdl, {}, [sdl])).toContain('actions: "one" | "two";');
});

test.each([
  [`type Query { a: Int @canCan(acton: "read") }`, {}, /Query\.a: .*Did you mean "action"/],
  [`type Query { a: Int }`, {}, /Nothing is guarded.*introspection drops directives/],
  [POSTS, { canCan: { action: ['export'] } }, /canCan.*action/],
  [POSTS, { canCan: { actions: [1] } }, /canCan\.actions.* must be .*string/],
  [POSTS, { canCan: { records: ['Post'] } }, /canCan\.records must be a plain object/],
  [POSTS, { canCan: { attributes: { Post: [''] } } }, /canCan\.attributes\.Post/],
])('refuses %s with %j', async (sdl, config, message) => {
  await expect(generate(sdl, config)).rejects.toThrow(message);
});

test('writes what every form of write asks about', () => {
  const sdl = `${POSTS}
    input Note { body: String }
    input Save {
      slug: ID @canCan(action: "read", loads: "Draft", by: "slug")
      owner: ID @canCan(attribute: "authorId")
      notify: Boolean @canCan(attribute: null)
      notes: [Note!] @canCan(action: "create", builds: "Note")
    }
    type Mutation {
      save(inputs: [Save!]! @canCan(action: "revise", builds: "Draft", orCreate: true)): ID
      rename(name: String): ID @canCan(action: "own", loads: "User") @canCan(action: "rename", builds: "User")
    }`;
  const written = plugin(buildSchema(canCanTypeDefs + sdl), []).replace(/\s+/g, ' ');

  expect(written).toContain('actions: "create" | "own" | "read" | "rename" | "revise";');
  expect(written).toContain(
    'Draft: { record: object; attributes: "authorId" | "notes" | "slug"; }',
  );
  expect(written).toContain('Note: { record: object; attributes: "body"; }');
  expect(written).toContain('User: { record: object; attributes: "name"; }');
});
