import type { GraphQLSchema } from 'graphql';
import { fieldsOf } from '../../plan/shapes.js';
import { runtimeOf, type Runtime } from '../request/runtime.js';

const MARK = Symbol.for('graphql-cancan.wrapper');

interface Mark<Fn> {
  readonly wrapper: Fn;
  readonly runtime: Runtime;
  readonly coordinate: string;
  readonly original: Fn | undefined;
}

type Marked<Fn> = Fn & { [MARK]?: Mark<Fn> };

/** Lets a second `applyCanCan`, and `verifyCanCan`, recognise a wrapper. */
export function mark<Fn extends object>(
  wrapper: Fn,
  runtime: Runtime,
  coordinate: string,
  original: Fn | undefined,
): Fn {
  (wrapper as Marked<Fn>)[MARK] = { wrapper, runtime, coordinate, original };
  return wrapper;
}

export function markOf<Fn extends object>(fn: Marked<Fn> | null | undefined): Mark<Fn> | undefined {
  const found = fn?.[MARK];
  // Middleware that copies a function's properties has not made a wrapper of ours.
  return found?.wrapper === fn ? found : undefined;
}

/** The user's own function. A wrapper that was moved to another field is theirs, checks and all. */
export function unwrapped<Fn extends object>(
  fn: Fn | null | undefined,
  coordinate: string,
): Fn | undefined {
  const found = markOf(fn);
  return found?.coordinate === coordinate ? found.original : (fn ?? undefined);
}

/** For a function of ours that only passes its call on to `inner`. */
export function markedLike<Fn extends object>(inner: Fn, wrapper: Fn): Fn {
  const found = markOf(inner);
  return found ? mark(wrapper, found.runtime, found.coordinate, found.original) : wrapper;
}

/** The call that guarded a schema. `extendSchema` drops its record of that, but the wrappers know. */
export function guardedBy(schema: GraphQLSchema): Runtime | undefined {
  const recorded = runtimeOf(schema);
  if (recorded) return recorded;
  for (const type of Object.values(schema.getTypeMap())) {
    for (const { name, resolve } of Object.values(fieldsOf(type))) {
      const found = markOf(resolve);
      if (found?.coordinate === `${type.name}.${name}`) return found.runtime;
    }
  }
  return undefined;
}
