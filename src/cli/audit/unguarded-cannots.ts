import type { Audited } from '../../reach/audited.js';
import { ruleInWords, type Role } from '../../reach/role.js';
import { groupBy, unique } from '../../support/collections.js';
import type { Warning } from '../report.js';

/** The rules that forbid reading an object type on which nothing is checked. */
export function unguardedCannots(
  { survey, plan, fields }: Audited,
  roles: readonly Role[],
): Warning[] {
  const types = [...plan.types.values()];
  const reads = unique([
    'read',
    ...types.flatMap(({ checks }) => checks.map((each) => each.action)),
  ]);
  const reachable = new Set([...survey.reachable].map(({ name }) => name));
  const open = fields.filter(
    ({ typeName, operation, requirements }) =>
      !operation &&
      requirements.length === 0 &&
      reachable.has(typeName) &&
      !plan.types.get(typeName)?.checks.length,
  );
  return [...groupBy(open, ({ typeName }) => typeName)].flatMap(([subject, own]) => {
    const found = roles.flatMap((role) =>
      reads
        .flatMap((action) =>
          own.flatMap(({ definition }) =>
            role.clauses({ action, subject, attribute: definition.name }),
          ),
        )
        .flatMap(({ rule }) =>
          rule?.effect === 'cannot' && rule.subjects.some((each) => each.split('.')[0] === subject)
            ? { what: ruleInWords(rule), role: role.name }
            : [],
        ),
    );
    return [...groupBy(found, ({ what }) => what)].map(([what, holders]): Warning => ({
      code: 'unguarded-cannot',
      coordinate: subject,
      message: `Nothing checks its objects, so the rule "${what}" does not hide them from ${unique(holders.map(({ role }) => role)).join(', ')}. Add a directive with that action.`,
    }));
  });
}
