import { MapperKind, mapSchema } from '@graphql-tools/utils';
import { ApolloDriver } from '@nestjs/apollo';
import { Controller, Get, Inject, Injectable, Module, Scope } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import {
  Args,
  ArgsType,
  Context,
  Directive,
  Extensions,
  Field,
  GraphQLModule,
  GraphQLSchemaHost,
  Int,
  ObjectType,
  PickType,
  Query,
  ResolveReference,
  Resolver,
  TypeMetadataStorage,
} from '@nestjs/graphql';
import { Built, CanCan, CanCanModule, Loaded } from 'graphql-cancan/nestjs';
import { expect, it, onTestFinished } from 'vitest';
import { posts, start } from './app.js';
import { forbidden } from './client.js';
import { Post } from './post.js';

const check = CanCan({ action: 'admin' });

/** A check on a class that is no type and no resolver stops every application in the process. */
const forget = (...classes) =>
  onTestFinished(() => {
    for (const each of classes)
      TypeMetadataStorage.metadataByTargetCollection.storageMap.delete(each);
  });

@Resolver()
class Posts {
  @Query(() => [Post]) posts() {
    return posts;
  }
  @Query(() => Int) @check stats() {
    return 5;
  }
}

it('names each check that reaches no schema', async () => {
  @Injectable()
  @check
  class Service {}
  @Controller()
  class Routes {
    @Get() @check list() {}
  }
  @ObjectType()
  class Report {
    @Field(() => Int) id: number;
    @check total: number;
  }
  @Resolver()
  class Reports {
    @Query(() => Report) report(@check @Context() context) {
      return context;
    }
    @check helper() {}
  }
  @check
  class ReportEntity {}
  forget(Service, Routes, ReportEntity);
  const { message } = await start([Posts, Service, Reports], { controllers: [Routes] }).catch(
    (error) => error,
  );
  expect(
    message.match(/(?<=^- ).*?(?=: Its check reaches no schema\. Move it to)/gm).sort(),
  ).toEqual([
    'Report.total',
    'ReportEntity',
    'Reports.helper',
    'Reports.report, parameter 1',
    'Routes.list',
    'Service',
  ]);
});

it('refuses a check on a class that a schema-first application only resembles', async () => {
  @check
  class Invoice {}
  class Filter {
    @check year: number;
  }
  @Resolver()
  class Invoices {
    @Query() @check invoice(@Args('year') filter: Filter) {
      return filter && new Invoice();
    }
  }
  forget(Invoice, Filter);
  const typeDefs = 'type Invoice { id: ID } type Query { invoice(year: Int): Invoice }';
  await expect(start([Invoices], { typeDefs })).rejects.toThrow(
    /Filter.year: Its check reaches no schema.*\n- Invoice: Its check reaches no schema/,
  );
});

it.each([
  [Directive('@cancan(action: "admin")'), '@cancan would be ignored. Write @canCan.'],
  [Extensions({ canCan: { action: 'admin' } }), 'Move extensions.canCan to'],
])('refuses a miswritten check on a @Resolver class (%#)', async (miswritten, fix) => {
  @Resolver()
  @miswritten
  class Admin {
    @Query(() => Int) users() {
      return 5;
    }
  }
  await expect(start([Posts, Admin])).rejects.toThrow(`Admin: ${fix}`);
});

it('lets a class repeat what the SDL says', async () => {
  @check
  class Receipt {}
  @Resolver()
  class Receipts {
    @Query() receipt() {
      return new Receipt();
    }
  }
  forget(Receipt);
  const typeDefs =
    'type Receipt @canCan(action: "admin") { id: ID } type Query { receipt: Receipt! }';
  const { ask } = await start([Receipts], { typeDefs });
  expect(await ask('{ receipt { id } }')).toEqual(forbidden('receipt'));
  expect(await ask('{ receipt { id } }', 1)).toEqual({ data: { receipt: { id: null } } });
});

it('refuses a static member and a constructor parameter at once', () => {
  class Service {}
  expect(() => check(Service, 'find')).toThrow('Service.find: @CanCan guards nothing here.');
  expect(() => check(Service, undefined, 0)).toThrow(
    'Service.constructor: @CanCan guards nothing here.',
  );
});

it("reports the decorator's mistakes as the directive's", async () => {
  @Resolver()
  class Typo {
    @Query(() => Int) @CanCan({ acton: 'admin' }) typo() {
      return 1;
    }
  }
  await expect(start([Typo])).rejects.toThrow(
    'Query.typo: There is no argument "acton". Did you mean "action"?',
  );
});

it('refuses a parameter that names no record', async () => {
  @Resolver()
  class Wrong {
    @Query(() => Post) find(
      @Args('id') @CanCan({ loads: 'Post' }) id: number,
      @Loaded('psot') a,
      @Built('post') b,
    ) {
      return a ?? b;
    }
  }
  const { message } = await start([Wrong]).catch((error) => error);
  expect(message).toContain(
    'Wrong.find: @Loaded("psot") names no record that the field loads. Name one of "post".',
  );
  expect(message).toContain(
    'Wrong.find: @Built("post") names no record that the field builds. Add builds',
  );
});

it('refuses a mapped type whose source it cannot find', async () => {
  @ObjectType()
  @check
  class Picky {
    @Field(() => Int) id: number;
    constructor(row) {
      this.id = row.id;
    }
  }
  @ObjectType()
  class Teaser extends PickType(Picky, ['id']) {}
  @Resolver()
  class Teasers {
    @Query(() => [Teaser]) teasers() {
      return posts;
    }
  }
  await expect(start([Posts, Teasers])).rejects.toThrow(
    'Teaser: The class that it is mapped from cannot be found',
  );
});

it("refuses a class's check that a reference resolver would escape", async () => {
  @Resolver('Entity')
  @check
  class Entities {
    @Query() entity() {}
    @ResolveReference() find() {}
  }
  const typeDefs = 'type Entity @key(fields: "id") { id: ID! } type Query { entity: Entity }';
  await expect(start([Entities], { typeDefs, federated: true })).rejects.toThrow(
    'Entities.find: A check on a reference resolver',
  );
});

it('refuses a transformSchema that drops a check, and not one that renames or removes a field', async () => {
  const changing = (change) => ({
    transformSchema: (schema) =>
      mapSchema(schema, {
        [MapperKind.QUERY_ROOT_FIELD]: (field, name) => (name === 'stats' ? change(field) : field),
      }),
  });
  const dropped = 'Query.stats: transformSchema dropped its check.';
  await expect(
    start(
      [Posts],
      changing((field) => ({ ...field, extensions: {} })),
    ),
  ).rejects.toThrow(dropped);
  await expect(
    start(
      [Posts],
      changing((field) => ['total', { ...field, extensions: {} }]),
    ),
  ).rejects.toThrow(dropped);
  const renamed = await start(
    [Posts],
    changing((field) => ['total', field]),
  );
  expect(await renamed.ask('{ total }')).toEqual(forbidden('total'));
  expect(await renamed.ask('{ total }', 1)).toEqual({ data: { total: 5 } });
  const removed = await start(
    [Posts],
    changing(() => null),
  );
  expect(await removed.ask('{ posts { id } }')).toEqual({ data: { posts: [{ id: 1 }] } });
});

it('refuses a resolver that is replaced after the guard', async () => {
  @Injectable()
  class Meddler {
    constructor(@Inject(GraphQLSchemaHost) readonly host) {}
    onModuleInit() {
      this.host.schema.getQueryType().getFields().stats.resolve = () => 5;
    }
  }
  const refusal = /changed after CanCanModule guarded it[^]*Query.stats: Its guard is missing/;
  await expect(start([Posts, Meddler])).rejects.toThrow(refusal);
  const replace = (field, name) => (name === 'stats' ? { ...field, resolve: () => 5 } : field);
  const schemaTransforms = [
    (schema) => mapSchema(schema, { [MapperKind.QUERY_ROOT_FIELD]: replace }),
  ];
  await expect(start([Posts], { driver: 'Mercurius', schemaTransforms })).rejects.toThrow(refusal);
});

it('guards a field that a Mercurius loader resolves, or does not start', async () => {
  const loaders = { Post: { revenue: async (queries) => queries.map(() => 99) } };
  const outcome = await start([Posts], { driver: 'Mercurius', loaders }).then(
    async ({ ask }) => [await ask('{ posts { revenue } }'), await ask('{ posts { revenue } }', 1)],
    ({ message }) => /Post.revenue: Its guard is missing/.exec(message)[0],
  );
  expect(outcome).toBeOneOf([
    [
      { data: { posts: [{ revenue: null }] } },
      { data: { posts: [{ revenue: 99 }, { revenue: 99 }] } },
    ],
    'Post.revenue: Its guard is missing',
  ]);
});

it('refuses a driver that does not call transformSchema', async () => {
  @Injectable()
  class Forgetful extends ApolloDriver {
    constructor(@Inject(ModulesContainer) modules) {
      super(modules);
    }
    generateSchema(options) {
      return super.generateSchema({ ...options, transformSchema: undefined });
    }
  }
  const imports = [
    GraphQLModule.forRoot({ driver: Forgetful, autoSchemaFile: true, path: '/other' }),
  ];
  await expect(start([Posts], { imports })).rejects.toThrow(
    'CanCanModule could not guard the schema of a GraphQLModule.',
  );
});

it.each([
  ['explorer.filterResolvers', (explorer) => (explorer.filterResolvers = undefined)],
  [
    'the step after guards',
    (explorer) => {
      const creator = explorer.externalContextCreator;
      explorer.externalContextCreator = {
        getParamValue() {},
        create: creator.create.bind(creator),
      };
    },
  ],
])('refuses a version of Nest without %s', async (hook, change) => {
  const alter = (modules) => ({
    onModuleInit() {
      const providers = [...modules.values()].flatMap((module) => [...module.providers.values()]);
      change(providers.find(({ name }) => name === 'ResolversExplorerService').instance);
    },
  });
  @Module({ providers: [{ provide: 'alter', inject: [ModulesContainer], useFactory: alter }] })
  class Alter {}
  const imports = [{ module: Alter, global: true }, CanCanModule.forRoot()];
  await expect(start([Posts], { canCan: null, imports })).rejects.toThrow(
    `cannot find its hook in this version of Nest (${hook})`,
  );
});

it('refuses a module that is missing, imported twice or request-scoped', async () => {
  @Module({
    providers: [{ provide: 'user', scope: Scope.REQUEST, useFactory: () => ({}) }],
    exports: ['user'],
  })
  class Users {}
  const scoped = CanCanModule.forRootAsync({
    imports: [Users],
    inject: ['user'],
    useFactory: () => ({}),
  });
  await expect(start([Posts], { canCan: null })).rejects.toThrow(
    'Posts has @CanCan, which nothing enforces.',
  );
  await expect(start([Posts], { imports: [CanCanModule.forRoot()] })).rejects.toThrow(
    'imported twice',
  );
  await expect(start([Posts], { canCan: null, imports: [scoped] })).rejects.toThrow(
    'cannot inject a request-scoped provider',
  );
});

it('refuses a missing module where only a model or its arguments have checks', async () => {
  @ArgsType()
  class Range {
    @Field(() => Int) @check from: number;
  }
  @Resolver()
  class Models {
    @Query(() => [Post]) posts() {}
  }
  @Resolver()
  class Ranges {
    @Query(() => Int) total(@Args() range: Range) {
      return range.from;
    }
  }
  @Resolver()
  class Plain {
    @Query(() => Int) plain() {
      return 1;
    }
  }
  const without = { canCan: null };
  await expect(start([Models], without)).rejects.toThrow('Post has @CanCan, which nothing');
  await expect(start([Ranges], without)).rejects.toThrow('Range has @CanCan, which nothing');
  const { ask } = await start([Plain], without);
  expect(await ask('{ plain }')).toEqual({ data: { plain: 1 } });
});

it('refuses an application with nothing to guard', async () => {
  @Resolver()
  class Open {
    @Query(() => Int) open() {
      return 1;
    }
  }
  await expect(start([Open])).rejects.toThrow('There is nothing to guard.');
});
