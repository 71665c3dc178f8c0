import type { AuditReport, Cell, Coverage, Finding, Location } from '../report.js';

export interface Section {
  readonly title: string;
  readonly findings: readonly Finding[];
  /** Anything in it makes the audit fail. */
  readonly fails: boolean;
}

/** The lists that every format shows, gravest first. Empty ones are left out. */
export function sectionsOf(report: AuditReport): Section[] {
  const warnings = report.warnings.map((each) => ({
    ...each,
    message: `${each.message} (${each.code})`,
  }));
  return [
    { title: 'Misused directives', findings: report.problems, fails: true },
    { title: 'Unguarded', findings: having(report, 'unguarded'), fails: true },
    { title: 'Warnings', findings: warnings, fails: false },
    { title: 'Public', findings: having(report, 'public'), fails: false },
    { title: 'Guarded', findings: having(report, 'guarded'), fails: false },
  ].filter(({ findings }) => findings.length > 0);
}

export function summaryOf(report: AuditReport): string {
  const count = ({ length }: readonly unknown[], noun: string): string =>
    `${length} ${noun}${length === 1 ? '' : 's'}`;
  const counts = [
    ...(['guarded', 'public', 'unguarded'] as const).map(
      (status) => `${having(report, status).length} ${status}`,
    ),
    count(report.problems, 'misused directive'),
    count(report.warnings, 'warning'),
  ];
  return `${report.passed ? 'Passed' : 'Failed'}: ${counts.join(', ')}.`;
}

export function placeOf(location: Location | undefined): string {
  return [location?.file, location?.line].filter(Boolean).join(':');
}

export function cellInWords({ access, conditions, notes }: Cell): string {
  const parts = conditions.map(({ on, words }) => (on ? `${on}: ${words}` : words));
  return [access === 'conditional' ? `if ${parts.join('; and ')}` : access, ...notes].join(' — ');
}

function having({ coverage }: AuditReport, status: Coverage['status']): Coverage[] {
  return coverage.filter((entry) => entry.status === status);
}
