import { covers, type Reach } from './covers.js';
import { byRank, placeOf, type Holder } from './holder.js';
import { isEmpty } from './implies.js';

export interface Entry extends Reach {
  readonly holder: Holder;
  readonly id: string;
  /** What the caller is told when the rule decides. */
  readonly notes: string | undefined;
}

export interface Idle {
  readonly kind: 'duplicate' | 'covered' | 'unreachable';
  readonly message: string;
}

/** Why a rule changes no answer, given the rules that are always held along with it. */
export function whyIdle(
  entry: Entry,
  beside: readonly Entry[],
  isUnused: boolean,
): Idle | undefined {
  const idle = (kind: Idle['kind'], why: string): Idle => ({
    kind,
    message: `${nameOf(entry)} ${why}.`,
  });
  if (isUnused) return idle('unreachable', 'is in a group that has no roles');
  if (isEmpty(entry.condition)) return idle('unreachable', 'has conditions that no record meets');

  // A wider rule of lower rank is no substitute: another role's rule could come between the two.
  const wider = beside.filter(
    (other) => other !== entry && other.holder.rank >= entry.holder.rank && covers(other, entry),
  );
  const { effect } = entry.pattern;
  const above = wider.find((other) => other.pattern.effect !== effect && byRank(other, entry) > 0);
  if (above) return idle('unreachable', `is always outranked by ${nameOf(above)}`);

  for (const other of wider) {
    const saysMore = entry.notes !== undefined && entry.notes !== other.notes;
    if (other.pattern.effect !== effect || saysMore) continue;
    if (!covers(entry, other)) return idle('covered', `is covered by the wider ${nameOf(other)}`);
    // Of two twins in one place, one must stay.
    const stays =
      other.holder === entry.holder && other.notes === entry.notes && entry.id < other.id;
    if (!stays) return idle('duplicate', `duplicates ${nameOf(other)}`);
  }
  return undefined;
}

function nameOf({ holder, id, pattern }: Entry): string {
  const { effect, actions, subjects } = pattern;
  return `${placeOf(holder, id)} (${effect} ${actions.join('/')} ${subjects.join('/')})`;
}
