import type { Condition } from '../ability/conditions/condition.js';

/** A hurdle's exact meaning: in a request of which all of `when` is true, this record must match. */
export interface Demand {
  /** Empty for the row's own object. */
  readonly on: string;
  readonly when: readonly string[];
  readonly condition: Condition;
}

/** Code that a rule runs. Only its source, a function or what CASL was given, tells it from other code. */
export type Code = Extract<Condition, { kind: 'predicate' }> & { readonly source?: unknown };
