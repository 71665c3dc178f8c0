import type { ModulesContainer } from '@nestjs/core';
import { RESOLVER_NAME_METADATA } from '@nestjs/graphql';
import { isObject } from '../../support/values.js';
import { decorated } from './marks.js';
import { collection, typesOf, type Class } from './storage.js';

/** Those that Nest's decorators or ours have seen, in any application of the process. */
export function knownClasses(): Class[] {
  return [...collection().storageMap.keys()].filter(isClass);
}

export function providedClasses(modules: ModulesContainer): Class[] {
  return [...modules.values()]
    .flatMap(({ providers, controllers, injectables }) => [providers, controllers, injectables])
    .flatMap((wrappers) => [...wrappers.values()].map(({ instance }): unknown => instance))
    .map((instance) => (isObject(instance) ? classOf(instance) : undefined))
    .filter(isClass);
}

/** By its prototype, since a provider may be a proxy that answers for any property. */
function classOf(instance: object): unknown {
  return (Object.getPrototypeOf(instance) as object | null)?.constructor;
}

/** Those with `@CanCan` that no application could serve: no type, no resolver, and no parent of one. */
export function strayClasses(): Class[] {
  const known = knownClasses();
  const servable = known.filter((owner) => typesOf(owner).length > 0 || resolvesFields(owner));
  return known
    .filter((owner) => decorated(owner).length > 0)
    .filter((owner) => !servable.some((each) => each === owner || each.prototype instanceof owner));
}

function resolvesFields(owner: Class): boolean {
  const isResolver = ({ value }: { value?: unknown }): boolean =>
    typeof value === 'function' && Reflect.hasMetadata(RESOLVER_NAME_METADATA, value);
  const superclass: unknown = Object.getPrototypeOf(owner);
  return (
    Object.values(Object.getOwnPropertyDescriptors(owner.prototype)).some(isResolver) ||
    (isClass(superclass) && resolvesFields(superclass))
  );
}

export function isClass(value: unknown): value is Class {
  return typeof value === 'function' && isObject(value.prototype);
}
