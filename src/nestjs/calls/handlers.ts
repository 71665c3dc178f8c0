import type { Member } from '../metadata/arguments.js';
import type { Class } from '../metadata/storage.js';
import { derive, firstHalf, secondHalf, type Callback, type Creator } from './split-call.js';

/** A resolver's method, as one `GraphQLModule` serves it. */
export interface Handler extends Member {
  readonly type: string;
  /** The field, or `__resolveReference` or `__resolveType`. */
  readonly name: string;
  /** What Nest puts in the schema. */
  readonly callback: unknown;
  readonly runGuards: Callback;
}

interface Provider {
  readonly instance: object;
  isDependencyTreeStatic(): boolean;
}

interface Found {
  readonly type: string;
  readonly name: string;
  readonly methodName: string;
  readonly callback: unknown;
}

/** The part of Nest's `ResolversExplorerService` that we call or override. */
export interface Explorer {
  externalContextCreator: Creator;
  readonly resolverDecoratorHost: { decorate(callback: Callback): Callback };
  registerFieldMiddlewareIfExists(callback: Callback): Callback;
  filterResolvers(driver: unknown, provider: Provider, module: unknown): Found[] | undefined;
  createContextCallback(
    ...args: [object, unknown, Provider, module: unknown, Found, isRequestScoped: boolean]
  ): Callback;
}

/** The list fills as Nest finds the resolvers. Watching it leaves `include` and the like to Nest. */
export function watchHandlers(explorer: Explorer): readonly Handler[] {
  const handlers: Handler[] = [];
  const forGuards = derive(explorer, {
    externalContextCreator: firstHalf(explorer.externalContextCreator),
    resolverDecoratorHost: { decorate: (callback) => callback },
    registerFieldMiddlewareIfExists: (callback) => callback,
  });
  explorer.externalContextCreator = secondHalf(explorer.externalContextCreator);

  const filterResolvers = explorer.filterResolvers.bind(explorer);
  explorer.filterResolvers = (driver, provider, module) => {
    const all = filterResolvers(driver, provider, module);
    const { instance } = provider;
    for (const found of all ?? []) {
      let guards: Callback | undefined;
      const runGuards: Callback = (...args) => {
        const isScoped = !provider.isDependencyTreeStatic();
        const prototype: unknown = Object.getPrototypeOf(instance);
        guards ??= forGuards.createContextCallback(
          instance,
          prototype,
          provider,
          module,
          found,
          isScoped,
        );
        return guards(...args);
      };
      const { type, name, methodName: member, callback } = found;
      handlers.push({
        owner: instance.constructor as Class,
        member,
        type,
        name,
        callback,
        runGuards,
      });
    }
    return all;
  };
  return handlers;
}
