import type { GraphQLNamedType, GraphQLObjectType } from 'graphql';
import { ALWAYS } from '../../ability/conditions/condition.js';
import type { CanCanOptions } from '../../guard/request/options.js';
import { onlyReports } from '../../guard/request/report-only.js';
import type { Check } from '../../plan/plan.js';
import { memoize } from '../../support/collections.js';
import { isPromise } from '../../support/maybe-promise.js';
import { runSteps } from '../../support/steps.js';
import { fail } from '../../support/values.js';
import { afterResolver } from '../after-resolver.js';
import type { AuditedField } from '../audited.js';
import { beforeResolver } from '../before-resolver.js';
import { accessOf, onRecord } from '../hurdle.js';
import { inputPaths } from '../input-paths.js';
import { requestsAt } from '../requests.js';
import { consulting, type Role } from '../role.js';
import type { Whole } from './whole.js';

/** What is not `never` for one ability. It is the only part of a view that asks the rules. */
export interface Viewer {
  /** `path` names an argument, then input fields, and perhaps an enum value. Ask about its holders first. */
  readonly mayUse: (field: AuditedField, path: readonly string[]) => boolean;
  /** Whether some object of the type passes its checks, when it is returned as `declared`. */
  readonly mayGet: (type: GraphQLObjectType, declared: GraphQLNamedType) => boolean;
}

export function viewerOf(whole: Whole, ability: unknown): Viewer {
  const { audited, objects, writes, runtime } = whole;
  const consulted = runSteps(consulting('viewer', ability, audited));
  if (isPromise(consulted)) fail('visibleSchema cannot wait for an ability to answer.');
  const role = asEnforced(consulted, runtime.options);
  const checkedNames = memoize(
    (field: AuditedField) =>
      new Set(inputPaths(audited.plan, field).map(({ path }) => path.at(-1))),
  );

  return {
    mayUse(field, path) {
      // An input with no check of its own is as open as what holds it.
      const name = path.at(-1);
      if (name !== undefined && !checkedNames(field).has(name)) return true;
      const attempt = { audited, field, role, requests: requestsAt(audited, field, path) };
      if (accessOf(beforeResolver(attempt)) === 'never') return false;
      return writes.has(field.definition) || accessOf(afterResolver(attempt)) !== 'never';
    },
    mayGet({ name }, declared) {
      const checks =
        objects.get(declared.name)?.checks.get(name) ?? audited.plan.types.get(name)?.checks ?? [];
      return accessOf(checks.map((check) => onRecord(role, check))) !== 'never';
    },
  };
}

/** A check that only reports, or may, lets everything through. */
function asEnforced(role: Role, { reportOnly }: CanCanOptions): Role {
  if (!reportOnly) return role;
  const reports = ({ subject }: Check): boolean =>
    typeof reportOnly === 'function' || onlyReports(reportOnly, subject, undefined);
  const everything = { condition: ALWAYS, rules: ALWAYS, reasons: [] };
  return {
    ...role,
    permitted: (check) => (reports(check) ? everything : role.permitted(check)),
    withoutRecord: new Map(
      [...role.withoutRecord].map(([check, answers]) => [
        check,
        reports(check) ? { some: true, all: true } : answers,
      ]),
    ),
  };
}
