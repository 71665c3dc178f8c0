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
export type Conditions<R, V extends Vocabulary> = IfKnown<R, ConditionsOn<R, V, unknown>, object>;

/** `Extra` holds the keys that only a relation's conditions have. */
type ConditionsOn<R, V extends Vocabulary, Extra> = {
  readonly [Key in keyof R & string]?: unknown extends R[Key]
    ? unknown
    : PropertyConditions<NonNullable<R[Key]>, V>;
} & Logic<R, V, Extra> &
  Extra;

interface Logic<R, V extends Vocabulary, Extra> {
  readonly $and?: readonly ConditionsOn<R, V, Extra>[];
  readonly $or?: readonly ConditionsOn<R, V, Extra>[];
  readonly $not?: ConditionsOn<R, V, Extra>;
  // Else a string, a list or a function would pass for conditions on `length` or `name`.
  readonly [Symbol.iterator]?: never;
  readonly [Symbol.hasInstance]?: never;
}

interface Can<V extends Vocabulary> {
  readonly $can?: readonly [action: ActionOf<V>, subject: SubjectOf<V>];
}

/** `T` is what the property compares with, and `Element` what it may hold. */
interface Operators<T, Element> {
  readonly $eq?: T | null;
  readonly $ne?: T | null;
  readonly $in?: readonly (T | null)[];
  readonly $nin?: readonly (T | null)[];
  readonly $lt?: T;
  readonly $lte?: T;
  readonly $gt?: T;
  readonly $gte?: T;
  readonly $startsWith?: T extends string ? string : never;
  readonly $has?: [Element] extends [never] ? never : OneOrMany<Element | null>;
  readonly $and?: readonly Operators<T, Element>[];
  readonly $or?: readonly Operators<T, Element>[];
  readonly $not?: Operators<T, Element>;
}

type Comparison<T, Element> = T | null | readonly (T | null)[] | Operators<T, Element>;

type Scalar = string | number | bigint | boolean | Date;

type NumberObject =
  | { toFixed(...args: never): string }
  | { readonly _bsontype: 'Long' | 'Decimal128' | 'Int32' | 'Double' };

/** What a rule may compare a `T` with. */
type Comparand<T> = T extends Scalar
  ? T
  : Extract<T, Equatable> | (T extends NumberObject ? number | bigint | string : never);

type PropertyConditions<T, V extends Vocabulary> = [T] extends [Scalar]
  ? Comparison<T, never>
  : Comparison<Comparand<T>, HeldBy<T>> | Related<ElementOf<Exclude<T, Scalar>>, V>;

/** A method, a promise or a list of scalars holds no record for conditions to read. */
type Related<T, V extends Vocabulary> = [T] extends [
  Scalar | PromiseLike<unknown> | ((...args: never) => unknown),
]
  ? never
  : IfKnown<T, ConditionsOn<T, V, Can<V>>, object>;

type ElementOf<T> = T extends Iterable<infer Element> ? NonNullable<Element> : T;

type HeldBy<T> = T extends string | Uint8Array
  ? never
  : T extends Iterable<infer Element>
    ? Comparand<unknown extends Element ? Scalar | Equatable : Element>
    : never;
