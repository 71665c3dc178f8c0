import { UseGuards } from '@nestjs/common';
import { Args, Query, Resolver, Subscription } from '@nestjs/graphql';
import { CanCan, Loaded } from 'graphql-cancan/nestjs';
import { createClient } from 'graphql-ws';
import { describe, expect, it } from 'vitest';
import WebSocket from 'ws';
import { bySignIn, DRIVERS, posts, SignIn, start } from './app.js';
import { brief } from './client.js';
import { Post } from './post.js';

const requestOf = (params) => ({ req: { headers: { ...params } } });
const OPTIONS = {
  Apollo: {
    subscriptions: { 'graphql-ws': true },
    context: ({ connectionParams }) => requestOf(connectionParams),
  },
  Mercurius: { subscription: { onConnect: ({ payload }) => requestOf(payload) } },
};

async function* eventsOf(records) {
  for (const added of records) yield { added };
}

describe.each(DRIVERS)('%s', (driver) => {
  async function open() {
    const steps = [];
    const count = { canActivate: () => steps.push('guard') > 0 };
    @Resolver()
    @UseGuards(SignIn, count)
    class Posts {
      @Query(() => [Post]) posts() {
        return posts;
      }
      @Subscription(() => Post, { filter: ({ added }, { not }) => added.id !== not })
      added(@Args('not', { nullable: true }) not: number) {
        steps.push(not);
        return eventsOf(posts.toReversed());
      }
      @Subscription(() => Post, { resolve: ({ added }) => added })
      watch(
        @Args('id') @CanCan({ action: 'update', loads: 'Post' }) id: number,
        @Loaded('post') post,
      ) {
        steps.push('method');
        return eventsOf([post]);
      }
    }
    const { url } = await start([Posts], {
      driver,
      canCan: { ability: bySignIn },
      ...OPTIONS[driver],
    });

    async function subscribe(query, user?) {
      const client = createClient({
        url: `${url.replace('http', 'ws')}/graphql`,
        webSocketImpl: WebSocket,
        connectionParams: { authorization: user && String(user) },
      });
      const results = [];
      try {
        for await (const result of client.iterate({ query })) results.push(brief(result));
      } catch (errors) {
        results.push(brief({ errors }));
      }
      await client.dispose();
      return results.map(
        ({ data, errors }) => errors?.[0].split(' at ')[0] ?? Object.values(data)[0].id,
      );
    }
    return { subscribe, steps };
  }

  it("leaves out denied events, beside Nest's filter", async () => {
    const { subscribe, steps } = await open();
    expect(await subscribe('subscription { added { id } }')).toEqual([1]);
    expect(await subscribe('subscription { added { id } }', 7)).toEqual([2, 1]);
    expect(await subscribe('subscription { added(not: 1) { id } }', 7)).toEqual([2]);
    expect(steps).toEqual(['guard', undefined, 'guard', undefined, 'guard', 1]);
  });

  it('runs guards, then checks, before the stream opens', async () => {
    const { subscribe, steps } = await open();
    const query = 'subscription { watch(id: 1) { id } }';
    expect(await subscribe(query, 'bad')).toEqual([expect.stringMatching(/^unauth/i)]);
    expect(await subscribe(query, 8)).toEqual(['FORBIDDEN']);
    expect(await subscribe(query, 7)).toEqual([1]);
    expect(steps).toEqual(['guard', 'guard', 'method']);
  });
});
