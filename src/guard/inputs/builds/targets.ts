// Which record an input builds.
import { keyOf } from '../../../plan/build-keys.js';
import type { BuildPlan, Plan } from '../../../plan/plan.js';
import { isWhole } from '../../../source/keys.js';
import { unique } from '../../../support/collections.js';
import type { Fields } from '../../../support/values.js';
import type { Lookup } from '../look-up.js';
import {
  namesRecords,
  type BuildSite,
  type InputReading,
  type LoadSite,
  type Place,
} from '../read-input.js';

export interface Target {
  /** The loaded record; `undefined` for a new one. */
  readonly old: Fields | undefined;
  readonly key: Fields;
  readonly site: LoadSite | undefined;
}

const NEW: Target = { old: undefined, key: {}, site: undefined };

/** `undefined` where the input must change a record and names none, or no single one. */
export function targetsOf(
  plan: Plan,
  build: BuildPlan,
  input: Place,
  loaded: ReadonlyMap<LoadSite, readonly Lookup[]>,
): readonly Target[] | undefined {
  const load = keyOf(plan, input.keys.scope, build);
  const sites = keySites(plan, build, input);
  const mayCreate = build.toCreate.length > 0;
  if (sites.length === 0 && mayCreate) return load?.isList ? undefined : [NEW];
  // In a recursive input, the key of `parent` must not stand in for one that was left out.
  const naming = sites.filter(namesRecords);
  if (naming.length > 0 && naming.every(({ holder }) => holder.about !== input.about))
    return undefined;

  const lookups = sites.flatMap((site) => loaded.get(site) ?? []);
  const targets = lookups.map(({ record, key, site }) => ({
    old: record as Fields | undefined,
    key,
    site,
  }));
  if (load?.isList)
    return sites.length > 0 && (mayCreate || targets.every(({ old }) => old)) ? targets : undefined;
  // One key may be given in several objects, if they all name the same record.
  const named = targets.filter(({ key }) => isWhole(key));
  const [target = targets[0]] = named;
  const isSingle = unique(named.map(({ old, key }) => old ?? key)).length <= 1;
  return target && isSingle && (mayCreate || target.old) ? [target] : undefined;
}

function keySites(plan: Plan, build: BuildPlan, { keys }: Place): LoadSite[] {
  const load = keyOf(plan, keys.scope, build);
  return load ? keys.sites.filter((site) => site.load === load) : [];
}

/** How many records an input builds if it is not refused. It is known before anything is loaded. */
export function countRecords(plan: Plan, build: BuildPlan, input: Place): number {
  const sites = keySites(plan, build, input);
  return sites[0]?.load.isList ? sites.reduce((sum, { keys }) => sum + keys.length, 0) : 1;
}

/** The keys that may name no record, because `orCreate` then makes one. */
export function creatingKeys(plan: Plan, { builds }: InputReading): ReadonlySet<LoadSite> {
  return new Set(
    builds
      .filter(({ build }) => build.toCreate.length > 0)
      .flatMap(({ build, inputs }) =>
        inputs.flatMap((input) => (input ? keySites(plan, build, input) : [])),
      ),
  );
}

/** The input of the nearest build around this one. */
export function enclosingInput({ build, holder }: BuildSite): Place | undefined {
  // A field's own build has the holder as its input.
  let place = build.typeName === undefined ? undefined : holder;
  while (place && !place.build) place = place.parent;
  return place;
}
