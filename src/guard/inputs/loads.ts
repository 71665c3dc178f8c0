import type { Check, InputPlan, LoadPlan } from '../../plan/plan.js';
import { andThen, mapTogether, type MaybePromise } from '../../support/maybe-promise.js';
import { wait, type Steps } from '../../support/steps.js';
import { isList } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { memberTypeOf } from '../results/check-object.js';
import { firstObjection, judgeInTurn, refuse, type Objection } from '../verdicts/judge.js';
import { Refusal } from '../verdicts/refusal.js';
import { fetchRecords } from './fetch-records.js';
import { readInput, type LoadSite } from './read-input.js';

interface Fetched {
  readonly load: LoadPlan;
  /** By key as it was sent. */
  readonly records: ReadonlyMap<unknown, object | undefined>;
}

/** A record with its concrete type. Neither is there if the key names no record of that type. */
interface Found {
  readonly load: LoadPlan;
  readonly record?: object;
  readonly typeName?: string;
}

/** Fetches and checks the records, adds them beside their keys, and gives them by subject. */
export function* loadRecords(
  call: Call,
  input: InputPlan,
  sites: readonly LoadSite[],
): Steps<Refusal | ReadonlyMap<string, readonly object[]>> {
  const fetched = yield* wait(
    mapTogether(input.loads, (load) => fetchFor(call, input, load, sites)),
  );
  const all = fetched.flatMap(({ load, records }) =>
    [...new Set(records.values())].map((record) => ({ load, record })),
  );
  const found = yield* wait(mapTogether(all, ({ load, record }) => identify(call, load, record)));
  // Visibility comes first for every key, so that no other answer tells a hidden record from a missing one.
  const refusal =
    (yield* wait(firstObjection(found, (each) => refuseUnseen(call, each)))) ??
    (yield* wait(firstObjection(found, (each) => judgeAsItsType(call, each.load.checks, each))));
  if (refusal) return refusal;

  for (const each of fetched) addBesideKeys(each, sites);
  const bySubject = new Map(fetched.map(({ load }): [string, object[]] => [load.subject, []]));
  for (const { load, record } of all) if (record) bySubject.get(load.subject)?.push(record);
  return bySubject;
}

function fetchFor(
  call: Call,
  input: InputPlan,
  load: LoadPlan,
  sites: readonly LoadSite[],
): MaybePromise<Fetched> {
  const keys = sites.filter((site) => site.load === load).flatMap((site) => site.keys);
  if (keys.length === 0) return { load, records: new Map() };
  const others = readInput(call.field.runtime.plan, input.arguments, call.args, load).args;
  return fetchRecords(call, load, keys, others).then((records) => ({
    load,
    records: new Map(keys.map((key, index) => [key, records[index]])),
  }));
}

function identify(call: Call, load: LoadPlan, record: object | undefined): MaybePromise<Found> {
  return andThen(record && memberTypeOf(call, load.objects, record), (typeName) =>
    typeName ? { load, record, typeName } : { load },
  );
}

function refuseUnseen(call: Call, found: Found): Objection {
  const { subject, objects, checks } = found.load;
  // The same for both cases, so that not even the handler can tell them apart.
  const [[own] = []] = checks.values();
  const action = (own ?? objects.sharedChecks[0])?.action ?? 'read';
  const check: Check = { action, subject, attribute: undefined };
  const objection = found.record
    ? judgeAsItsType(call, objects.checks, found)
    : refuse(call, 'load', check);
  return andThen(objection, (refusal) => refusal && new Refusal('load', check, 'notFound'));
}

function judgeAsItsType(
  call: Call,
  checks: LoadPlan['checks'],
  { record, typeName = '' }: Found,
): Objection {
  return judgeInTurn(call, 'load', checks.get(typeName) ?? [], record);
}

function addBesideKeys({ load, records }: Fetched, sites: readonly LoadSite[]): void {
  const recordOf = (key: unknown): object | null => records.get(key) ?? null;
  for (const { given, holder } of sites.filter((site) => site.load === load)) {
    holder[load.as] = load.isList && isList(given) ? given.map(recordOf) : recordOf(given);
  }
}
