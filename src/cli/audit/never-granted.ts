import { checkInWords, type Audited } from '../../reach/audited.js';
import type { Role } from '../../reach/role.js';
import { sortedBy, uniqueBy } from '../../support/collections.js';
import type { Warning } from '../report.js';
import { writtenChecks } from './written-checks.js';

/** The checks that every role fails, each at the first place that makes it. */
export function neverGranted(audited: Audited, roles: readonly Role[]): Warning[] {
  if (roles.length === 0) return [];
  const hinted = audited.fields.flatMap(({ coordinate, hint = [] }) =>
    hint.map(({ check }) => ({ coordinate, check })),
  );
  const refused = [...writtenChecks(audited), ...hinted].filter(({ check }) =>
    roles.every((role) => role.permitted(check).condition.kind === 'never'),
  );
  const inOrder = sortedBy(refused, ({ coordinate }) => coordinate);
  return uniqueBy(inOrder, ({ check }) => checkInWords(check)).map(({ coordinate, check }) => ({
    code: 'never-granted',
    coordinate,
    message: `No role is granted "${checkInWords(check)}". Look for a misspelling or a missing rule.`,
  }));
}
