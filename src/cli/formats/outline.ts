import type { AuditReport, Cell, Change, Coverage, Finding, Location } from '../report.js';

export interface Section {
  readonly title: string;
  readonly findings: readonly Finding[];
  /** Anything in it makes the audit fail. */
  readonly fails: boolean;
  /** With a baseline: it is among what changed, or what fails. */
  readonly isNews: boolean;
}

export interface ChangeSection {
  readonly title: string;
  readonly changes: readonly Change[];
  readonly fails: boolean;
}

const KINDS_OF_CHANGE = { wider: 'Wider', unproven: 'Unproven', narrower: 'Narrower' };

/** The lists of findings, gravest first. Empty ones are left out. */
export function sectionsOf(report: AuditReport): Section[] {
  const { changes, problems } = report;
  const warnings = report.warnings.map((each) => ({
    ...each,
    message: `${each.message} (${each.code})`,
  }));
  const opened = new Set(changed(report, 'unguarded').map(({ name }) => name));
  const unguarded = having(report, 'unguarded');
  const section = (
    title: string,
    findings: readonly Finding[],
    { fails = false, isNews = false } = {},
  ): Section[] => (findings.length > 0 ? [{ title, findings, fails, isNews }] : []);
  return [
    ...section('Misused directives', problems, { fails: true, isNews: true }),
    ...section(
      'Newly unguarded',
      unguarded.filter(({ coordinate }) => opened.has(coordinate)),
      { fails: true, isNews: true },
    ),
    ...section(
      'Unguarded',
      unguarded.filter(({ coordinate }) => !opened.has(coordinate)),
      { fails: !changes },
    ),
    ...section(
      'New warnings',
      warnings.filter(({ isNew }) => isNew),
      { isNews: true },
    ),
    ...section(
      'Warnings',
      warnings.filter(({ isNew }) => !isNew),
    ),
    ...section('Public', having(report, 'public')),
    ...section('Guarded', having(report, 'guarded')),
  ];
}

/** Changes of access, gravest first, without those that repeat their type or field. */
export function changeSectionsOf({ changes = [] }: AuditReport): ChangeSection[] {
  return Object.entries(KINDS_OF_CHANGE)
    .map(([verdict, title]) => ({
      title,
      fails: verdict === 'wider',
      changes: changes.filter((each) => each.verdict === verdict && !each.isInherited),
    }))
    .filter((section) => section.changes.length > 0);
}

export function summaryOf(report: AuditReport): string {
  const count = ({ length }: readonly unknown[], noun: string): string =>
    `${length} ${noun}${length === 1 ? '' : 's'}`;
  const misused = count(report.problems, 'misused directive');
  const counts = report.changes
    ? [
        ...(['wider', 'narrower', 'unproven'] as const).map(
          (verdict) => `${changed(report, verdict).length} ${verdict}`,
        ),
        `${changed(report, 'unguarded').length} newly unguarded`,
        misused,
        count(
          report.warnings.filter(({ isNew }) => isNew),
          'new warning',
        ),
      ]
    : [
        ...(['guarded', 'public', 'unguarded'] as const).map(
          (status) => `${having(report, status).length} ${status}`,
        ),
        misused,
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

function changed({ changes = [] }: AuditReport, verdict: Change['verdict']): Change[] {
  return changes.filter((change) => change.verdict === verdict && !change.isInherited);
}
