import { isAbstractType } from 'graphql';
import { NEVER } from '../../ability/conditions/condition.js';
import type { Check, ObjectsPlan, Requirement } from '../../plan/plan.js';
import type { Audited, AuditedField } from '../audit/audited.js';
import type { Cell } from '../report.js';
import { toCell } from './cell.js';
import { accessOf, ifGiven, inWords, onAnyType, onRecord, type Hurdle } from './hurdle.js';
import type { Built, Certainty, Requests } from './requests.js';
import type { Role } from './role.js';

/** One role's requests to one field. */
export interface Attempt {
  readonly audited: Audited;
  readonly field: AuditedField;
  readonly requests: Requests;
  readonly role: Role;
}

/** A read gets through if its result does. A write does if its resolver runs. */
export function fieldCell(attempt: Attempt): Cell {
  const admission = beforeResolver(attempt);
  const result = afterResolver(attempt);
  if (!attempt.field.mayWrite) return toCell([...admission, ...result]);

  const cell = toCell(admission);
  const access = accessOf(result);
  if (cell.access === 'never' || access === 'always') return cell;
  const note = access === 'never' ? 'Its result is hidden.' : 'Its result may be hidden.';
  return { ...cell, notes: [...cell.notes, note] };
}

function beforeResolver(attempt: Attempt): Hurdle[] {
  const { audited, field, requests, role } = attempt;
  const onParent = [
    ...(audited.plan.types.get(field.typeName)?.checks ?? []),
    ...field.attributeRules.map(({ check }) => check),
  ];
  return [
    ...onParent.map((check) => onRecord(role, check)),
    ...forEachRequirement(attempt, (requirement) => meet(attempt, requirement)),
    ...(field.input?.loads ?? []).flatMap(({ coordinate, as, objects, checks }) =>
      given(requests.loaded.get(coordinate), as, objectHurdles(attempt, objects, as, checks)),
    ),
    ...requests.built.flatMap((built) => buildHurdles(attempt, built)),
  ];
}

function afterResolver(attempt: Attempt): Hurdle[] {
  const { result } = attempt.field;
  if (!result) return [];
  const targetOf = ({ typeName }: ObjectsPlan): string => `returned ${typeName}`;
  const { objects, nodes } = result;
  const records = nodes ?? objects;
  const onRecords = [
    ...objectHurdles(attempt, records, targetOf(records)),
    ...forEachRequirement(attempt, ({ filtersResult, check }) =>
      filtersResult ? [onRecord(attempt.role, check, targetOf(records))] : [],
    ),
  ];
  if (!nodes) return onRecords;
  // The connection itself still gets through, and with it perhaps a count.
  const isEmptied = accessOf(onRecords) === 'never';
  return [
    ...objectHurdles(attempt, objects, targetOf(objects)),
    ...(isEmptied ? [inWords(`emptied of every ${nodes.typeName}`)] : onRecords),
  ];
}

function forEachRequirement(
  { field, requests }: Attempt,
  hurdlesOf: (requirement: Requirement) => Hurdle[],
): Hurdle[] {
  return [
    ...field.requirements.flatMap(hurdlesOf),
    ...[...requests.used].flatMap(([coordinate, certainty]) =>
      given(
        certainty,
        coordinate,
        field.input?.requirements.get(coordinate)?.flatMap(hurdlesOf) ?? [],
      ),
    ),
  ];
}

/** Follows `meet` in the guard. */
function meet({ field, requests, role }: Attempt, requirement: Requirement): Hurdle[] {
  const { on, check, filtersResult, isManual } = requirement;
  if (on === 'parent') return [onRecord(role, check)];
  if (on === 'arguments') return [onRecord(role, check, 'arguments')];

  const { loads = [], builds = [] } = field.input ?? {};
  const records = [
    ...loads.map((load) => ({ ...load, certainty: requests.loaded.get(load.coordinate) })),
    ...(on === 'subject' ? builds : []).map((build) => ({
      ...build,
      certainty: requests.built.find((built) => built.build === build)?.certainty,
    })),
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
  if (isManual)
    return [
      ...firstLook,
      ...onRecords,
      ...(all ? [] : [inWords("the resolver's own check passes")]),
    ];
  if (all) return onRecords;
  if (records.length === 0 || !mayUseRecords) return [refused];
  // Only a request that gives a record can pass, so here even the optional ones count.
  const names = records.map(({ as }) => as).join(' or ');
  return [inWords(`${names} is given`), onRecord(role, check, names)];
}

function buildHurdles(
  { field, requests, role }: Attempt,
  { build, certainty, supplied }: Built,
): Hurdle[] {
  const base = build.isCreate
    ? undefined
    : field.input?.loads.find(({ subject }) => subject === build.subject);
  const onBoth = (checks: readonly Check[]): Hurdle[] =>
    [...(base ? [base.as] : []), build.as].flatMap((target) =>
      checks.map((check) => onRecord(role, check, target)),
    );
  const mayLackKey = base && requests.loaded.get(base.coordinate) !== 'certain';
  return given(certainty, build.argument, [
    ...(mayLackKey ? [inWords(`${base.as} is given`)] : []),
    ...onBoth(build.checks),
    ...build.attributes.flatMap(({ name, checks }) =>
      given(supplied.get(name), `new ${name}`, onBoth(checks)),
    ),
  ]);
}

function objectHurdles(
  { audited: { schema }, role }: Attempt,
  { typeName, checks }: ObjectsPlan,
  target: string,
  extra?: ObjectsPlan['checks'],
): Hurdle[] {
  const type = schema.getType(typeName);
  const names = isAbstractType(type)
    ? schema.getPossibleTypes(type).map(({ name }) => name)
    : [typeName];
  const byType = names.map((name) => [...(checks.get(name) ?? []), ...(extra?.get(name) ?? [])]);
  return onAnyType(role, byType, target);
}

function given(certainty: Certainty | undefined, name: string, hurdles: Hurdle[]): Hurdle[] {
  if (!certainty) return [];
  return certainty === 'certain' ? hurdles : ifGiven(name, hurdles);
}
