import type { ObjectsPlan } from '../../plan/plan.js';

/** The rows of a page, which have passed every check. */
export class Cleared {
  readonly #rows: readonly unknown[];
  #next = 0;
  #all: Set<unknown> | undefined;

  constructor(
    readonly as: ObjectsPlan,
    rows: readonly unknown[],
    /** By row, the concrete type that it was checked as, if `as` is abstract. */
    readonly types: ReadonlyMap<unknown, string | undefined> | undefined,
  ) {
    this.#rows = [...rows];
  }

  /** They are nearly always asked about in their order, which spares hashing each. */
  has(row: unknown): boolean {
    const rows = this.#rows;
    if (rows.length === 0 || rows[this.#next] !== row)
      return (this.#all ??= new Set(rows)).has(row);
    this.#next = (this.#next + 1) % rows.length;
    return true;
  }
}
