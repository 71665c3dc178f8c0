import type { MaybePromise } from '../../support/maybe-promise.js';
import type { Clause, Verdict } from '../clause.js';
import type { Condition } from '../conditions/condition.js';

/** Any supported ability, as the guard and the adapters consult it. */
export interface Authority {
  /** A rule that serves several attributes is the same clause in each of their lists. */
  clauses(action: string, subject: string, attribute?: string): readonly Clause[];
  forSome(action: string, subject: string, attribute?: string): MaybePromise<Verdict>;
  forAll(action: string, subject: string, attribute?: string): MaybePromise<Verdict>;
  /** The permitted records. It may hold predicates. */
  scope(action: string, subject: string, attribute?: string): MaybePromise<Condition>;
  /**
   * Whether the clauses' trees are what judges a record. Where another library's code does,
   * its word on each record is final: a scope only narrows, and no source can answer for it.
   */
  readonly isNative: boolean;
  /** Whether the clauses show its rules. If not, any attribute of any record may be denied. */
  readonly hasRules: boolean;
}
