// Nest makes one function of a method's guards, interceptors, pipes and exception filters. Our
// checks belong after the guards and before the rest, so it is made in two halves.
import { isWish } from '../decorators/parameters.js';
import { GIVEN, PASS, type NestInfo } from './given.js';

/** Nest's resolvers take three arguments for a reference, and four for a field. `info` is the last. */
export type Callback = (...args: unknown[]) => unknown;

interface Enhancers {
  readonly guards: boolean;
  readonly interceptors: boolean;
  readonly filters: boolean;
}

/** The part of Nest's `ExternalContextCreator` that we call or override. */
export interface Creator {
  readonly interceptorsConsumer: { intercept(interceptors: unknown, args: unknown[]): unknown };
  getParamValue(value: unknown, parameter: { data?: unknown }, pipes: unknown): unknown;
  create(
    instance: object,
    method: Callback,
    member: string,
    ...rest: [unknown, unknown, unknown, unknown, Enhancers | undefined, string]
  ): Callback;
}

export const NO_ENHANCERS: Enhancers = { guards: false, interceptors: false, filters: false };
export const AFTER_GUARDS = Symbol('afterGuards');

/** An object that is `base` but for `overrides`, which `base`'s own methods then call. */
export function derive<Base extends object>(base: Base, overrides: Partial<Base>): Base {
  return Object.assign(Object.create(base) as Base, overrides);
}

/** Its callbacks run the guards, then `info[AFTER_GUARDS]`, within the filters. Never the method. */
export function firstHalf(creator: Creator): Creator {
  const intercept = (_: unknown, args: unknown[]): unknown =>
    (args.at(-1) as { [AFTER_GUARDS]: () => unknown })[AFTER_GUARDS]();
  return derive(creator, { interceptorsConsumer: { intercept } });
}

/** Its callbacks leave out the guards and filters for a call with a pass, and only for that. */
export function secondHalf(original: Creator): Creator {
  const creator = derive(original, {
    getParamValue: (value, parameter, pipes) =>
      isWish(parameter.data) ? value : original.getParamValue(value, parameter, pipes),
  });
  const create: Creator['create'] = (...parameters) => {
    const [instance, method, member, key, factory, contextId, inquirer, enhancers, type] =
      parameters;
    const whole = creator.create(...parameters);
    if (enhancers && !enhancers.guards) return whole;
    const only = { ...NO_ENHANCERS, interceptors: enhancers?.interceptors ?? true };
    let rest: Callback | undefined;

    return async (...args) => {
      const [parent, sent, , info] = args;
      const { [GIVEN]: given, [PASS]: pass } = (info ?? {}) as Partial<NestInfo>;
      if (!given) return whole(...args);
      const { context } = given;
      if (pass?.owner !== instance.constructor || pass.member !== member)
        return whole(parent, sent, context, info);
      rest ??= creator.create(
        instance,
        method,
        member,
        key,
        factory,
        contextId,
        inquirer,
        only,
        type,
      );
      try {
        return await rest(parent, sent, context, info);
      } catch (error) {
        pass.thrown.add(error);
        throw error;
      }
    };
  };
  return derive(original, { create });
}
