import { SCOPABLE, type Scopable } from '../../source/scopable.js';
import { isObject } from '../../support/values.js';

export type { Scopable };

/** The row of a library's query, which gives a list of them when it is awaited. */
export type RowOf<Query> = Awaited<Query> extends readonly (infer Row)[] ? Row : never;

export function wrap(library: string, query: unknown, args: unknown): Scopable<never> {
  return Object.freeze({ [SCOPABLE]: { library, query, args } });
}

export function unwrap(library: string, value: unknown): Scopable[typeof SCOPABLE] | undefined {
  return isScopable(value) && value[SCOPABLE].library === library ? value[SCOPABLE] : undefined;
}

function isScopable(value: unknown): value is Scopable {
  return isObject(value) && SCOPABLE in value;
}
