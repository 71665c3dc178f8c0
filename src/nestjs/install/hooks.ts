// Nest has no public way to change every module's schema, or to step in after a method's guards.
// These are the internals that we use instead. Start-up fails if one is missing.
import type { ModulesContainer } from '@nestjs/core';
import { AbstractGraphQLDriver, type GqlModuleOptions } from '@nestjs/graphql';
import type { GraphQLSchema } from 'graphql';
import { fail } from '../../support/values.js';
import type { Explorer } from '../calls/handlers.js';
import { AFTER_GUARDS, firstHalf, NO_ENHANCERS } from '../calls/split-call.js';
import { collection, type Class } from '../metadata/storage.js';

type Module = NonNullable<ReturnType<ModulesContainer['get']>>;
type FindType = (owner: Class) => { readonly type: { readonly name: string } } | undefined;

export interface Hooks {
  readonly options: GqlModuleOptions;
  readonly driver: {
    generateSchema(options: GqlModuleOptions): Promise<GraphQLSchema | null> | null;
    /** Under Mercurius, Fastify, which may serve another schema than Nest gave it. */
    readonly instance?: { readonly graphql?: { readonly schema?: GraphQLSchema } };
  };
  readonly explorer: Explorer;
  readonly builder: {
    generateSchema(...args: unknown[]): Promise<GraphQLSchema>;
    readonly gqlSchemaFactory: {
      readonly typeDefinitionsGenerator: {
        readonly typeDefinitionsStorage: Record<
          'getObjectTypeByTarget' | 'getInterfaceByTarget' | 'getInputTypeByTarget',
          FindType
        >;
      };
    };
  };
  readonly loader: { getTypesFromPaths(paths: unknown): Promise<string[]> };
  readonly host: { readonly schema: GraphQLSchema };
}

const TYPES = 'builder.gqlSchemaFactory.typeDefinitionsGenerator.typeDefinitionsStorage';
const FUNCTIONS = [
  'driver.generateSchema',
  'explorer.filterResolvers',
  'explorer.createContextCallback',
  'explorer.externalContextCreator.create',
  'explorer.externalContextCreator.getParamValue',
  'builder.generateSchema',
  `${TYPES}.getObjectTypeByTarget`,
  `${TYPES}.getInterfaceByTarget`,
  `${TYPES}.getInputTypeByTarget`,
  'loader.getTypesFromPaths',
  'metadata.storageMap.keys',
  'deferred.load',
];

export function isGraphQLModule({ providers }: Module): boolean {
  return providers.has(AbstractGraphQLDriver);
}

export async function findHooks({ providers }: Module): Promise<Hooks> {
  const named = (name: string): unknown =>
    [...providers.values()].find((provider) => provider.name === name)?.instance;
  const found = {
    options: named('GqlModuleOptions'),
    driver: providers.get(AbstractGraphQLDriver)?.instance,
    explorer: named('ResolversExplorerService'),
    builder: named('GraphQLSchemaBuilder'),
    loader: named('GraphQLTypesLoader'),
    host: named('GraphQLSchemaHost'),
    metadata: collection(),
    deferred: Reflect.get(globalThis, 'GqlLazyMetadataStorageHost') as unknown,
  };
  const read = (value: unknown, name: string): unknown => Reflect.get(Object(value), name);
  const missing = FUNCTIONS.find(
    (path) => typeof path.split('.').reduce(read, found) !== 'function',
  );
  if (missing) unsupported(missing);
  const hooks = found as Hooks;
  if (!(await stopsAfterGuards(hooks.explorer))) unsupported('the step after guards');
  return hooks;
}

/** Were the first half of a call to run the method, it would do so unchecked. */
async function stopsAfterGuards({ externalContextCreator }: Explorer): Promise<boolean> {
  const steps: string[] = [];
  const probe = { run: () => steps.push('method') };
  const unused = [undefined, undefined, undefined, undefined] as const;
  const creator = firstHalf(externalContextCreator);
  const callback = creator.create(probe, probe.run, 'run', ...unused, NO_ENHANCERS, 'graphql');
  await callback({ [AFTER_GUARDS]: () => steps.push('stop') });
  return steps.join() === 'stop';
}

export function unsupported(hook: string): never {
  return fail(
    `CanCanModule cannot find its hook in this version of Nest (${hook}), so it could not guard the schema. Use @nestjs/graphql 13 or 14, or a later graphql-cancan.`,
  );
}
