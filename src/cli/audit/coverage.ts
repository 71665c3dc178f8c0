import { isGuarded } from '../../plan/coverage.js';
import type { Problem } from '../../plan/problems.js';
import { operationOf } from '../../plan/shapes.js';
import { checkInWords, type Audited, type AuditedField } from '../../reach/audited.js';
import { groupBy, uniqueBy } from '../../support/collections.js';
import type { Coverage } from '../report.js';
import { writtenChecks } from './written-checks.js';

/** One entry for each element that is unguarded, public or guarded. Plumbing needs none. */
export function listCoverage(audited: Audited, unguarded: readonly Problem[]): Coverage[] {
  const { schema, survey, plan, fields } = audited;
  // On a root type, action: null makes nothing public.
  const types = survey.objectTypes.filter((type) => !operationOf(schema, type));
  const marked = [
    ...types.map(({ name }) => name).filter((name) => plan.types.get(name)?.isPublic),
    ...fields.filter(({ isPublic }) => isPublic).map(({ coordinate }) => coordinate),
  ];
  const written = groupBy(writtenChecks(audited), ({ coordinate }) => coordinate);

  const entries = [
    ...unguarded.map(({ coordinate, message }) => entry('unguarded', coordinate, message)),
    ...marked.map((coordinate) => entry('public', coordinate, 'action: null')),
    ...[...written].map(([coordinate, all]) => {
      const checks = new Set(all.map(({ check }) => checkInWords(check)));
      return entry('guarded', coordinate, [...checks].sort().join(', '));
    }),
    ...fields
      .filter((field) => field.operation && isGuarded(schema, plan, field))
      .map((field) => entry('guarded', field.coordinate, guardedThrough(audited, field))),
  ];
  return uniqueBy(entries, ({ coordinate }) => coordinate);
}

function entry(status: Coverage['status'], coordinate: string, message: string): Coverage {
  return { coordinate, status, message };
}

/** For a root field with no check of its own. */
function guardedThrough({ schema, plan }: Audited, field: AuditedField): string {
  if (field.hint) return 'a hint';
  const returned = field.result?.nodes ?? field.result?.objects;
  return returned && isGuarded(schema, plan, { ...field, input: undefined })
    ? `by the ${returned.typeName} that it returns`
    : 'by its arguments';
}
