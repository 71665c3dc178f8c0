import { isUnionType } from 'graphql';
import type { Check } from '../../plan/plan.js';
import type { Audited, AuditedField } from '../../reach/audited.js';
import { uniqueBy } from '../../support/collections.js';

export interface WrittenCheck {
  readonly coordinate: string;
  readonly check: Check;
}

/** What a union asks of one of its members, beyond the member's own checks. */
export interface UnionChecks {
  readonly union: string;
  readonly member: string;
  readonly checks: readonly Check[];
}

/** The checks that directives name, where they apply. Implied attribute rules are not among them. */
export function writtenChecks(audited: Audited): WrittenCheck[] {
  return [
    ...[...audited.plan.types.values()].flatMap(({ name, checks }) => at(name, checks)),
    ...unionChecks(audited).flatMap(({ union, checks }) => at(union, checks)),
    ...audited.fields.flatMap(checksOfField),
  ];
}

export function unionChecks({ schema, plan, fields }: Audited): UnionChecks[] {
  const returned = fields.flatMap(({ result }) => result?.objects ?? []);
  return uniqueBy(returned, ({ typeName }) => typeName)
    .filter(({ typeName }) => isUnionType(schema.getType(typeName)))
    .flatMap(({ typeName, checks }) =>
      [...checks].map(([member, all]) => ({
        union: typeName,
        member,
        checks: all.filter((check) => !plan.types.get(member)?.checks.includes(check)),
      })),
    )
    .filter(({ checks }) => checks.length > 0);
}

function checksOfField({ coordinate, requirements, input }: AuditedField): WrittenCheck[] {
  return [
    ...[[coordinate, requirements] as const, ...(input?.requirements ?? [])].flatMap(
      ([place, each]) => each.map(({ check }) => ({ coordinate: place, check })),
    ),
    ...(input?.loads ?? []).flatMap((load) =>
      at(load.coordinate, [...load.objects.checks.values(), ...load.checks.values()].flat()),
    ),
    ...(input?.builds ?? []).flatMap((build) =>
      at(build.coordinate, [...build.toUpdate, ...build.toCreate]),
    ),
  ];
}

function at(coordinate: string, checks: readonly Check[]): WrittenCheck[] {
  return checks.map((check) => ({ coordinate, check }));
}
