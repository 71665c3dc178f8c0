// Registered, so that the ES module and the CommonJS copy of this package know each other's.
export const SCOPABLE = Symbol.for('graphql-cancan.scopable');

/**
 * A query that has not run. Unlike the library's own, it does not run when a resolver returns it.
 *
 * @example
 * const posts = (): Scopable<Post> => scopable(db.select().from(postsTable));
 */
export interface Scopable<Row = unknown> {
  readonly [SCOPABLE]: {
    readonly library: string;
    readonly query: unknown;
    readonly args: unknown;
    /** Only for the compiler. `never` stands for rows that it cannot know, and fits any field. */
    readonly row?: Row;
  };
}
