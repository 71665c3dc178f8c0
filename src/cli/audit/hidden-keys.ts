import type { Check, LoadPlan, TypePlan } from '../../plan/plan.js';
import type { Audited, AuditedField } from '../../reach/audited.js';
import type { Role } from '../../reach/role.js';
import type { Warning } from '../report.js';
import { narrows } from './narrows.js';

/** The lookups that confirm a guess at a value which some role may not read. */
export function hiddenKeys(
  audited: Audited,
  field: AuditedField,
  roles: readonly Role[],
): Warning[] {
  const callers = roles.filter((role) =>
    field.requirements.every(({ check }) => role.permitted(check).condition.kind !== 'never'),
  );
  if (callers.length === 0) return [];
  return (field.input?.loads ?? []).flatMap((load) => {
    const { coordinate, subject, by = '', objects, checks } = load;
    const types = [...audited.plan.types.values()].filter(
      ({ name, subjects }) => objects.checks.has(name) || [name, ...subjects].includes(subject),
    );
    const guessers = callers.filter((role) =>
      types.some((type) => {
        const own = checks.get(type.name) ?? checks.get(subject) ?? [];
        // A record that fails a check on the key's attribute is not found either.
        const given = [...type.checks, ...own.filter(({ attribute }) => attribute === by)];
        return checksOnKey(audited, type, load).some((check) => narrows(role, given, check));
      }),
    );
    if (guessers.length === 0) return [];
    const names = guessers.map(({ name }) => name).join(', ');
    const message = `It confirms a guess at ${subject}.${by}, which ${names} may not read. Unless that is a secret that grants access, add the action that reads it and attribute: "${by}".`;
    return { code: 'hidden-key', coordinate, message };
  });
}

/** What reading the key demands: as the field of that name, or as one that names it as its attribute. */
function checksOnKey({ fields }: Audited, { name }: TypePlan, { by }: LoadPlan): Check[] {
  return fields
    .filter(({ typeName }) => typeName === name)
    .flatMap(({ definition, attributeRules, requirements }) =>
      [...attributeRules, ...requirements]
        .map(({ check }) => check)
        .filter(({ attribute }) => by !== undefined && [definition.name, attribute].includes(by)),
    );
}
