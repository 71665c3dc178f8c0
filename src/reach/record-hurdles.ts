import type { Check, LoadPlan } from '../plan/plan.js';
import { unique } from '../support/collections.js';
import { given, objectHurdles, type Attempt } from './attempt.js';
import { recordName } from './audited.js';
import { accessOf, inWords, onlyWhen, onRecord, summedUp, type Hurdle } from './hurdle.js';
import type { Built } from './requests.js';
import { isTranslated, onValues } from './translated.js';

export function loadHurdles(attempt: Attempt, load: LoadPlan): Hurdle[] {
  return objectHurdles(attempt, load.objects, recordName(attempt.field, load), load.checks);
}

export function buildHurdles(attempt: Attempt, built: Built): Hurdle[] {
  const { build, key, as, name, certainty, hasKey, supplied } = built;
  const { audited, field, requests, role } = attempt;
  const hurdles = (side: 'toUpdate' | 'toCreate', targets: readonly string[]): Hurdle[] => {
    const on = (checks: readonly Check[]): Hurdle[] =>
      targets.flatMap((target) => checks.map((check) => onRecord(role, check, target)));
    return [
      ...on(build[side]),
      ...build.attributes.flatMap((part) =>
        given(supplied.get(part.name), `new ${part.name}`, on(part[side])),
      ),
      ...build.links.flatMap((part) =>
        given(
          supplied.get(part.name),
          `new ${part.name}`,
          on(part[side].filter(role.isNamedByCannot)),
        ),
      ),
      ...(isTranslated(audited, build) ? targets : []).flatMap((target) =>
        build[side].flatMap((check) => onValues(role, build, check, target)),
      ),
    ];
  };
  const toCreate = hurdles('toCreate', [as]);
  if (!key) return given(certainty, name, toCreate);

  const old = recordName(field, key);
  const toUpdate = hurdles('toUpdate', [old, as]);
  if (build.toCreate.length === 0) {
    const needsKey = hasKey ? [] : [inWords(`${old} is given`)];
    return given(certainty, name, [...needsKey, ...toUpdate]);
  }
  // A request that could not create may still send the optional key, and update.
  if (!requests.loaded.has(key.coordinate) && accessOf(toCreate) !== 'never')
    return given(certainty, name, toCreate);
  const onKey = unique(build.onKeys)
    .filter(({ attribute }) => attribute === key.by)
    .map((check) => onRecord(role, check, as));
  return given(
    certainty,
    name,
    either(old, [...loadHurdles(attempt, key), ...toUpdate], [...toCreate, ...onKey]),
  );
}

/** Under `orCreate`, the record decides which of the two a request meets. */
function either(record: string, toUpdate: Hurdle[], toCreate: Hurdle[]): Hurdle[] {
  const [exists, isNew] = [`${record} exists`, `${record} is new`];
  const [ifExists, ifNew] = [onlyWhen(exists, toUpdate), onlyWhen(isNew, toCreate)];
  const [noUpdate, noCreate] = [toUpdate, toCreate].map((each) => accessOf(each) === 'never');
  if (noUpdate && !noCreate) return [summedUp(inWords(isNew), ifExists), ...ifNew];
  if (noCreate && !noUpdate) return [summedUp(inWords(exists), ifNew), ...ifExists];
  const labelled = (hurdles: Hurdle[], label: string): Hurdle[] =>
    hurdles.map((hurdle) => ({ ...hurdle, target: `${hurdle.target}, if ${label}` }));
  return [...labelled(ifExists, exists), ...labelled(ifNew, isNew)];
}
