import 'reflect-metadata';
import { ApolloDriver, ApolloFederationDriver } from '@nestjs/apollo';
import { Injectable, Module, UnauthorizedException } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { GqlExecutionContext, GraphQLModule } from '@nestjs/graphql';
import { MercuriusDriver, MercuriusFederationDriver } from '@nestjs/mercurius';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { defineAbility } from 'graphql-cancan';
import { CanCanModule } from 'graphql-cancan/nestjs';
import { onTestFinished } from 'vitest';
import { client } from './client.js';

export const DRIVERS = ['Apollo', 'Mercurius'];

export const posts = [
  { id: 1, title: 'Published', published: true, authorId: 7, revenue: 10 },
  { id: 2, title: 'Draft', published: false, authorId: 7, revenue: 20 },
];
export const loaders = { Post: (ids) => posts.filter(({ id }) => ids.map(Number).includes(id)) };

/** A user's token is their id. User 1 may do anything. */
export const abilityFor = (user) =>
  defineAbility(({ can }) => {
    can('read', 'Post', { published: true });
    if (user) can('manage', 'Post', { authorId: user.id });
    if (user?.id === 1) can('manage', 'all');
  });

const userOf = (req) =>
  req.headers.authorization ? { id: +req.headers.authorization } : undefined;

/** For tests that have no guard to sign the user in. */
export const byHeader = ({ req }) => abilityFor(userOf(req));
export const bySignIn = ({ req }) => abilityFor(req.user);

@Injectable()
export class SignIn {
  async canActivate(host) {
    const { req } = GqlExecutionContext.create(host).getContext();
    await new Promise((resolve) => setImmediate(resolve));
    if (req.headers.authorization === 'bad') throw new UnauthorizedException();
    req.user = userOf(req);
    return true;
  }
}

export function graphQLModule({ driver = 'Apollo', federated = false, ...options } = {}) {
  const drivers = federated
    ? { Apollo: ApolloFederationDriver, Mercurius: MercuriusFederationDriver }
    : { Apollo: ApolloDriver, Mercurius: MercuriusDriver };
  const isSchemaFirst = options.typeDefs || options.typePaths;
  return GraphQLModule.forRoot({
    driver: drivers[driver],
    autoSchemaFile: isSchemaFirst ? undefined : federated ? { federation: 2 } : true,
    ...options,
  });
}

/** Starts an application on loopback, for the length of the test. `canCan: null` leaves ours out. */
export async function start(
  providers,
  { canCan = {}, imports = [], controllers, ...graphql } = {},
) {
  const ours = canCan ? [CanCanModule.forRoot({ ability: byHeader, loaders, ...canCan })] : [];
  @Module({ imports: [graphQLModule(graphql), ...ours, ...imports], providers, controllers })
  class AppModule {}

  const adapter = graphql.driver === 'Mercurius' ? new FastifyAdapter() : new ExpressAdapter();
  const app = await NestFactory.create(AppModule, adapter, { logger: false, abortOnError: false });
  onTestFinished(() => app.close().catch(() => {}));
  await app.listen(0, '127.0.0.1');
  const url = await app.getUrl();
  return { app, url, ask: client(url) };
}
