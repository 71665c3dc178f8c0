import { groupBy } from '../../support/collections.js';
import type { Change, Waiver } from '../report.js';
import { checksOf } from './compare-coverage.js';
import type { Baseline } from './read-baseline.js';

/** A waiver that the baseline lacks is wider, unless what it weakens is new as well. */
export function compareWaivers(baseline: Baseline, waivers: readonly Waiver[]): Change[] {
  const enforced = new Set([
    ...baseline.side.roles,
    ...baseline.coverage.flatMap((entry) =>
      checksOf(entry).flatMap((check) => [entry.coordinate, `${entry.coordinate} ${check}`]),
    ),
  ]);
  // A report from 0.1 tells of some by its warnings, and is given the benefit of the rest.
  const isImplied = ({ code, name }: Waiver): boolean =>
    !code || baseline.warnings.some((each) => each.code === code && each.coordinate === name);
  const old = groupBy(
    baseline.waivers ?? waivers.filter(isImplied),
    ({ name, what }) => `${name} ${what}`,
  );

  return waivers.flatMap(({ name, what, how, weakens }): Change[] => {
    const [was] = old.get(`${name} ${what}`) ?? [];
    if (was && (was.how ?? how) === how) return [];
    if (!weakens.some((each) => enforced.has(each))) return [];
    const message = was ? `${name} ${what}, and not as before.` : `${name} now ${what}.`;
    return [{ verdict: 'wider', name, message, isInherited: false }];
  });
}
