import { isNonNullType } from 'graphql';
import { runtimeOf } from '../../guard/request/runtime.js';
import {
  allRequirements,
  checkInWords,
  type Audited,
  type AuditedField,
} from '../../reach/audited.js';
import type { Role } from '../../reach/role.js';
import type { Warning } from '../report.js';
import { guardedDefaults } from './guarded-defaults.js';
import { hiddenKeys } from './hidden-keys.js';
import { mergedValues } from './merged-values.js';
import { narrows } from './narrows.js';
import { unbuiltInputs } from './unbuilt-inputs.js';
import { uncheckedCreates } from './unchecked-creates.js';
import { uncheckedInputs } from './unchecked-inputs.js';
import { unguardedCannots } from './unguarded-cannots.js';

/** What is valid, but seldom does what its author expects. */
export function findTraps(audited: Audited, roles: readonly Role[]): Warning[] {
  return [
    ...audited.fields.flatMap((field) => [
      ...nonNull(field, roles),
      ...manual(field),
      ...unconditionalOnly(field),
      ...uncheckedInputs(audited, field),
      ...unbuiltInputs(audited, field),
      ...uncheckedCreates(audited, field),
      ...hiddenKeys(audited, field, roles),
    ]),
    ...guardedDefaults(audited).map(([{ coordinate }]): Warning => ({
      code: 'guarded-default',
      coordinate,
      message: 'Its default is never checked, so everyone gets it. See that it is harmless.',
    })),
    ...unguardedCannots(audited, roles),
    ...mergedValues(audited, roles),
    ...reportOnly(audited),
  ];
}

function nonNull(field: AuditedField, roles: readonly Role[]): Warning[] {
  const { coordinate, operation, result, definition } = field;
  // A refused mutation or subscription is an error whatever its type, and a refused edge is dropped.
  if ((operation && operation !== 'query') || field.inConnection === 'link') return [];
  const warn = (message: string): Warning[] => [{ code: 'non-null', coordinate, message }];
  const returnsGuarded = !!result?.objects.checks.size;
  const isList = !!result && result.nonNull.length > 1;

  if (returnsGuarded && isList && result.keepsPositions && result.nonNull.at(-1))
    return warn('It keeps positions, so one denied item nulls the list. Make the items nullable.');
  if (!isNonNullType(definition.type)) return [];
  const mayBeDenied =
    field.requirements.length > 0 ||
    (returnsGuarded && !isList) ||
    roles.some((role) =>
      field.attributeRules.some(({ check, given }) => narrows(role, [given], check)),
    );
  const lost = operation ? 'the whole response' : `the whole ${field.typeName}`;
  return mayBeDenied ? warn(`It is non-null, so a denial nulls ${lost}. Make it nullable.`) : [];
}

function manual(field: AuditedField): Warning[] {
  return allRequirements(field)
    .filter(({ isManual }) => isManual)
    .map(({ check }) => ({
      code: 'manual',
      coordinate: field.coordinate,
      message: `The conditions on "${checkInWords(check)}" are left to the resolver. See that it calls authorize.`,
    }));
}

function unconditionalOnly({ coordinate, mayWrite, requirements, input }: AuditedField): Warning[] {
  const supplied = [...(input?.loads ?? []), ...(input?.builds ?? [])].map(
    ({ subject }) => subject,
  );
  return requirements
    .filter(({ on, isManual }) => mayWrite && on === 'subject' && !isManual)
    .filter(({ check }) => !supplied.includes(check.subject))
    .map(({ check }) => ({
      code: 'unconditional-only',
      coordinate,
      message: `It has no record to check, so only an unconditional "${checkInWords(check)}" passes. For conditions, add loads or builds.`,
    }));
}

function reportOnly({ schema }: Audited): Warning[] {
  const option = runtimeOf(schema)?.options.reportOnly;
  if (!option || (typeof option === 'object' && option.length === 0)) return [];
  const some = typeof option === 'object' ? `The checks on ${option.join(', ')}` : 'Some checks';
  const message = `${option === true ? 'All checks' : some} only report, and refuse nothing. This audit shows them as if they were enforced.`;
  return [{ code: 'report-only', message }];
}
