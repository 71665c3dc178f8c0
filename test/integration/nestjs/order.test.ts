import { AsyncLocalStorage } from 'node:async_hooks';
import { MapperKind, mapSchema } from '@graphql-tools/utils';
import { Catch, Inject, Injectable, Scope, UseFilters, UseGuards } from '@nestjs/common';
import { APP_GUARD, APP_INTERCEPTOR } from '@nestjs/core';
import {
  Args,
  GraphQLSchemaHost,
  Int,
  Mutation,
  Parent,
  Query,
  ResolveField,
  Resolver,
} from '@nestjs/graphql';
import { verifyCanCan, visibleSchema } from 'graphql-cancan';
import { CanCan, CurrentAbility, Loaded } from 'graphql-cancan/nestjs';
import { of } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { abilityFor, bySignIn, DRIVERS, loaders, posts, SignIn, start } from './app.js';
import { forbidden } from './client.js';
import { Post } from './post.js';

const published = [{ id: 1 }];
const both = [{ id: 1 }, { id: 2 }];

describe.each(DRIVERS)('%s', (driver) => {
  const signedIn = { driver, canCan: { ability: bySignIn } };
  const unauthenticated = driver === 'Apollo' ? 'UNAUTHENTICATED' : 'Unauthorized';

  it('runs guards once, the ability, checks, interceptors, pipes and the method', async () => {
    const steps = [];
    const step =
      (name, then) =>
      (...args) => (steps.push(name), then(...args));
    const guard = { canActivate: step('guard', (host) => new SignIn().canActivate(host)) };
    const interceptor = { intercept: step('interceptor', (_, next) => next.handle()) };
    const pipe = { transform: step('pipe', (value) => value) };
    @Resolver()
    class Posts {
      @Query(() => [Post]) posts() {
        return posts;
      }
      @Mutation(() => Int)
      remove(@Args('id', pipe) @CanCan({ action: 'destroy', loads: 'Post' }) id: number) {
        steps.push('method');
        return id;
      }
    }
    const { ask } = await start(
      [
        Posts,
        { provide: APP_GUARD, useValue: guard },
        { provide: APP_INTERCEPTOR, useValue: interceptor },
      ],
      {
        driver,
        canCan: {
          ability: step('ability', bySignIn),
          loaders: { Post: step('load', loaders.Post) },
        },
      },
    );
    const query = 'mutation { remove(id: 1) }';
    expect(await ask(query, 7)).toEqual({ data: { remove: 1 } });
    expect(steps.splice(0)).toEqual(['guard', 'ability', 'load', 'interceptor', 'pipe', 'method']);
    expect(await ask(query, 8)).toEqual(forbidden('remove'));
    expect(steps.splice(0)).toEqual(['guard', 'ability', 'load']);
    expect(await ask(query, 'bad')).toEqual({
      data: null,
      errors: [`${unauthenticated} at remove`],
    });
    expect(steps).toEqual(['guard']);
  });

  it('finds the ability for each root field and all below it', async () => {
    @Resolver(() => Post)
    class Posts {
      @Query(() => [Post]) open() {
        return posts;
      }
      @Query(() => [Post]) @UseGuards(SignIn) mine() {
        return posts;
      }
      @ResolveField(() => Boolean) editable(@Parent() post, @CurrentAbility() ability) {
        return ability.can('update', 'Post', post);
      }
    }
    const { ask } = await start([Posts], signedIn);
    expect(await ask('{ open { revenue editable } mine { revenue editable } }', 7)).toEqual({
      data: {
        open: [{ revenue: null, editable: false }],
        mine: [
          { revenue: 10, editable: true },
          { revenue: 20, editable: true },
        ],
      },
    });
  });

  it('gives the ability to a method with no check, and takes its AccessDenied for a denial', async () => {
    @Resolver()
    @UseGuards(SignIn)
    @UseFilters({ catch: () => new Error('Filtered') })
    class Posts {
      @Query(() => [Post]) posts() {
        return posts;
      }
      @Query(() => Int) touch(@CurrentAbility() ability) {
        ability.authorize('update', 'Post', posts[0]);
        return 1;
      }
    }
    const { ask } = await start([Posts], {
      driver,
      canCan: { ability: async (context) => bySignIn(context) },
    });
    expect(await ask('{ touch }', 7)).toEqual({ data: { touch: 1 } });
    expect(await ask('{ touch }', 8)).toEqual(forbidden('touch'));
  });

  it('gives guards and the method the same request-scoped providers', async () => {
    @Injectable({ scope: Scope.REQUEST })
    class Viewer {
      user;
    }
    @Injectable()
    class Remember {
      constructor(@Inject(Viewer) readonly viewer) {}
      async canActivate(host) {
        await new SignIn().canActivate(host);
        this.viewer.user = host.getArgByIndex(2).req.user;
        return true;
      }
    }
    @Resolver(() => Post)
    @UseGuards(Remember)
    class Posts {
      constructor(@Inject(Viewer) readonly viewer) {}
      @Query(() => Post) post(
        @Args('id') @CanCan({ loads: 'Post' }) id: number,
        @Loaded('post') post,
      ) {
        return post;
      }
      @ResolveField(() => Int, { nullable: true }) @CanCan({ action: 'update' }) editor() {
        return this.viewer.user.id;
      }
    }
    const { ask } = await start([Posts, Viewer], signedIn);
    const answers = await Promise.all(
      [7, 1, 8].map((user) => ask('{ post(id: 1) { editor } }', user)),
    );
    expect(answers).toEqual([7, 1, null].map((editor) => ({ data: { post: { editor } } })));
  });

  it('checks before an interceptor that answers early, and filters its answer', async () => {
    @Resolver()
    class Posts {
      @Query(() => [Post]) posts() {
        return [];
      }
      @Query(() => [Post]) @CanCan({ action: 'admin' }) secret() {
        return [];
      }
    }
    const cache = { provide: APP_INTERCEPTOR, useValue: { intercept: () => of(posts) } };
    const { ask } = await start([Posts, cache], { driver });
    expect(await ask('{ posts { id } }')).toEqual({ data: { posts: published } });
    expect(await ask('{ secret { id } }')).toEqual(forbidden('secret'));
    expect(await ask('{ secret { id } }', 1)).toEqual({ data: { secret: both } });
  });

  it('checks what an exception filter answers, and keeps denials from it', async () => {
    const caught = [];
    @Catch()
    class Fallback {
      catch(error) {
        caught.push(error.message);
        return error.message === 'Rename' ? new Error('Renamed') : posts;
      }
    }
    @Resolver()
    @UseGuards(SignIn)
    @UseFilters(Fallback)
    class Posts {
      @Query(() => [Post]) posts(@Args('fail') fail: string) {
        throw new Error(fail);
      }
      @Query(() => [Post]) @CanCan({ action: 'admin' }) secret() {
        return posts;
      }
    }
    const { ask } = await start([Posts], signedIn);
    expect(await ask('{ posts(fail: "Down") { id } }')).toEqual({ data: { posts: published } });
    expect(await ask('{ posts(fail: "Down") { id } }', 7)).toEqual({ data: { posts: both } });
    expect(await ask('{ posts(fail: "Rename") { id } }')).toEqual({
      data: null,
      errors: ['Renamed at posts'],
    });
    expect(await ask('{ secret { id } }', 'bad')).toEqual(forbidden('secret'));
    expect(await ask('{ secret { id } }', 7)).toEqual(forbidden('secret'));
    expect(caught).toEqual(['Down', 'Down', 'Rename', 'Unauthorized']);
  });

  it('checks before what transformSchema wraps or replaces, under sortSchema', async () => {
    const ran = [];
    @Resolver()
    @UseGuards(SignIn)
    @CanCan({ action: 'admin' })
    class Words {
      @Query(() => String) wrapped(
        @Args('z') @CanCan({ action: 'z' }) z: string,
        @Args('a') @CanCan({ action: 'a' }) a: string,
      ) {
        return z + a;
      }
      @Query(() => String) replaced() {
        return 'Own';
      }
    }
    const transformSchema = (schema) =>
      mapSchema(schema, {
        [MapperKind.QUERY_ROOT_FIELD]: (field, name) => ({
          ...field,
          resolve(parent, args, context, info) {
            ran.push(name);
            return name === 'replaced'
              ? 'Replaced'
              : field.resolve(parent, { ...args, a: '!' }, context, { ...info });
          },
        }),
      });
    const { ask } = await start([Words], { ...signedIn, transformSchema, sortSchema: true });
    expect(await ask('{ replaced }', 7)).toEqual(forbidden('replaced'));
    expect(await ask('{ wrapped(z: "Hi", a: "") }', 7)).toEqual(forbidden('wrapped'));
    expect(ran).toEqual([]);
    expect(await ask('{ wrapped(z: "Hi", a: "") replaced }', 1)).toEqual({
      data: { wrapped: 'Hi!', replaced: 'Replaced' },
    });
  });

  it("runs a method's guards when another field borrows its resolver", async () => {
    @Resolver()
    class Words {
      @Query(() => [Post]) posts() {
        return posts;
      }
      @Query(() => String) borrower() {
        return 'Own';
      }
      @Query(() => String) @UseGuards(SignIn) members() {
        return 'Secret';
      }
    }
    const transformSchema = (schema) => {
      const { borrower, members } = schema.getQueryType().getFields();
      borrower.resolve = members.resolve;
      return schema;
    };
    const { ask } = await start([Words], { ...signedIn, transformSchema });
    expect(await ask('{ borrower }', 7)).toEqual({ data: { borrower: 'Secret' } });
    expect(await ask('{ borrower }', 'bad')).toEqual({
      data: null,
      errors: [`${unauthenticated} at borrower`],
    });
  });

  it("keeps a guard's async context for the ability and the method", async () => {
    const storage = new AsyncLocalStorage();
    const enter = {
      canActivate: (host) => (
        storage.enterWith({ id: +host.getArgByIndex(2).req.headers.authorization }),
        true
      ),
    };
    @Resolver()
    class Posts {
      @Query(() => [Post]) @UseGuards(enter) mine() {
        return posts.filter(({ authorId }) => authorId === storage.getStore().id);
      }
    }
    const { ask } = await start([Posts], {
      driver,
      canCan: { ability: () => abilityFor(storage.getStore()) },
    });
    expect(await ask('{ mine { id } }', 7)).toEqual({ data: { mine: both } });
    expect(await ask('{ mine { id } }', 8)).toEqual({ data: { mine: [] } });
  });

  it('serves a schema that verifyCanCan and visibleSchema take', async () => {
    @Resolver()
    class Posts {
      @Query(() => [Post]) posts() {
        return posts;
      }
      @Query(() => Int) @CanCan({ action: 'admin' }) secret() {
        return 1;
      }
    }
    const { app } = await start([Posts], { driver });
    const { schema } = app.get(GraphQLSchemaHost);
    const queries = (user) =>
      Object.keys(visibleSchema(schema, abilityFor(user)).getQueryType().getFields());
    expect(() => verifyCanCan(schema)).not.toThrow();
    expect([queries(), queries({ id: 1 })]).toEqual([['posts'], ['posts', 'secret']]);
  });
});
