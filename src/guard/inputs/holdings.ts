import type { Plan, Requirement } from '../../plan/plan.js';
import { memoize } from '../../support/collections.js';
import { countRecords } from './builds/targets.js';
import { namesRecords, type InputReading, type Place } from './read-input.js';

/** Where in its input a request loads or builds records of one subject. */
export interface Holdings {
  readonly any: boolean;
  /** Whether an input here is about one of them, and not about a sibling that has none. */
  readonly speakFor: (place: Place) => boolean;
  /** Whether a filter here applies to nothing but a record whose key it gives. */
  readonly narrow: (place: Place) => boolean;
}

export function holdingsOf(
  plan: Plan,
  { loads, builds }: InputReading,
  subject: string,
  on: Requirement['on'],
): Holdings {
  const own = new Set<Place>();
  for (const site of loads)
    if (site.load.subject === subject && namesRecords(site)) own.add(site.holder);
  for (const { build, inputs } of builds) {
    // Under orCreate, a new record takes the place of the loaded one.
    const standsIn = on === 'subject' || (build.toCreate.length > 0 && build.toUpdate.length > 0);
    if (build.subject !== subject || !standsIn) continue;
    for (const place of inputs) if (place && countRecords(plan, build, place) > 0) own.add(place);
  }

  // The places with a record in them, unless it is in another input of their own type.
  const holding = new Set<Place>();
  const holdingTypes = new Set<Place['plan']>();
  for (const start of own) {
    const passed = new Set<Place['plan']>();
    for (let place: Place | undefined = start; place; place = place.parent) {
      if (!passed.has(place.plan)) holding.add(place);
      passed.add(place.plan);
      holdingTypes.add(place.plan);
    }
  }
  const hasKey = memoize(({ fields }: Place['plan']) => plan.keysAmong(fields, subject).length > 0);
  const couldHaveRecord = ({ plan: type, via }: Place): boolean =>
    holdingTypes.has(type) || (!!via?.listDepth && hasKey(type));

  return {
    any: own.size > 0,
    speakFor(start) {
      let place = start;
      while (own.size > 0 && place.parent && !couldHaveRecord(place)) place = place.parent;
      return holding.has(place);
    },
    narrow(start) {
      let place: Place | undefined = start;
      while (own.size > 0 && place?.isFilter && !own.has(place))
        place = place.via?.isDetour ? undefined : place.parent;
      return !!place?.isFilter && own.has(place);
    },
  };
}
