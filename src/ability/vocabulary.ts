import type { MaybePromise } from '../support/maybe-promise.js';
import type { Equatable } from './conditions/condition.js';
import type { Question } from './rule.js';

/**
 * The names that an application's rules may use. Without one, any name compiles.
 *
 * @example
 * interface Blog {
 *   actions: 'read' | 'update';
 *   subjects: { Post: { record: Post; attributes: 'title' | 'body' } };
 * }
 * defineAbility<Blog>(({ can }) => { can('read', 'Post', { published: true }); });
 */
export interface Vocabulary {
  readonly actions: string;
  readonly subjects: Readonly<
    Record<string, { readonly record: object; readonly attributes: string }>
  >;
}

export type OneOrMany<T> = T | readonly T[];

// The template literal makes the compiler compare two abilities method by method, rather than by
// their vocabularies, so that a typed ability is also a plain `Ability`.
export type ActionOf<V extends Vocabulary> = `${V['actions'] | 'manage'}`;

export type SubjectOf<V extends Vocabulary> = (keyof V['subjects'] & string) | 'all';

type EntryOf<V extends Vocabulary, S> = V['subjects'][S extends keyof V['subjects']
  ? S
  : keyof V['subjects']];

export type RecordOf<V extends Vocabulary, S> = EntryOf<V, S>['record'];

export type AttributeOf<V extends Vocabulary, S> = EntryOf<V, S>['attributes'];

export type Predicate<R> = (record: R, question: Question) => MaybePromise<unknown>;

/** Nothing is known of a record whose type is `object`. */
export type IfKnown<R, Known, Otherwise> = [NamesOf<R>] extends [never] ? Otherwise : Known;

type NamesOf<R> = R extends unknown ? keyof R : never;

/** For several subjects, or a union of records, only the properties that they share. */
export type Conditions<R> = IfKnown<R, ConditionsOn<R>, object>;

type ConditionsOn<R> = {
  readonly [Key in keyof R & string]?: unknown extends R[Key]
    ? unknown
    : PropertyConditions<NonNullable<R[Key]>>;
} & Logic<R>;

interface Logic<R> {
  readonly $and?: readonly ConditionsOn<R>[];
  readonly $or?: readonly ConditionsOn<R>[];
  readonly $not?: ConditionsOn<R>;
  // Else a string, a list or a function would pass for conditions on `length` or `name`.
  readonly [Symbol.iterator]?: never;
  readonly [Symbol.hasInstance]?: never;
}

interface Operators<T> {
  readonly $eq?: T | null;
  readonly $ne?: T | null;
  readonly $in?: readonly (T | null)[];
  readonly $nin?: readonly (T | null)[];
  readonly $lt?: T;
  readonly $lte?: T;
  readonly $gt?: T;
  readonly $gte?: T;
  readonly $and?: readonly Operators<T>[];
  readonly $or?: readonly Operators<T>[];
  readonly $not?: Operators<T>;
}

type Comparison<T> = T | null | readonly (T | null)[] | Operators<T>;

type Scalar = string | number | bigint | boolean | Date;

type PropertyConditions<T> = [T] extends [Scalar]
  ? Comparison<T>
  : Comparison<Extract<T, Scalar | Equatable>> | Related<ElementOf<Exclude<T, Scalar>>>;

/** A method, a promise or a list of scalars holds no record for conditions to read. */
type Related<T> = [T] extends [Scalar | PromiseLike<unknown> | ((...args: never) => unknown)]
  ? never
  : Conditions<T>;

type ElementOf<T> = T extends Iterable<infer Element> ? NonNullable<Element> : T;
