import type { DynamicModule, FactoryProvider, ModuleMetadata } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import type { GqlModuleOptions } from '@nestjs/graphql';
import type { CanCanOptions } from '../guard/request/options.js';
import { OPTIONS } from './decorators/require-module.js';
import { Installer } from './install/installer.js';

/** Nest leaves the context untyped. Give `forRoot` your own type to have it checked. */
type NestContext = GqlModuleOptions['context'];

/** What `CanCanModule.forRootAsync` takes. */
export interface CanCanAsyncOptions<Context = NestContext> {
  readonly imports?: ModuleMetadata['imports'];
  readonly inject?: FactoryProvider['inject'];
  readonly useFactory: FactoryProvider<CanCanOptions<Context>>['useFactory'];
}

/**
 * Guards the schema of every `GraphQLModule` in the application. It takes the options of
 * `applyCanCan`. Start-up fails if a schema that is served could not be guarded.
 *
 * @example
 * imports: [
 *   GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true }),
 *   CanCanModule.forRoot({ ability: ({ req }) => abilityFor(req.user) }),
 * ]
 */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Nest's modules are classes.
export class CanCanModule {
  static forRoot<Context = NestContext>(options: CanCanOptions<Context> = {}): DynamicModule {
    return CanCanModule.forRootAsync({ useFactory: () => options });
  }

  static forRootAsync<Context = NestContext>({
    imports,
    inject,
    useFactory,
  }: CanCanAsyncOptions<Context>): DynamicModule {
    return {
      module: CanCanModule,
      // Nest initialises global modules first, and so before a schema is generated.
      global: true,
      imports,
      providers: [
        { provide: OPTIONS, inject, useFactory },
        // Not given the options: if they were request-scoped, it would be too, and would never run.
        {
          provide: Installer,
          inject: [ModulesContainer],
          useFactory: (modules: ModulesContainer) => new Installer(modules),
        },
      ],
    };
  }
}
