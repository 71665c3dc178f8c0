import { AsyncLocalStorage } from 'node:async_hooks';
import { Inject, Injectable, Scope, UseFilters, UseGuards } from '@nestjs/common';
import {
  Args,
  Context,
  Field,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
} from '@nestjs/graphql';
import { Built, CanCan, CurrentAbility } from 'graphql-cancan/nestjs';
import { scopable, typeormSource } from 'graphql-cancan/typeorm';
import { Column, DataSource, Entity, PrimaryColumn } from 'typeorm';
import { describe, expect, it, onTestFinished } from 'vitest';
import { bySignIn, DRIVERS, posts, SignIn, start } from './app.js';
import { forbidden } from './client.js';

@Entity()
@ObjectType()
@CanCan({ action: 'read' })
class Post {
  @PrimaryColumn() @Field(() => Int) id: number;
  @Column() @Field() title: string;
  @Column() published: boolean;
  @Column() authorId: number;
}
@InputType()
class Patch {
  @Field() title: string;
}

const storage = new AsyncLocalStorage();

@Injectable({ scope: Scope.REQUEST })
class Viewer {
  isKnown = false;
}
@Injectable()
class Remember {
  constructor(@Inject(Viewer) readonly viewer) {}
  canActivate() {
    return (this.viewer.isKnown = true);
  }
}

const fallback = { catch: () => ({ ...posts[0], title: 'Fallback' }) };

describe.each(DRIVERS)('%s', (driver) => {
  async function open() {
    const db = await new DataSource({
      type: 'sqljs',
      entities: [Post],
      synchronize: true,
    }).initialize();
    onTestFinished(() => db.destroy());
    await db.manager.insert(Post, structuredClone(posts));
    const seen = [];
    const counts = { abilities: 0, transactions: 0 };

    @Resolver()
    @UseGuards(SignIn, Remember)
    class Posts {
      constructor(@Inject(Viewer) readonly viewer) {}
      @Query(() => [Post]) posts() {
        return scopable(db.getRepository(Post), { order: { id: 'ASC' } });
      }

      @Mutation(() => Post)
      @UseFilters(fallback)
      async update(
        @Args('id') @CanCan({ loads: 'Post' }) id: number,
        @Args('patch') @CanCan({ action: 'update', builds: 'Post' }) patch: Patch,
        @Built('newPost') newPost: Post,
        @Context() { manager },
        @CurrentAbility() ability,
      ) {
        seen.push({
          isInner: manager !== db.manager && manager === storage.getStore(),
          isKnown: this.viewer.isKnown,
          canUpdate: ability.can('update', 'Post', newPost),
        });
        const saved = await manager.save(Post, {
          ...newPost,
          ...(patch.title === 'Gift' && { authorId: 8 }),
        });
        if (patch.title === 'Crash') throw new Error('Crashed');
        return saved;
      }
    }
    const { ask } = await start([Posts, Viewer], {
      driver,
      canCan: {
        ability: (context) => (counts.abilities++, bySignIn(context)),
        loaders: {},
        sources: { Post: typeormSource(({ manager }) => manager ?? db.manager, { entity: Post }) },
        transaction(context, run) {
          counts.transactions++;
          return db.transaction((manager) => storage.run(manager, run, { ...context, manager }));
        },
      },
    });
    const update = (title, user) =>
      ask(`mutation { update(id: 1, patch: { title: "${title}" }) { title } }`, user);
    const stored = () => db.manager.findOneBy(Post, { id: 1 });
    return { ask, update, stored, seen, counts };
  }

  it("gives the method the inner context, beside the request's providers and ability", async () => {
    const { ask, update, seen, counts } = await open();
    expect(await update('New', 7)).toEqual({ data: { update: { title: 'New' } } });
    expect(counts).toEqual({ abilities: 1, transactions: 1 });
    expect(await update('Mine', 8)).toEqual(forbidden('update'));
    expect(seen).toEqual([{ isInner: true, isKnown: true, canUpdate: true }]);
    expect(await ask('{ posts { title } }')).toEqual({ data: { posts: [{ title: 'New' }] } });
  });

  it('rolls back what the method stored and may not', async () => {
    const { update, stored } = await open();
    expect(await update('Gift', 7)).toEqual(forbidden('update'));
    expect(await stored()).toMatchObject({ title: 'Published', authorId: 7 });
  });

  it('rolls back on an error that an exception filter turns into data', async () => {
    const { update, stored, counts } = await open();
    expect(await update('Crash', 7)).toEqual({ data: { update: { title: 'Fallback' } } });
    expect(await stored()).toMatchObject({ title: 'Published' });
    expect(counts.transactions).toBe(1);
  });
});
