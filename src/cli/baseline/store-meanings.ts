import type { Condition } from '../../ability/conditions/condition.js';
import type { Demand } from '../../reach/demand.js';
import { memoize, sortedBy, uniqueBy } from '../../support/collections.js';
import type { Meanings, StoredDemand } from '../report.js';
import { digestOf, storeCondition } from './store-condition.js';

export interface RowDemands {
  readonly name: string;
  /** In the order of the roles. */
  readonly demands: readonly (readonly Demand[])[];
}

/** Each thing is kept once, under its digest, so that a small change of rules is a small diff. */
export function storeMeanings(
  rows: readonly RowDemands[],
): Pick<Meanings, 'rows' | 'demands' | 'conditions'> {
  const conditions = new Table<unknown>();
  const demands = new Table<readonly StoredDemand[]>();
  const store = memoize((condition: Condition): string[] => {
    const stored = storeCondition(condition);
    return stored.kind === 'always' ? [] : [conditions.add(stored)];
  });
  const storeCell = (all: readonly Demand[]): string => {
    const stored = all.flatMap(({ on, when, condition }) =>
      store(condition).map((id) => ({ on, when, condition: id })),
    );
    return demands.add(
      uniqueBy(stored, ({ on, when, condition }) => [condition, on, ...when].join()),
    );
  };
  return {
    rows: Object.fromEntries(rows.map((row) => [row.name, row.demands.map(storeCell)])),
    demands: demands.toJSON(),
    conditions: conditions.toJSON(),
  };
}

class Table<T> {
  readonly #entries = new Map<string, [id: string, value: T]>();

  add(value: T): string {
    const text = JSON.stringify(value);
    const entry = this.#entries.get(text) ?? [digestOf(text), value];
    this.#entries.set(text, entry);
    return entry[0];
  }

  toJSON(): Record<string, T> {
    return Object.fromEntries(sortedBy(this.#entries.values(), ([id]) => id));
  }
}
