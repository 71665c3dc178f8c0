import { isAbstractType } from 'graphql';
import { obstacleTo } from '../plan/filter-obstacles.js';
import { isAboutRows } from '../plan/filters.js';
import type { ObjectsPlan, Requirement } from '../plan/plan.js';
import type { Audited, AuditedField } from './audited.js';
import { ifGiven, onAnyType, type Hurdle } from './hurdle.js';
import type { Certainty, Requests } from './requests.js';
import type { Role } from './role.js';

/** One role's requests to one field. */
export interface Attempt {
  readonly audited: Audited;
  readonly field: AuditedField;
  readonly requests: Requests;
  readonly role: Role;
}

export function forEachRequirement(
  { audited, field, requests }: Attempt,
  hurdlesOf: (requirement: Requirement) => Hurdle[],
): Hurdle[] {
  // The results settle an input's check only where it is about them.
  const asUsed = (requirement: Requirement, coordinate: string): Requirement => {
    if (!requirement.filtersResult || requirement.isManual) return requirement;
    const rows = audited.plan.rowNames((field.result?.nodes ?? field.result?.objects)?.typeName);
    const filtersResult =
      !obstacleTo(field, {}, 'query') &&
      (requests.routes.get(coordinate) ?? []).every(({ detours, name, usable }) =>
        isAboutRows(rows, detours, name, usable, requirement.check.attribute),
      );
    return { ...requirement, filtersResult };
  };
  return [
    ...field.requirements.flatMap(hurdlesOf),
    ...[...requests.used].flatMap(([coordinate, certainty]) =>
      given(
        certainty,
        coordinate,
        field.input?.requirements
          .get(coordinate)
          ?.flatMap((each) => hurdlesOf(asUsed(each, coordinate))) ?? [],
      ),
    ),
  ];
}

export function objectHurdles(
  { audited: { schema }, role }: Attempt,
  { typeName, checks }: ObjectsPlan,
  target: string,
  extra?: ObjectsPlan['checks'],
): Hurdle[] {
  const type = schema.getType(typeName);
  const names = isAbstractType(type)
    ? schema.getPossibleTypes(type).map(({ name }) => name)
    : [typeName];
  const byType = names.map((name) => ({
    name,
    checks: [...(checks.get(name) ?? []), ...(extra?.get(name) ?? [])],
  }));
  return onAnyType(role, byType, target);
}

export function given(certainty: Certainty | undefined, name: string, hurdles: Hurdle[]): Hurdle[] {
  if (!certainty) return [];
  return certainty === 'certain' ? hurdles : ifGiven(name, hurdles);
}
