import { hasPredicate, NEVER, type Condition } from '../../ability/conditions/condition.js';
import { groupBy, memoize, uniqueBy } from '../../support/collections.js';
import type { Fields } from '../../support/values.js';
import type { Demand } from '../demand.js';
import { gainOf, type Gain } from './gain.js';

/** A request that was refused and gets through. */
export interface Example {
  readonly when: readonly string[];
  readonly records: readonly { readonly on: string; readonly record: Fields }[];
}

export type CompareDemands = (before: readonly Demand[], after: readonly Demand[]) => Gain<Example>;

const GRAVEST_FIRST = ['shown', 'undecided', 'unproven', 'none'] as const;

/** It remembers conditions by identity, so give it one object for those that are written alike. */
export function demandComparer(): CompareDemands {
  let count = 0;
  const idOf = memoize<Condition, number>(() => count++);
  const isCode = memoize(hasPredicate);
  const keyOf = ({ on, when, condition }: Demand): string =>
    `${idOf(condition)}\0${on}\0${when.join('\0')}`;
  const known = new Map<string, Gain<Fields>>();

  const gainOn = (on: string, ...sides: [readonly Demand[], readonly Demand[]]): Gain<Fields> => {
    const [before = [], after = []] = sides.map((side) => [
      ...new Set(side.filter((each) => each.on === on).map(({ condition }) => condition)),
    ]);
    const key = `${String(before.map(idOf))}>${String(after.map(idOf))}`;
    const gain =
      known.get(key) ??
      gainOf({ kind: 'and', conditions: before }, { kind: 'and', conditions: after });
    known.set(key, gain);
    return gain;
  };

  /** For requests that failed this demand, with no more circumstances than it needs. */
  const gainAt = (
    { on, when }: Demand,
    ...sides: [readonly Demand[], readonly Demand[]]
  ): Gain<Example> => {
    const [before = [], after = []] = sides.map((side) =>
      side.filter((each) => each.when.every((circumstance) => when.includes(circumstance))),
    );
    const own = gainOn(on, before, after);
    if (own.kind === 'none') return own;
    // The request's other records must pass too, whether or not they did.
    const others = [...groupBy(after, (each) => each.on).keys()].filter((other) => other !== on);
    const gains = [
      { on, gain: own },
      ...others.map((other) => ({
        on: other,
        gain: gainOn(other, [{ on: other, when, condition: NEVER }, ...before], after),
      })),
    ];
    const weakest = GRAVEST_FIRST.flatMap((kind) =>
      gains.filter(({ gain }) => gain.kind === kind),
    ).at(-1);
    if (weakest && weakest.gain.kind !== 'shown') return weakest.gain;
    const records = gains.flatMap((each) =>
      each.gain.kind === 'shown' && Object.keys(each.gain.shown).length > 0
        ? { on: each.on, record: each.gain.shown }
        : [],
    );
    return { kind: 'shown', shown: { when, records } };
  };

  return (before, after) => {
    const kept = new Set(after.map(keyOf));
    const changed = before.filter((each) => !kept.has(keyOf(each)) || isCode(each.condition));
    let gravest: Gain<Example> = { kind: 'none' };
    for (const demand of uniqueBy(changed, ({ on, when }) => [on, ...when].join('\0'))) {
      const gain = gainAt(demand, before, after);
      // An example with a record in it tells the most.
      if (gain.kind === 'shown' && gain.shown.records.length > 0) return gain;
      if (GRAVEST_FIRST.indexOf(gain.kind) < GRAVEST_FIRST.indexOf(gravest.kind)) gravest = gain;
    }
    return gravest;
  };
}
