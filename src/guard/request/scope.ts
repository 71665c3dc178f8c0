import type { Check } from '../../plan/plan.js';
import type { Cleared } from './cleared.js';

/** What one call asks of the objects that it leads to, besides their types' checks. */
export interface Scope {
  readonly checks: readonly Check[];
  readonly keepsPositions: boolean;
  readonly cleared?: Cleared | undefined;
  /** By edge, the node that was resolved and checked ahead of the executor. */
  readonly nodes?: Map<unknown, unknown> | undefined;
}
