import { isDeepStrictEqual } from 'node:util';
import { initialValues } from '../../ability/initial-values.js';
import type { Audited } from '../../reach/audited.js';
import type { Role } from '../../reach/role.js';
import { groupBy, unique } from '../../support/collections.js';
import type { Warning } from '../report.js';

/** Rules read as alternatives, but a new record gets the values of them all. */
export function mergedValues({ fields }: Audited, roles: readonly Role[]): Warning[] {
  const builds = fields.flatMap(({ input }) => input?.builds ?? []);
  const created = builds
    .filter(({ toCreate }) => toCreate.length > 0)
    .map(({ subject }) => subject);
  const found = unique(created).flatMap((subject) =>
    roles.flatMap((role) => {
      const filled = filledBySeveral(role, subject).join(', ');
      return filled ? { what: `a new ${subject} (${filled})`, role: role.name } : [];
    }),
  );
  return [...groupBy(found, ({ what }) => what)].map(([what, holders]) => ({
    code: 'merged-values',
    message: `Several rules of ${holders.map(({ role }) => role).join(', ')} fill in ${what}, all at once. Write a value that only permits as a list, such as [true].`,
  }));
}

function filledBySeveral(role: Role, subject: string): string[] {
  const clauses = role.clauses({ action: 'create', subject, attribute: undefined });
  const end = clauses.findIndex(
    ({ allowed, condition }) => !allowed && condition.kind === 'always',
  );
  const each = (end < 0 ? clauses : clauses.slice(0, end))
    .map((clause) => initialValues([clause]))
    .filter((values) => Object.keys(values).length > 0);
  return each.every((values) => isDeepStrictEqual(values, each[0]))
    ? []
    : unique(each.flatMap((values) => Object.keys(values))).toSorted();
}
