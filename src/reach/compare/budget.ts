/** How many steps one search may take. A step looks at one part of a condition, or at one value. */
export const STEPS = 10_000_000;

class OverBudget extends Error {}

export type Spend = (steps: number) => void;

/** Counted in steps, not in time, so that every machine gives the same answer. */
export function newBudget(): Spend {
  let left = STEPS;
  return (steps) => {
    left -= steps;
    if (left < 0) throw new OverBudget();
  };
}

/** `undefined` if the work ran out of steps. */
export function withinBudget<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    throw error;
  }
}
