import { NEVER } from '../ability/conditions/condition.js';
import type { Requirement } from '../plan/plan.js';
import { forEachRequirement, given, type Attempt } from './attempt.js';
import { recordName } from './audited.js';
import { buildHurdles, loadHurdles } from './record-hurdles.js';
import { inWords, onAttribute, onlyWhen, onRecord, summedUp, type Hurdle } from './hurdle.js';

/** What `admit` in the guard demands, for all of a row's requests at once. */
export function beforeResolver(attempt: Attempt): Hurdle[] {
  const { audited, field, requests, role } = attempt;
  const onParent = audited.plan.types.get(field.typeName)?.checks ?? [];
  return [
    ...onParent.map((check) => onRecord(role, check)),
    ...field.attributeRules.flatMap(({ check }) => onAttribute(role, check)),
    ...forEachRequirement(attempt, (requirement) => meet(attempt, requirement)),
    ...(field.input?.loads ?? [])
      .filter(
        (load) =>
          !requests.built.some(({ key, build }) => key === load && build.toCreate.length > 0),
      )
      .flatMap((load) =>
        given(
          requests.loaded.get(load.coordinate),
          recordName(field, load),
          loadHurdles(attempt, load),
        ),
      ),
    ...requests.built.flatMap((built) => buildHurdles(attempt, built)),
  ];
}

function meet({ field, requests, role }: Attempt, requirement: Requirement): Hurdle[] {
  const { on, check, filtersResult, isManual } = requirement;
  if (on === 'parent') return [onRecord(role, check)];
  if (on === 'arguments') return [onRecord(role, check, 'arguments')];

  const { loads = [], builds = [] } = field.input ?? {};
  const records = [
    ...loads.map((load) => ({
      ...load,
      as: recordName(field, load),
      certainty: requests.loaded.get(load.coordinate),
    })),
    ...builds
      .filter(
        ({ toCreate, toUpdate }) =>
          on === 'subject' || (toCreate.length > 0 && toUpdate.length > 0),
      )
      .map((build) => {
        const built = requests.built.find((each) => each.build === build);
        return { ...build, as: built?.as ?? recordName(field, build), certainty: built?.certainty };
      }),
  ].filter(({ subject }) => subject === check.subject);
  const onRecords = records.flatMap(({ certainty, as }) =>
    given(certainty, as, [onRecord(role, check, as)]),
  );
  const { some, all } = role.withoutRecord.get(check) ?? {};
  const refused = { ...onRecord(role, check), condition: NEVER };
  const mayUseRecords = on === 'loaded' || some;
  const firstLook = mayUseRecords ? [] : [refused];

  if (filtersResult || records.some(({ certainty }) => certainty === 'certain'))
    return [...firstLook, ...onRecords];
  if (isManual) {
    const own = onlyWhen('the resolver checks', [onRecord(role, check, check.subject)]);
    const words = inWords("the resolver's own check passes");
    return [...firstLook, ...onRecords, ...(all ? [] : [summedUp(words, own)])];
  }
  if (all) return onRecords;
  if (records.length === 0 || !mayUseRecords) return [refused];
  // Only a request that gives a record can pass, so here even the optional ones count.
  const names = records.map(({ as }) => as).join(' or ');
  return [inWords(`${names} is given`), onRecord(role, check, names)];
}
