import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { GqlExecutionContext } from '@nestjs/graphql';
import { runtimeOf } from '../../guard/request/runtime.js';
import { fail, isList, isObject } from '../../support/values.js';
import { GIVEN, type NestInfo } from '../calls/given.js';

/** What one of our parameters asks for. Nest keeps it as the parameter's `data`. */
export type Wish =
  | { readonly graphqlCanCan: 'Loaded' | 'Built'; readonly path: string }
  | { readonly graphqlCanCan: 'CurrentAbility' };

export function isWish(data: unknown): data is Wish {
  return isObject(data) && 'graphqlCanCan' in data;
}

/**
 * Gives the record that `loads` fetched, by the name that a resolver gets it under, or by a path.
 *
 * @example
 * publish(@Args('id') @CanCan({ action: 'publish', loads: 'Post' }) id: string, @Loaded('post') post: Post) {}
 */
export function Loaded(path: string): ParameterDecorator {
  return parameter({ graphqlCanCan: 'Loaded', path });
}

/**
 * Gives the record that `builds` checked, by the name that a resolver gets it under, or by a path.
 *
 * @example
 * create(@Args('input') @CanCan({ action: 'create', builds: 'Post' }) input: PostInput, @Built('newPost') post: Post) {}
 */
export function Built(path: string): ParameterDecorator {
  return parameter({ graphqlCanCan: 'Built', path });
}

/**
 * Gives the ability by which this field is judged.
 *
 * @example
 * canModerate(@CurrentAbility() ability: Ability) { return ability.canSome('moderate', 'Post'); }
 */
export function CurrentAbility(): ParameterDecorator {
  return parameter({ graphqlCanCan: 'CurrentAbility' });
}

function parameter(wish: Wish): ParameterDecorator {
  return createParamDecorator<Wish>(grant)(wish);
}

function grant(wish: Wish, host: ExecutionContext): unknown {
  const call = GqlExecutionContext.create(host);
  const info = host.getType<string>() === 'graphql' ? call.getInfo<NestInfo>() : undefined;
  const runtime = info && runtimeOf(info.schema);
  const given = info?.[GIVEN];
  if (runtime && wish.graphqlCanCan === 'CurrentAbility')
    return runtime.sessions.get(given?.requestContext ?? call.getContext(), info).ability();
  if (given && 'path' in wish) return pick(given.args, wish.path.split('.'));
  return fail(
    `${host.getClass().name}.${host.getHandler().name}: @${wish.graphqlCanCan} is for the resolver of a field that CanCanModule guards.`,
  );
}

/** A path through a list gives a list. */
function pick(value: unknown, path: readonly string[]): unknown {
  const [name, ...rest] = path;
  if (name === undefined) return value;
  if (isList(value)) return value.map((item) => pick(item, path));
  return isObject(value) ? pick(value[name], rest) : value;
}
