import { hasPredicate, type Condition } from '../../ability/conditions/condition.js';
import type { Fields } from '../../support/values.js';
import { answerOf } from './answer-of.js';
import { withinBudget } from './budget.js';
import { atLeast, atMost, bySource } from './code.js';
import { searchAmong } from './search.js';

/** Why a widening can be neither shown nor ruled out. */
export type Doubt = 'budget' | 'code' | 'types';

export type Gain<Shown> =
  | { readonly kind: 'none' }
  /** None, if code with the same source gives the same answers. */
  | { readonly kind: 'unproven' }
  | { readonly kind: 'undecided'; readonly doubt: Doubt }
  | { readonly kind: 'shown'; readonly shown: Shown };

/** Whether some record matches `after` that did not match `before`. No predicate is run. */
export function gainOf(before: Condition, after: Condition): Gain<Fields> {
  if (!hasPredicate(before) && !hasPredicate(after)) return findGain(before, after);
  const possible = findGain(atLeast(before), atMost(after));
  if (possible.kind === 'none') return possible;
  const certain = findGain(atMost(before), atLeast(after));
  if (certain.kind === 'shown') return certain;
  const likely = findGain(bySource(before), bySource(after));
  if (likely.kind === 'none') return { kind: 'unproven' };
  return likely.kind === 'shown' ? { kind: 'undecided', doubt: 'code' } : likely;
}

function findGain(before: Condition, after: Condition): Gain<Fields> {
  const gained: Condition = {
    kind: 'and',
    conditions: [after, { kind: 'not', condition: before }],
  };
  const found = withinBudget((): Gain<Fields> => {
    const search = searchAmong([gained]);
    const first = search(gained);
    if (!first) return { kind: 'none' };
    // The matcher has the last word.
    const isGained = answerOf(gained);
    const shown = isGained(first) ? first : search(gained, true);
    return shown && isGained(shown)
      ? { kind: 'shown', shown }
      : { kind: 'undecided', doubt: 'types' };
  });
  return found ?? { kind: 'undecided', doubt: 'budget' };
}
