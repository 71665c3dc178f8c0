import type { Condition } from '../ability/conditions/condition.js';
import type { MaybePromise } from '../support/maybe-promise.js';
import type { Fields } from '../support/values.js';

/** What a loader is told besides the keys. */
export interface LoadOptions {
  /** The property that the keys are values of. */
  readonly by: string;
  /** The field's other arguments. Every call in a batch has the same ones. */
  readonly args: Fields;
}

export interface FindOptions {
  /** Reads the latest rows and holds them until the transaction ends, in the primary key's order. */
  readonly lock?: boolean;
  /**
   * Every row that a write with the key could overwrite: also those that the library treats as
   * deleted, and those whose key only the database takes for the same, as by its collation.
   */
  readonly withDeleted?: boolean;
}

export interface RelationTarget {
  readonly table: string;
  readonly keys: readonly string[];
}

export interface Window {
  readonly offset: number;
  readonly limit: number;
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

  /**
   * The whole rows that have all the values of one of `keys`, which all name the same properties.
   * No rule is applied, and a key that no row could have finds nothing.
   */
  readonly find: (
    keys: readonly Fields[],
    context: Context,
    options?: FindOptions,
  ) => PromiseLike<readonly Fields[]>;

  /** Why it cannot take part in a `transaction`, with the fix; `undefined` if it can. */
  readonly cannotTransact: string | undefined;

  /** The properties of a whole row. Missing one of `expected` may be a sign of a migration. */
  readonly columns: (
    context: Context,
    expected?: readonly string[],
  ) => MaybePromise<readonly string[]>;

  /** The record's own properties that link it to this relation; `undefined` if it is not one. */
  readonly relationKeys: (property: string, context: Context) => readonly string[] | undefined;

  readonly tableName?: (context: Context) => string;

  /** The table that this relation leads to, and its columns that hold the link, unless a join table does. */
  readonly relationTarget?: (property: string, context: Context) => RelationTarget | undefined;

  /** What the record carries for this relation must not be read or believed: ask `matchRelation`. */
  readonly misleads?: (record: Fields, relation: Condition, context: Context) => boolean;

  /** Whether the property is an object that holds some of the row's own columns. */
  readonly isEmbedded?: (property: string, context: Context) => boolean;

  /**
   * Answers a condition on one relation for each of `links`, with a fixed number of queries.
   * A link holds the `relationKeys` of one record, which may not be stored yet; they may be null
   * and may repeat. The condition is a `rule` node around one property node, which is negated
   * where a match counts against the record.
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
  readonly rows: (window?: Window) => PromiseLike<readonly object[]>;
  /** How many rows `rows()` would give. */
  readonly count: () => PromiseLike<number>;
  /** The query for many parents at once. A link holds one parent's values for the properties `to`. */
  readonly perParent: (to: readonly string[], links: readonly Fields[]) => QueryPerParent;
}

/**
 * Each answer has an entry for each link, and takes a fixed number of statements. Links may repeat,
 * and hold no null. The query's own limit and offset apply to each parent.
 */
export interface QueryPerParent {
  /** `windows` has one for each link. */
  readonly rows: (windows?: readonly Window[]) => PromiseLike<readonly (readonly object[])[]>;
  readonly counts: () => PromiseLike<readonly number[]>;
}
