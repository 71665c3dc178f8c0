import type { Check, ObjectsPlan } from '../../plan/plan.js';

/** What one call asks of the objects that it leads to, besides their types' checks. */
export interface Scope {
  readonly checks: readonly Check[];
  readonly keepsPositions: boolean;
  readonly cleared?: Cleared | undefined;
  /** By edge, the node that was resolved and checked ahead of the executor. */
  readonly nodes?: Map<unknown, unknown> | undefined;
}

/** The rows of a page, which have passed every check, with their concrete types where known. */
export interface Cleared {
  readonly as: ObjectsPlan;
  readonly rows: ReadonlyMap<unknown, string | undefined>;
}
