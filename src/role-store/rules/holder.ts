import type { Rule } from '../../ability/rule.js';

export type HolderKind = 'role' | 'group';

/** A stored role or group. */
export interface Holder {
  readonly name: string;
  readonly kind: HolderKind;
  readonly rank: number;
  /** The groups that a role is in. */
  readonly groups: readonly string[];
  readonly rules: readonly { readonly id: string; readonly text: string }[];
}

export interface Ranked {
  readonly holder: Holder;
  readonly id: string;
  readonly pattern: Pick<Rule, 'effect'>;
}

/**
 * Sorts the lowest first. Nothing here depends on when a rule was written, so writers that race
 * end up with the same ability. Past rank and effect, the order only picks the rule to `explain`.
 */
export function byRank(left: Ranked, right: Ranked): number {
  const compare = (key: (rule: Ranked) => string | number | boolean): number =>
    Number(key(left) > key(right)) - Number(key(left) < key(right));
  return (
    compare(({ holder }) => holder.rank) ||
    compare(({ pattern }) => pattern.effect === 'cannot') ||
    compare(({ holder }) => holder.kind === 'role') ||
    compare(({ holder }) => holder.name) ||
    compare(({ id }) => id)
  );
}

export function placeOf({ kind, name }: Holder, id: string): string {
  return `${kind} ${JSON.stringify(name)}, rules[${id}]`;
}
