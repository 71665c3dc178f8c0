import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Module, UseGuards } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import {
  Args,
  Directive,
  Field,
  Int,
  Mutation,
  ObjectType,
  Query,
  ResolveReference,
  Resolver,
} from '@nestjs/graphql';
import { CanCan, CanCanModule, Loaded } from 'graphql-cancan/nestjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { byHeader, bySignIn, DRIVERS, graphQLModule, posts, SignIn, start } from './app.js';
import { forbidden } from './client.js';

const published = [{ id: 1 }];
const both = [{ id: 1 }, { id: 2 }];

function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'nestjs-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}
const typePaths = (files) => [join(folderWith(files), '*.graphql')];

describe.each(DRIVERS)('%s', (driver) => {
  const signedIn = { driver, canCan: { ability: bySignIn } };

  it.each(['typeDefs', 'typePaths'])(
    'guards a schema from %s, by SDL and by decorators',
    async (option) => {
      const sdl = `
      type Row @canCan(action: "read", subject: "Post") { id: Int! }
      type Query { rows: [Row!]!  stats: Int! }
      type Mutation { remove(id: Int!): String! }`;
      @Resolver('Row')
      @UseGuards(SignIn)
      class Rows {
        @Query('rows') all() {
          return posts;
        }
        @Query() @CanCan({ action: 'admin' }) stats() {
          return 5;
        }
        @Mutation() remove(
          @Args('id') @CanCan({ action: 'destroy', loads: 'Post' }) id,
          @Loaded('post') post,
        ) {
          return post.title;
        }
      }
      const files = { 'a.graphql': `\uFEFF${sdl.replaceAll('\n', '\r\n')}` };
      const { ask } = await start([Rows], {
        ...signedIn,
        [option]: option === 'typeDefs' ? sdl : typePaths(files),
      });
      expect(await ask('{ rows { id } }')).toEqual({ data: { rows: published } });
      expect(await ask('{ rows { id } stats }', 1)).toEqual({ data: { rows: both, stats: 5 } });
      expect(await ask('{ stats }', 7)).toEqual(forbidden('stats'));
      expect(await ask('mutation { remove(id: 1) }', 7)).toEqual({ data: { remove: 'Published' } });
      expect(await ask('mutation { remove(id: 1) }', 8)).toEqual(forbidden('remove'));
    },
  );

  it.each(['code', 'schema'])('guards the entities of a subgraph, %s first', async (first) => {
    @ObjectType()
    @Directive('@key(fields: "id")')
    @CanCan({ action: 'read' })
    class Post {
      @Field(() => Int) id: number;
      @Field(() => Int, { nullable: true }) @CanCan({ action: 'audit' }) revenue: number;
    }
    const typeDefs = `
      type Story @key(fields: "id") @canCan(action: "read", subject: "Post") { id: Int!  revenue: Int @canCan(action: "audit") }
      type Query { posts: [Story!]! }`;
    const __typename = first === 'code' ? 'Post' : 'Story';
    @(first === 'code' ? Resolver(() => Post) : Resolver('Story'))
    class Posts {
      @Query(() => [Post]) posts() {
        return posts;
      }
      @ResolveReference() find(reference) {
        return { ...posts[reference.id - 1] };
      }
    }
    const { ask } = await start([Posts, { provide: APP_GUARD, useClass: SignIn }], {
      ...signedIn,
      federated: true,
      ...(driver === 'Mercurius' && { context: (req) => ({ req }) }),
      fieldResolverEnhancers: ['guards'],
      ...(first === 'schema' && { typeDefs }),
    });
    const query = `query ($all: [_Any!]!) { _entities(representations: $all) { ... on ${__typename} { id revenue } } }`;
    const variables = {
      all: [
        { __typename, id: 1 },
        { __typename, id: 2, published: true },
      ],
    };
    expect(await ask(query, 8, { variables })).toEqual({
      data: { _entities: [{ id: 1, revenue: null }, null] },
    });
    expect(await ask(query, 7, { variables })).toEqual({
      data: {
        _entities: [
          { id: 1, revenue: 10 },
          { id: 2, revenue: 20 },
        ],
      },
    });
    expect(await ask('{ posts { id } }')).toEqual({ data: { posts: published } });
    expect(await ask('{ posts { id } }', 7)).toEqual({ data: { posts: both } });
  });
});

describe('several files', () => {
  @Resolver()
  class Revenue {
    @Query() revenue() {
      return 5;
    }
  }

  it("keeps each file's check on one field", async () => {
    const { ask } = await start([Revenue], {
      typePaths: typePaths({
        'a.graphql': 'type Query { revenue: Int! @canCan(action: "admin") }',
        'b.graphql':
          'type Query { revenue: Int! @canCan(action: "read", subject: "Post", manual: true) }',
      }),
    });
    expect(await ask('{ revenue }', 7)).toEqual(forbidden('revenue'));
    expect(await ask('{ revenue }', 1)).toEqual({ data: { revenue: 5 } });
  });

  it('refuses to start if the merge drops a check', async () => {
    const files = {
      'a.graphql': 'type Query { revenue(all: Boolean @canCan(action: "admin")): Int! }',
      'b.graphql': 'type Query { revenue(all: Boolean): Int! }',
    };
    await expect(start([Revenue], { typePaths: typePaths(files) })).rejects.toThrow(
      'Query.revenue(all:): Merging the files of typePaths dropped its check.',
    );
  });
});

it('guards each of several schemas by its own classes', async () => {
  function feature(name, ...checks) {
    @ObjectType('Item', { registerIn: () => Feature })
    class Item {
      @Field(() => Int) id: number;
    }
    for (const check of checks) CanCan(check)(Item);
    @Resolver()
    class Items {
      @Query(() => [Item], { name }) items() {
        return posts;
      }
    }
    @Module({ providers: [Items] })
    class Feature {}
    return { path: `/${name}`, include: [Feature] };
  }
  const [first, ...others] = [
    feature('read', { action: 'read', subject: 'Post' }),
    feature('admin', { action: 'admin' }),
    feature('open'),
  ];
  const imports = [
    ...others.map(graphQLModule),
    ...[first, ...others].flatMap(({ include }) => include),
  ];
  const { ask } = await start([], { ...first, imports });
  const list = async (name, user?) =>
    (await ask(`{ ${name} { id } }`, user, { path: `/${name}` })).data[name];
  expect([await list('read'), await list('admin'), await list('open')]).toEqual([
    published,
    [],
    both,
  ]);
  expect(await list('admin', 1)).toEqual(both);
});

it('takes its options from providers, and leaves the schema file to transformSchema', async () => {
  @Module({ providers: [{ provide: 'rules', useValue: byHeader }], exports: ['rules'] })
  class Rules {}
  @Resolver()
  class Stats {
    @Query(() => Int) @CanCan({ action: 'admin' }) stats() {
      return 5;
    }
  }
  const autoSchemaFile = join(folderWith(), 'schema.graphql');
  const { ask } = await start([Stats], {
    canCan: null,
    imports: [
      CanCanModule.forRootAsync({
        imports: [Rules],
        inject: ['rules'],
        useFactory: async (ability) => ({ ability }),
      }),
    ],
    autoSchemaFile,
    transformAutoSchemaFile: true,
    transformSchema: (schema) =>
      Object.assign(schema.getQueryType(), { description: 'Changed' }) && schema,
  });
  expect(readFileSync(autoSchemaFile, 'utf8')).toContain('"""Changed"""');
  expect(await ask('{ stats }')).toEqual(forbidden('stats'));
  expect(await ask('{ stats }', 1)).toEqual({ data: { stats: 5 } });
});
