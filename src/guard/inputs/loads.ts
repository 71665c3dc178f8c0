import type { Check, InputPlan, LoadPlan, Requirement } from '../../plan/plan.js';
import { andThen, mapTogether, type MaybePromise } from '../../support/maybe-promise.js';
import { wait, type Steps } from '../../support/steps.js';
import { isList, type Fields } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { memberTypeOf } from '../results/check-object.js';
import { firstObjection, judge, judgeInTurn, refuse, type Objection } from '../verdicts/judge.js';
import { Refusal } from '../verdicts/refusal.js';
import { creatingKeys } from './builds/targets.js';
import { lookUp, type Lookup } from './look-up.js';
import type { InputReading, LoadSite } from './read-input.js';

export type Loaded = ReadonlyMap<LoadSite, readonly Lookup[]>;

/** A record with its concrete type. Neither is there if the key names no record of that type. */
interface Found {
  readonly load: LoadPlan;
  /** The properties that it was looked up by. */
  readonly by: readonly string[];
  readonly record?: object;
  readonly typeName?: string;
}

/** Fetches the records, checks them by their directives and `requirements`, and adds them beside their keys. */
export function* loadRecords(
  call: Call,
  input: InputPlan,
  reading: InputReading,
  requirements: readonly Requirement[],
): Steps<Refusal | Loaded> {
  const creating = creatingKeys(call.field.runtime.plan, reading);
  const byLoad = yield* lookUp(call, input, reading.loads, creating);
  const distinct = byLoad.flatMap((lookups) => [
    ...new Map(
      lookups.filter((each) => each.record ?? each.isMissing).map((each) => [each.record, each]),
    ).values(),
  ]);
  const found = yield* wait(mapTogether(distinct, (lookup) => identify(call, lookup)));

  // Visibility comes first for every key, so that no other answer tells a hidden record from a missing one.
  const refusal =
    (yield* wait(firstObjection(found, (each) => refuseUnseen(call, each, requirements)))) ??
    (yield* wait(
      firstObjection(found, (each) =>
        judgeInTurn(call, 'load', ownChecks(each, false), each.record),
      ),
    ));
  if (refusal) return refusal;
  for (const { kind, check } of requirements) {
    const records = found.filter(
      (each) => each.load.subject === check.subject && !hidesKey(call, each, check),
    );
    const objection = yield* wait(
      firstObjection(records, ({ record }) => judge(call, kind, check, record)),
    );
    if (objection) return new Refusal(objection.kind, objection.details, 'forbidden');
  }

  const loaded = new Map(reading.loads.map((site): [LoadSite, Lookup[]] => [site, []]));
  for (const lookup of byLoad.flat()) loaded.get(lookup.site)?.push(lookup);
  for (const [{ load, holder, name = '' }, lookups] of loaded) {
    const records = lookups.map(({ record }) => record ?? null);
    holder.copy[load.as] = load.isList && isList(holder.given[name]) ? records : records[0];
  }
  call.loaded = byLoad
    .flat()
    .flatMap(({ site, record }) =>
      record ? { subject: site.load.subject, record: record as Fields } : [],
    );
  return loaded;
}

function identify(call: Call, { site: { load }, key, record }: Lookup): MaybePromise<Found> {
  const by = Object.keys(key);
  return andThen(record && memberTypeOf(call, load.objects, record), (typeName) =>
    typeName ? { load, by, record, typeName } : { load, by },
  );
}

function refuseUnseen(call: Call, found: Found, requirements: readonly Requirement[]): Objection {
  const { load, record, typeName = '' } = found;
  const { subject, objects, checks } = load;
  // The same for both cases, so that not even the handler can tell them apart.
  const [[own] = []] = checks.values();
  const action = (own ?? objects.sharedChecks[0])?.action ?? 'read';
  const check: Check = { action, subject, attribute: undefined };
  const notFound = (): Refusal => new Refusal('load', check, 'notFound');
  if (!record) return andThen(refuse(call, 'load', check), notFound);

  const visibility = [
    ...(objects.checks.get(typeName) ?? []),
    ...ownChecks(found, true),
    ...requirements
      .map((each) => each.check)
      .filter((each) => each.subject === subject && hidesKey(call, found, each)),
  ];
  return andThen(judgeInTurn(call, 'load', visibility, record), (refusal) => refusal && notFound());
}

// To find a record by a value is to learn the value, so a check on that attribute hides the record.

/** The directive's own checks that are about the key, or the others. The attribute may be its alias. */
function ownChecks(found: Found, onKey: boolean): Check[] {
  const { load, by, typeName = '' } = found;
  const isOnKey = (check: Check): boolean =>
    check.attribute !== undefined &&
    (by.includes(check.attribute) || (by.join() !== 'id' && isReading(found, check)));
  return (load.checks.get(typeName) ?? []).filter((check) => isOnKey(check) === onKey);
}

/** For another directive's check, whose attribute may be no more than its argument's name. */
function hidesKey({ field }: Call, found: Found, check: Check): boolean {
  const { attribute = 'id' } = check;
  if (attribute === 'id' || !found.by.includes(attribute)) return false;
  return field.plan.operation !== 'mutation' || isReading(found, check);
}

function isReading({ load, typeName = '' }: Found, { action }: Check): boolean {
  return (
    action === 'read' || !!load.objects.checks.get(typeName)?.some((each) => each.action === action)
  );
}
