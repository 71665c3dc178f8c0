import type { Check, ObjectsPlan } from '../../plan/plan.js';

/** The rows of a page, which have passed their types' checks and those of the connection's field. */
export class Cleared {
  readonly #rows: readonly unknown[];
  #next = 0;
  #all: Set<unknown> | undefined;

  constructor(
    readonly as: ObjectsPlan,
    private readonly checks: readonly Check[],
    rows: readonly unknown[],
    /** By row, the concrete type that it was checked as, if `as` is abstract. */
    readonly types: ReadonlyMap<unknown, string | undefined> | undefined,
  ) {
    this.#rows = [...rows];
  }

  /** Whether the row has passed all of these. `edges`, `nodes` and `node` may add checks. */
  covers(row: unknown, objects: ObjectsPlan | undefined, checks: readonly Check[]): boolean {
    return (
      objects === this.as && checks.every((check) => this.checks.includes(check)) && this.#has(row)
    );
  }

  /** They are nearly always asked about in their order, which spares hashing each. */
  #has(row: unknown): boolean {
    const rows = this.#rows;
    if (rows.length === 0 || rows[this.#next] !== row)
      return (this.#all ??= new Set(rows)).has(row);
    this.#next = (this.#next + 1) % rows.length;
    return true;
  }
}
