import type { Call } from '../request/call.js';
import { badInput } from '../verdicts/denial.js';
import { countRecords, enclosingInput } from './builds/targets.js';
import type { InputReading, Place } from './read-input.js';

/** Refuses a request that would load or build too much, before it does either. */
export function assertWithinLimits({ field }: Call, { loads, builds }: InputReading): void {
  const { maxLoadKeys, plan } = field.runtime;
  const assertAtMost = (count: number, what: string): void => {
    if (count <= maxLoadKeys) return;
    throw badInput(
      `${field.plan.coordinate} was given ${count} ${what}. Send at most ${maxLoadKeys}.`,
    );
  };
  assertAtMost(
    loads.reduce((sum, { keys }) => sum + keys.length, 0),
    'keys to load',
  );

  // An input within one that builds several records is built for each of them.
  const counts = new Map<Place | undefined, number>();
  let total = 0;
  for (const site of builds) {
    const times = Math.max(1, counts.get(enclosingInput(site)) ?? 1);
    for (const place of site.inputs) {
      if (!place) continue;
      const count = times * countRecords(plan, site.build, place);
      counts.set(place, count);
      total += count;
    }
  }
  assertAtMost(total, 'records to build');
}
