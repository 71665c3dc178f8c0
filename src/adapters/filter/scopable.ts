import { isObject } from '../../support/values.js';

// Registered, so that the ES module and the CommonJS copy of this package know each other's.
const SCOPABLE = Symbol.for('graphql-cancan.scopable');

/**
 * A query that has not run. Unlike the library's own, it does not run when a resolver returns it.
 *
 * @example
 * const posts = (): Scopable => scopable(db.select().from(postsTable));
 */
export interface Scopable {
  readonly [SCOPABLE]: {
    readonly library: string;
    readonly query: unknown;
    readonly args: unknown;
  };
}

export function wrap(library: string, query: unknown, args: unknown): Scopable {
  return Object.freeze({ [SCOPABLE]: { library, query, args } });
}

export function unwrap(library: string, value: unknown): Scopable[typeof SCOPABLE] | undefined {
  return isScopable(value) && value[SCOPABLE].library === library ? value[SCOPABLE] : undefined;
}

function isScopable(value: unknown): value is Scopable {
  return isObject(value) && SCOPABLE in value;
}
