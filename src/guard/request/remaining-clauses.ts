import type { Clause } from '../../ability/clause.js';
import { ALWAYS } from '../../ability/conditions/condition.js';

const ALREADY_PERMITTED: Clause = Object.freeze({
  allowed: true,
  rule: undefined,
  name: () => "the type's check",
  condition: ALWAYS,
  matches: () => true,
});

/**
 * What is left to decide of `asked` for a record that `given` permits; `undefined` if nothing is.
 * Where `asked` is `given` with rules added, only an added `cannot` can change the answer, so the
 * clauses below the last of those need not run again, nor the database be asked about them.
 */
export function remainingClauses(
  asked: readonly Clause[],
  given: readonly Clause[],
): readonly Clause[] | undefined {
  if (asked === given) return undefined;
  let shared = 0;
  let end = 0;
  asked.forEach((clause, index) => {
    if (clause === given[shared]) shared++;
    else if (!clause.allowed) end = index + 1;
  });
  if (shared < given.length) return asked;
  return end === 0 ? undefined : [...asked.slice(0, end), ALREADY_PERMITTED];
}

/** Stands for rules that could not be compiled. */
export function throwing(error: unknown): Clause {
  return {
    ...ALREADY_PERMITTED,
    allowed: false,
    matches() {
      throw error;
    },
  };
}
