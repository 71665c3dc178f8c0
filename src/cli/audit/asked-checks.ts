import type { Rule } from '../../ability/rule.js';
import type { Check } from '../../plan/plan.js';
import type { Audited } from '../../reach/audited.js';
import type { Role } from '../../reach/role.js';
import { isTranslated } from '../../reach/translated.js';
import { unique, uniqueBy } from '../../support/collections.js';
import { isList, isPlainObject } from '../../support/values.js';

/** The plan's checks, and those that depend on the role's own rules. */
export function askedChecks(
  audited: Audited,
  planned: readonly Check[],
  role: Role,
  rules: readonly Rule[],
): Check[] {
  const builds = uniqueBy(
    audited.fields.flatMap(({ input }) => input?.builds ?? []),
    ({ coordinate }) => coordinate,
  );
  const linked = builds
    .flatMap(({ links }) => links.flatMap(({ toUpdate, toCreate }) => [...toUpdate, ...toCreate]))
    .filter(role.isNamedByCannot);
  // `values` may supply any attribute.
  const named = unique(rules.flatMap(({ attributes = [] }) => attributes));
  const translated = builds
    .filter((build) => isTranslated(audited, build))
    .flatMap(({ toUpdate, toCreate }) => [...toUpdate, ...toCreate])
    .flatMap((check) => named.map((attribute) => ({ ...check, attribute })));

  const checks = [...planned, ...linked, ...translated];
  const followed = new Set<Rule | undefined>();
  for (const check of checks) {
    for (const { rule } of role.clauses(check)) {
      if (!followed.has(rule)) checks.push(...askedByCan(rule?.conditions));
      followed.add(rule);
    }
  }
  return checks;
}

function askedByCan(conditions: unknown): Check[] {
  if (isList(conditions)) return conditions.flatMap(askedByCan);
  if (!isPlainObject(conditions)) return [];
  const { $can, ...rest } = conditions;
  const own = isList($can)
    ? [{ action: String($can[0]), subject: String($can[1]), attribute: undefined }]
    : [];
  return [...own, ...askedByCan(Object.values(rest))];
}
