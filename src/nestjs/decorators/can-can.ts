import type { Annotation } from '../../plan/annotation.js';
import { fail } from '../../support/values.js';
import { addMark } from '../metadata/marks.js';
import type { Class } from '../metadata/storage.js';
import { requireModule } from './require-module.js';

/** The arguments of the `@canCan` directive. */
export type CanCanArguments = Annotation;

/**
 * The `@canCan` directive, for a type's class, a `@Field`, a `@Resolver` class, a resolver's method
 * or an `@Args` parameter. It repeats, and subclasses and mapped types keep it.
 *
 * @example
 * deletePost(@Args('id') @CanCan({ action: 'destroy', loads: 'Post' }) id: string) {}
 */
export function CanCan(
  args: CanCanArguments,
): ClassDecorator & PropertyDecorator & MethodDecorator & ParameterDecorator {
  return (target: object, member?: string | symbol | object, position?: unknown): void => {
    if (typeof member === 'object')
      fail('@CanCan needs "experimentalDecorators": true in tsconfig.json, as Nest does.');
    const isOnClass = typeof target === 'function';
    const owner = (isOnClass ? target : target.constructor) as Class;
    const index = typeof position === 'number' ? position : undefined;
    if (typeof member === 'symbol' || (isOnClass && (member ?? index) !== undefined)) {
      fail(
        `${owner.name}.${String(member ?? 'constructor')}: @CanCan guards nothing here. Move it to a @Field, a resolver's method or an @Args parameter.`,
      );
    }
    addMark({ owner, member, index, args });
    requireModule();
  };
}
