import type { PropertyCondition } from '../../../ability/conditions/condition.js';
import type { Check, Requirement } from '../../../plan/plan.js';
import type { Fields } from '../../../support/values.js';
import type { Place } from '../read-input.js';
import type { Proposal } from './proposal.js';
import type { Nesting } from './unread.js';
import type { Given } from './values.js';

/** A record that is being built. */
export interface Draft {
  readonly input: Place;
  readonly proposal: Proposal;
  readonly parent: Draft | undefined;
  /** Set for a nested create. */
  readonly nesting: Nesting | undefined;
  readonly beside: readonly (readonly Given[])[];
  /** The directive's, then those of the attributes that are supplied. */
  readonly checks: readonly Check[];
  /** The field's other checks on the subject. */
  readonly requirements: readonly Requirement[];
  /** What all those read. A nested record adds what its own rules read of this one. */
  read: readonly PropertyCondition[];
  /** Whether a check that is enforced, its own or a nested record's, depends on it. */
  isReliedOn: boolean;
  /** What the ability fills a new record with. */
  initial: Fields;
  /** What the resolver gets. */
  readonly record: Record<string, unknown>;
}
