import type { MaybePromise } from './maybe-promise.js';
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

export type ActionOf<V extends Vocabulary> = V['actions'] | 'manage';

export type SubjectOf<V extends Vocabulary> = (keyof V['subjects'] & string) | 'all';

type EntryOf<V extends Vocabulary, S> = V['subjects'][S extends keyof V['subjects']
  ? S
  : keyof V['subjects']];

export type RecordOf<V extends Vocabulary, S> = EntryOf<V, S>['record'];

export type AttributeOf<V extends Vocabulary, S> = EntryOf<V, S>['attributes'];

export type Predicate<R> = (record: R, question: Question) => MaybePromise<unknown>;

/** A record of unknown type lets any property be named. */
export type Shape<R> = [keyof R] extends [never] ? Readonly<Record<string, unknown>> : R;

export type Conditions<R> = [keyof R] extends [never]
  ? Readonly<Record<string, unknown>>
  : { readonly [Key in keyof R]?: PropertyConditions<R[Key]> } & Logic<Conditions<R>>;

interface Logic<T> {
  readonly $and?: readonly T[];
  readonly $or?: readonly T[];
  readonly $not?: T;
}

interface Operators<T> extends Logic<Operators<T>> {
  readonly $eq?: T | null;
  readonly $ne?: T | null;
  readonly $in?: readonly (T | null)[];
  readonly $nin?: readonly (T | null)[];
  readonly $lt?: T;
  readonly $lte?: T;
  readonly $gt?: T;
  readonly $gte?: T;
}

type Scalar = string | number | bigint | boolean | Date | { equals(other: never): boolean };

type PropertyConditions<T> = [NonNullable<T>] extends [Scalar]
  ? OneOrMany<NonNullable<T> | null> | Operators<NonNullable<T>>
  : Conditions<ElementOf<NonNullable<T>>> | Operators<never> | null;

type ElementOf<T> = T extends Iterable<infer Element> ? NonNullable<Element> : T;
