import type { InputPlan, LoadPlan } from '../../plan/plan.js';
import { isWhole } from '../../source/keys.js';
import { groupBy } from '../../support/collections.js';
import { mapTogether } from '../../support/maybe-promise.js';
import { runSteps, wait, type Steps } from '../../support/steps.js';
import type { Fields } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { fetchRecords } from './fetch-records.js';
import { keysAt } from './keys.js';
import { readInput, type LoadSite } from './read-input.js';
import { lockInOrder } from './stored/lock-rows.js';

/** One key of a request, with what it names. */
export interface Lookup {
  readonly site: LoadSite;
  readonly key: Fields;
  readonly record: object | undefined;
  /** It should name a record, and names none. */
  readonly isMissing: boolean;
}

/** The keys at all the sites of one load. */
interface Asked {
  readonly load: LoadPlan;
  readonly all: readonly { readonly site: LoadSite; readonly key: Fields }[];
}

/** For each load, what its keys name. Those of `creating` may name no record. */
export function* lookUp(
  call: Call,
  input: InputPlan,
  sites: readonly LoadSite[],
  creating: ReadonlySet<LoadSite>,
): Steps<Lookup[][]> {
  const asked: Asked[] = [];
  for (const ofLoad of groupBy(sites, ({ load }) => load.coordinate).values()) {
    const all: Asked['all'][number][] = [];
    for (const site of ofLoad) for (const key of yield* keysAt(call, site)) all.push({ site, key });
    asked.push({ load: ofLoad[0].load, all });
  }
  if (call.session.isTransaction) {
    const wanted = asked.map(({ load, all }) => ({
      subject: load.subject,
      keys: all.map(({ key }) => key),
    }));
    yield* wait(lockInOrder(call, wanted));
  }
  return yield* wait(
    mapTogether(asked, (each) => runSteps(lookUpOne(call, input, each, creating))),
  );
}

function* lookUpOne(
  call: Call,
  input: InputPlan,
  { load, all }: Asked,
  creating: ReadonlySet<LoadSite>,
): Steps<Lookup[]> {
  const keys = all.map(({ key }) => key).filter(isWhole);
  const others = (): Fields => readInput(call.field.runtime.plan, input, call.args, load).root.copy;
  const fetched =
    keys.length > 0 ? yield* wait(fetchRecords(call, load, keys, others())) : undefined;
  const records = new Map(keys.map((key, index) => [key, fetched?.records[index]]));

  const toCreate = all
    .filter(({ site, key }) => creating.has(site) && records.has(key) && !records.get(key))
    .map(({ key }) => key);
  const isTaken = toCreate.length > 0 && (yield* wait(fetched?.mayExist(toCreate)));
  return all.map(({ site, key }) => {
    const record = records.get(key);
    // A null argument loads nothing, but a field that loads must find its record.
    const isNeeded = creating.has(site)
      ? !!isTaken && records.has(key)
      : records.has(key) || !site.name;
    return { site, key, record, isMissing: isNeeded && !record };
  });
}
