import { isDeepStrictEqual } from 'node:util';
import { hasPredicate, NEVER } from '../../ability/conditions/condition.js';
import { asCaslReads } from '../../reach/compare/as-casl-reads.js';
import { demandComparer, type Example } from '../../reach/compare/compare-demands.js';
import type { Doubt, Gain } from '../../reach/compare/gain.js';
import { memoize } from '../../support/collections.js';
import type { Standing } from './side.js';

export interface Difference {
  readonly verdict: 'same' | 'narrower' | 'wider' | 'unproven';
  /** What is gained or, if it is narrower, lost. */
  readonly example?: Example;
  /** `words`: the baseline has only the words of its condition. */
  readonly doubt?: Doubt | 'words' | 'casl';
}

const REFUSED = { on: '', when: [], condition: NEVER };
// The phrases of a report with no meanings that do not say what their rules were.
const VAGUE = /the code of |the resolver's own check|the checks of its own type/;

export function cellComparer(): (before: Standing, after: Standing) => Difference {
  const compareDemands = demandComparer();
  const gainOf = (from: Standing, to: Standing): Gain<Example> => {
    if (to.cell.access === 'never') return { kind: 'none' };
    // Every type that a field may return can be refused, with no one demand that says so.
    const refusal = from.cell.access === 'never' ? [REFUSED] : [];
    return compareDemands([...(from.demands ?? []), ...refusal], to.demands ?? []);
  };

  const loosen = memoize(asCaslReads);
  const inCasl = (standing: Standing): Standing => ({
    ...standing,
    demands: standing.demands?.map((each) => ({ ...each, condition: loosen(each.condition) })),
  });

  const compare = (before: Standing, after: Standing): Difference => {
    const gain = gainOf(before, after);
    if (gain.kind === 'shown') return { verdict: 'wider', example: gain.shown };
    if (gain.kind === 'undecided') return { verdict: 'wider', doubt: gain.doubt };
    if (before.isCasl || after.isCasl) {
      const { kind } = gainOf(inCasl(before), inCasl(after));
      if (kind === 'shown' || kind === 'undecided') return { verdict: 'wider', doubt: 'casl' };
    }
    if (gain.kind === 'unproven') return { verdict: 'unproven', doubt: 'code' };
    const loss = gainOf(after, before);
    if (loss.kind === 'shown') return { verdict: 'narrower', example: loss.shown };
    return { verdict: loss.kind === 'none' ? 'same' : 'narrower' };
  };

  const known = new Map<string, Difference>();
  return (before, after) => {
    if (!before.demands) return compareWords(before, after);
    const key = `${before.key}\0${after.key}`;
    const difference = known.get(key) ?? compare(before, after);
    known.set(key, difference);
    return difference;
  };
}

function compareWords({ cell: before }: Standing, { cell: after, demands }: Standing): Difference {
  if (after.access === 'never') return { verdict: 'narrower' };
  if (after.access === 'always') return { verdict: 'wider' };
  const isKept = before.conditions.every((old) =>
    after.conditions.some((each) => isDeepStrictEqual(each, old)),
  );
  if (!isKept || before.conditions.length === 0) return { verdict: 'wider', doubt: 'words' };
  const isVague =
    before.conditions.some(({ words }) => VAGUE.test(words)) ||
    demands?.some(({ condition }) => hasPredicate(condition));
  if (isVague) return { verdict: 'unproven', doubt: 'words' };
  return { verdict: after.conditions.length > before.conditions.length ? 'narrower' : 'same' };
}
