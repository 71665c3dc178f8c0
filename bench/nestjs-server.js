import { ApolloDriver } from '@nestjs/apollo';
import { Module } from '@nestjs/common';
import { APP_GUARD, NestFactory } from '@nestjs/core';
import { Field, GraphQLModule, Int, ObjectType, Query, Resolver } from '@nestjs/graphql';
import { ExpressAdapter } from '@nestjs/platform-express';
import { CanCan, CanCanModule } from '../dist/esm/nestjs/index.js';
import { FIELDS, makeRows, ourAbility } from './workload.js';

const [name, count] = process.argv.slice(2);
const isGuarded = name === 'guarded';
const rows = makeRows(Number(count));

// Decorators are called by hand, since this file is not compiled.
class Post {}
for (const [field, type] of Object.entries(FIELDS))
  Field(() => ({ Int, String, Boolean })[type])(Post.prototype, field);
ObjectType()(Post);
if (isGuarded) CanCan({ action: 'read' })(Post);

class Posts {
  posts() {
    return rows;
  }
}
const method = Object.getOwnPropertyDescriptor(Posts.prototype, 'posts');
Query(() => [Post])(Posts.prototype, 'posts', method);
Resolver()(Posts);

class AppModule {}
Module({
  imports: [
    GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true }),
    ...(isGuarded ? [CanCanModule.forRoot({ ability: () => ourAbility(false) })] : []),
  ],
  providers: [Posts, { provide: APP_GUARD, useValue: { canActivate: () => true } }],
})(AppModule);

const app = await NestFactory.create(AppModule, new ExpressAdapter(), { logger: ['error'] });
await app.listen(0, '127.0.0.1');
process.send(await app.getUrl());
process.on('message', () => process.send(process.cpuUsage()));
process.on('disconnect', () => process.exit());
