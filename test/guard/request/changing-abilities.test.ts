// An object's fields are judged by the ability that let the object through, whatever comes after.
import { addResolversToSchema } from '@graphql-tools/schema';
import { graphql, parse, subscribe } from 'graphql';
import { defineAbility } from 'graphql-cancan';
import { describe, expect, it } from 'vitest';
import { allBut, everything, guarded, only, plain } from '../../support/graphql.js';

const hidingEmail = allBut('read', 'User', 'email');
// It has no attribute rule, so it would pass any field of a user that another ability let through.
const ofOthers = only('manage', 'all', { id: 2 });
const tick = () => new Promise((resolve) => setImmediate(resolve));

/** The user's `held` field waits for `release()`, and leads back to fields of the same user. */
function site(options) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const user = { id: 1, email: 'secret' };
  user.held = async () => (await released, { user });
  const schema = guarded(
    `type User @canCan(action: "read") { id: Int, email: String, held: Box }
     type Box { user: User }
     type Query { user: User, box: Box, mutations: Mutation, later: Box }
     type Mutation { user: User, box: Box, other: User }
     type Subscription { user: User }`,
    {
      Query: {
        user: () => user,
        box: () => ({ user }),
        mutations: () => ({}),
        later: async (_, __, context) => {
          await tick();
          context.ability = ofOthers;
          return { user: () => (release(), user) };
        },
      },
      Mutation: { user: () => user, box: () => ({ user }), other: () => user },
      Subscription: {
        user: {
          async *subscribe() {
            yield* [{ user }, { user: { id: 2, held: { user: { id: 2, email: 'open' } } } }];
          },
        },
      },
    },
    options,
  );
  const ask = async (source, contextValue) =>
    plain(await graphql({ schema, source, contextValue }));
  return { schema, ask, release };
}

const HELD = '{ held { user { id email } } }';
const HIDDEN = { held: { user: { id: 1, email: null } } };

describe("when a context's ability changes", () => {
  it.each(['query', 'mutation'])('a %s that has begun keeps its own', async (operation) => {
    const { ask, release } = site();
    const context = { ability: hidingEmail };
    const first = ask(`${operation} { user ${HELD} }`, context);
    context.ability = ofOthers;
    expect(await ask('{ user { id } }', context)).toEqual({ data: { user: null } });
    release();
    expect(await first).toEqual({ data: { user: HIDDEN } });
  });

  it('each part of one response keeps its own', async () => {
    const source = `{ mutations { user ${HELD} } later { user { id } } }`;
    expect(await site().ask(source, { ability: hidingEmail })).toEqual({
      data: { mutations: { user: HIDDEN }, later: { user: null } },
    });
  });

  it('mutation fields that overlap each keep their own', async () => {
    const abilities = [hidingEmail, ofOthers];
    const { ask, release } = site({ ability: () => abilities.shift() });
    const response = ask(`{ mutations { user ${HELD} other { id } } }`, {});
    release();
    expect(await response).toEqual({ data: { mutations: { user: HIDDEN, other: null } } });
  });

  it('events that overlap each keep their own', async () => {
    const { schema, release } = site();
    const contextValue = { ability: hidingEmail };
    const document = parse(`subscription { user ${HELD} }`);
    const stream = await subscribe({ schema, document, contextValue });
    const first = stream.next();
    await tick();
    contextValue.ability = ofOthers;
    // Not awaited yet: graphql 17 begins an event only when the one before it is done.
    const second = stream.next();
    await tick();
    release();
    expect((await second).value.data.user.held.user.email).toBe('open');
    expect(plain((await first).value)).toEqual({ data: { user: HIDDEN } });
  });

  it('an event keeps the one that let it through', async () => {
    const { schema } = site();
    const contextValue = {
      ability: defineAbility(({ can, cannot }) => {
        can('read', 'User', () => (contextValue.ability = ofOthers));
        cannot('read', 'User', 'email');
      }),
    };
    const document = parse('subscription { user { id email } }');
    const stream = await subscribe({ schema, document, contextValue });
    expect(plain((await stream.next()).value)).toEqual({ data: { user: { id: 1, email: null } } });
  });

  it('a mutation field with no check of its own still takes the new one', async () => {
    const abilities = [everything, hidingEmail];
    const { ask } = site({ ability: () => abilities.shift() });
    expect(await ask('mutation { user { email } box { user { email } } }', {})).toEqual({
      data: { user: { email: 'secret' }, box: { user: { email: null } } },
    });
  });
});

describe('under middleware', () => {
  it("a field that is given another context obeys that one's ability", async () => {
    const { schema } = site();
    const { resolve } = schema.getType('Box').getFields().user;
    const user = (parent, args, _, info) => resolve(parent, args, { ability: ofOthers }, info);
    const response = await graphql({
      schema: addResolversToSchema({ schema, resolvers: { Box: { user } } }),
      source: '{ user { id } box { user { id } } }',
      contextValue: { ability: everything },
    });
    expect(plain(response)).toEqual({ data: { user: { id: 1 }, box: { user: null } } });
  });

  it('an attribute rule waits for an ability that nothing has asked for yet', async () => {
    const { schema } = site({ ability: async () => hidingEmail });
    const resolvers = { Query: { user: () => ({ id: 1, email: 'secret' }) } };
    const response = await graphql({
      schema: addResolversToSchema({ schema, resolvers }),
      source: '{ user { email id } }',
      contextValue: {},
    });
    expect(plain(response)).toEqual({ data: { user: { email: null, id: 1 } } });
  });
});
