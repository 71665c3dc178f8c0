import type { Check, LoadPlan } from '../plan/plan.js';
import { unique } from '../support/collections.js';
import { given, objectHurdles, type Attempt } from './attempt.js';
import { accessOf, inWords, onlyWhen, onRecord, summedUp, type Hurdle } from './hurdle.js';
import type { Built } from './requests.js';

export function loadHurdles(attempt: Attempt, { as, objects, checks }: LoadPlan): Hurdle[] {
  return objectHurdles(attempt, objects, as, checks);
}

export function buildHurdles(attempt: Attempt, built: Built): Hurdle[] {
  const { build, key, as, name, certainty, hasKey, supplied } = built;
  const { requests, role } = attempt;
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
    ];
  };
  const toCreate = hurdles('toCreate', [as]);
  if (!key) return given(certainty, name, toCreate);

  const toUpdate = hurdles('toUpdate', [key.as, as]);
  if (build.toCreate.length === 0) {
    const needsKey = hasKey ? [] : [inWords(`${key.as} is given`)];
    return given(certainty, name, [...needsKey, ...toUpdate]);
  }
  if (!requests.loaded.has(key.coordinate)) return given(certainty, name, toCreate);
  const onKey = unique(build.onKeys)
    .filter(({ attribute }) => attribute === key.by)
    .map((check) => onRecord(role, check, as));
  return given(
    certainty,
    name,
    either(key.as, [...loadHurdles(attempt, key), ...toUpdate], [...toCreate, ...onKey]),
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
