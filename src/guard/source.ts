import type { Condition } from '../ability/conditions/condition.js';
import type { MaybePromise } from '../ability/maybe-promise.js';
import type { Fields } from '../ability/values.js';

/** What a loader is told besides the keys. */
export interface LoadOptions {
  /** The property that the keys are values of. */
  readonly by: string;
  /** The field's other arguments. Every call in a batch has the same ones. */
  readonly args: Fields;
}

/**
 * A subject that lives in a database. The adapters make these; the members are not public API.
 *
 * @example
 * applyCanCan(schema, { sources: { Post: kyselySource(db, { table: 'posts' }) } });
 */
export interface Source<Context = unknown> {
  /** The records whose property `by` is among the keys, in any order. No rule is applied. */
  readonly load: (
    keys: readonly unknown[],
    context: Context,
    options: LoadOptions,
  ) => PromiseLike<readonly object[]>;

  /** The record's own properties that link it to this relation; `undefined` if it is not one. */
  readonly relationKeys: (property: string) => readonly string[] | undefined;

  /**
   * Answers a condition on one relation for each of `links`, with a fixed number of queries.
   * A link holds the `relationKeys` of one record, which may not be stored yet; they may be null
   * and may repeat. The condition is a `rule` node around one property node.
   */
  readonly matchRelation: (
    condition: Condition,
    links: readonly Fields[],
    context: Context,
  ) => PromiseLike<readonly boolean[]>;

  readonly primaryKey: (context: Context) => MaybePromise<readonly string[]>;

  /** These columns' values as a write would leave them; `undefined` for one where that is unsure. */
  readonly asStored: (values: Fields, context: Context) => MaybePromise<Fields>;

  /** Recognises an unexecuted query among the values that resolvers return. */
  readonly query: (value: unknown, context: Context) => SourceQuery | undefined;
}

export interface SourceQuery {
  /** It has its own limit or offset, so dropping rows afterwards would give a wrong answer. */
  readonly isLimited: boolean;
  /** It may leave out columns, so a predicate could misjudge its rows. */
  readonly isPartial: boolean;
  /** The query narrowed to a condition with no predicate in it, ahead of its own limit. */
  readonly where: (condition: Condition) => MaybePromise<SourceQuery>;
  /** All its rows; or a window on them, within its own limit and in a stable order. */
  readonly rows: (window?: {
    readonly offset: number;
    readonly limit: number;
  }) => PromiseLike<readonly object[]>;
  /** How many rows `rows()` would give. */
  readonly count: () => PromiseLike<number>;
}
