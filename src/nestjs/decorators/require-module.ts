import { Inject } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { AbstractGraphQLDriver } from '@nestjs/graphql';
import { fail } from '../../support/values.js';
import type { Class } from '../metadata/storage.js';

export const OPTIONS = 'graphql-cancan:options';
const MODULES = Symbol.for('graphql-cancan.modules');

/**
 * With no `CanCanModule`, none of our code would run to say that the checks do not. So a provider
 * asks for the application's modules by a property, whose setter looks.
 */
export function requireModule(owner: Class): void {
  const prototype = owner.prototype as object;
  if (MODULES in prototype) return;
  Object.defineProperty(prototype, MODULES, {
    set(modules: ModulesContainer) {
      const provides = (token: Class | string): boolean =>
        [...modules.values()].some(({ providers }) => providers.has(token));
      if (provides(AbstractGraphQLDriver) && !provides(OPTIONS))
        fail(`${owner.name} has @CanCan, which nothing enforces. Import CanCanModule.forRoot().`);
    },
  });
  Inject(ModulesContainer)(prototype, MODULES);
}
