import type { GraphQLSchema } from 'graphql';
import type { AuditReport, Finding } from '../report.js';
import { compareCoverage } from './compare-coverage.js';
import { compareMatrix } from './compare-matrix.js';
import { compareWaivers } from './compare-waivers.js';
import type { Baseline } from './read-baseline.js';
import { sideOf } from './side.js';

/** The report with its changes. What the baseline already had no longer fails it. */
export function compareReports(
  baseline: Baseline,
  report: AuditReport,
  schema: GraphQLSchema,
): AuditReport {
  const { side, conditions, coverage } = baseline;
  const { matrix, meanings, problems } = report;
  const changes = [
    ...compareCoverage(coverage, report.coverage, schema, side.roles.length > 0),
    ...compareWaivers(baseline, report.waivers),
    ...(matrix ? compareMatrix(side, sideOf(matrix, meanings, conditions)) : []),
  ];
  const keyOf = ({ coordinate = '', message }: Finding): string => `${coordinate} ${message}`;
  const warned = new Set(baseline.warnings.map(keyOf));
  return {
    ...report,
    passed:
      problems.length === 0 &&
      !changes.some(({ verdict }) => verdict === 'wider' || verdict === 'unguarded'),
    warnings: report.warnings.map((each) => ({ ...each, isNew: !warned.has(keyOf(each)) })),
    changes,
  };
}

/** Without a role, whatever it gained would pass unseen. */
export function assertRoles({ side }: Baseline, roles: readonly string[]): void {
  const missing = side.roles.filter((role) => !roles.includes(role));
  if (missing.length === 0) return;
  throw new Error(
    roles.length === 0
      ? 'The baseline has a matrix, and this run has none. Give --abilities.'
      : `The baseline has roles that --abilities lacks: ${missing.map((role) => `"${role}"`).join(', ')}. Export them, or write a new baseline.`,
  );
}
