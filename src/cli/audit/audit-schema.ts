import { runtimeOf } from '../../guard/request/runtime.js';
import { planSchema, type PlanOptions } from '../../plan/plan-schema.js';
import { surveySchema } from '../../plan/survey.js';
import { auditedFields, type Audited } from '../../reach/audited.js';
import { consult } from '../../reach/role.js';
import { sortedBy, uniqueBy } from '../../support/collections.js';
import type { SchemaInput } from '../input/read-schema.js';
import { buildMatrix } from '../matrix/build-matrix.js';
import type { AuditReport, Finding } from '../report.js';
import { listCoverage } from './coverage.js';
import { locationsIn } from './locations.js';
import { neverAsked } from './never-asked.js';
import { neverGranted } from './never-granted.js';
import { shadowed } from './shadowed.js';
import { findTraps } from './traps.js';
import { listWaivers } from './waivers.js';

export async function auditSchema(
  input: SchemaInput,
  options: PlanOptions,
  abilities: ReadonlyMap<string, unknown> | undefined,
): Promise<AuditReport> {
  const { schema } = input;
  const applied = runtimeOf(schema)?.options;
  if (applied) refuseOverride(applied, options);
  const { plan, problems, unguarded, checks } = planSchema(schema, applied ?? options);
  const survey = surveySchema(schema);
  const audited: Audited = { schema, survey, plan, fields: auditedFields(survey, plan) };

  // The plan leaves a misused directive out, so a matrix would show what it guards as open.
  const named = problems.length === 0 ? [...(abilities ?? [])] : [];
  const roles = await Promise.all(named.map(([name, ability]) => consult(name, ability, audited)));
  const warnings = [
    ...findTraps(audited, roles),
    ...neverGranted(audited, roles),
    ...neverAsked(audited, checks, roles),
    ...shadowed(roles),
  ];

  const locations = locationsIn(input);
  const keyOf = ({ coordinate = '~', message }: Finding): string => `${coordinate} ${message}`;
  const arrange = <T extends Finding>(findings: readonly T[]): T[] =>
    sortedBy(uniqueBy(findings, keyOf), keyOf).map((finding) => ({
      ...finding,
      location: locations.get(finding.coordinate),
    }));
  return {
    version: 1,
    passed: problems.length + unguarded.length === 0,
    problems: arrange(problems),
    coverage: arrange(listCoverage(audited, unguarded)),
    warnings: arrange(warnings),
    waivers: listWaivers(audited, roles),
    ...(roles.length > 0
      ? buildMatrix(audited, roles)
      : { matrix: undefined, meanings: undefined }),
  };
}

/** An option that the server does not have would make the audit pass for the wrong schema. */
function refuseOverride(applied: PlanOptions, given: PlanOptions): void {
  for (const name of ['defaultAction', 'directiveName'] as const) {
    if (given[name] !== undefined && given[name] !== applied[name])
      throw new Error(`The schema went through applyCanCan with another ${name}. Drop the option.`);
  }
}
