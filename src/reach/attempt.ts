import { isAbstractType } from 'graphql';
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
