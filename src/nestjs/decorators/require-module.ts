import { Inject } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { GraphQLSchemaHost } from '@nestjs/graphql';
import type { GraphQLSchema } from 'graphql';
import { fail } from '../../support/values.js';
import { knownClasses, providedClasses } from '../metadata/classes.js';
import { Lineage } from '../metadata/lineage.js';
import { decorated } from '../metadata/marks.js';
import { metadataOf, typesOf } from '../metadata/storage.js';

export const OPTIONS = 'graphql-cancan:options';
const MODULES = Symbol.for('graphql-cancan.modules');

/**
 * With no `CanCanModule`, none of our code would run to say that the checks do not. So the provider
 * that holds each `GraphQLModule`'s schema asks for the modules by a property, whose setter looks.
 */
export function requireModule(): void {
  const { prototype } = GraphQLSchemaHost;
  if (MODULES in prototype) return;
  Object.defineProperty(prototype, MODULES, {
    set(this: GraphQLSchemaHost, modules: ModulesContainer) {
      if ([...modules.values()].some(({ providers }) => providers.has(OPTIONS))) return;
      const onApplicationBootstrap = (): void => {
        refuseChecks(modules, schemaOf(this));
      };
      Object.assign(this, { onApplicationBootstrap });
    },
  });
  Inject(ModulesContainer)(GraphQLSchemaHost.prototype, MODULES);
}

function refuseChecks(modules: ModulesContainer, schema: GraphQLSchema | undefined): void {
  const { familyOf } = new Lineage();
  const provided = providedClasses(modules);
  const taken = provided
    .flatMap(familyOf)
    .flatMap((owner) => metadataOf(owner).params.getAll())
    .filter(({ kind }) => kind === 'args')
    .map((parameter) => parameter.typeFn());
  const served = knownClasses().filter((owner) =>
    typesOf(owner).some(({ name }) => schema?.getType(name)),
  );
  const owner = [...provided, ...taken, ...served]
    .flatMap(familyOf)
    .find((each) => decorated(each).length > 0);
  if (owner)
    fail(`${owner.name} has @CanCan, which nothing enforces. Import CanCanModule.forRoot().`);
}

/** A gateway has none. */
function schemaOf(host: GraphQLSchemaHost): GraphQLSchema | undefined {
  try {
    return host.schema;
  } catch {
    return undefined;
  }
}
