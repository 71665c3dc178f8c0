// Only so that the compiler finds the module that is augmented below. Nothing of it is emitted.
import type {} from 'expect';
import type { Ability } from '../ability/ability.js';
import type {
  ActionOf,
  AttributeOf,
  RecordOf,
  SubjectOf,
  Vocabulary,
} from '../ability/vocabulary.js';

interface Assertions<R, V extends Vocabulary> {
  /** Passes where `ability.can` does: for this record, or with none, for some record. */
  toBeAbleTo<S extends SubjectOf<V>>(
    action: ActionOf<V>,
    subject: S,
    ...target: [] | [record: RecordOf<V, S>, attribute?: AttributeOf<V, S>]
  ): R;
  /** Passes where `ability.canAll` does: for every record. */
  toAlwaysBeAbleTo<S extends SubjectOf<V>>(
    action: ActionOf<V>,
    subject: S,
    attribute?: AttributeOf<V, S>,
  ): R;
}

type VocabularyOf<T> = [T] extends [Ability<infer V>] ? V : Vocabulary;

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type -- These merge with the test runners' declarations, so they must have their form. */
declare global {
  // Read by Vitest and by @types/jest.
  namespace jest {
    interface Matchers<R, T = {}> extends Assertions<R, VocabularyOf<T>> {}
  }
}

// Read by @jest/globals.
declare module 'expect' {
  interface Matchers<R extends void | Promise<void>, T = unknown> extends Assertions<
    R,
    VocabularyOf<T>
  > {}
}
