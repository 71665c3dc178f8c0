import { NO_MATCH, type Clause } from '../../ability/clause.js';
import { hasEquals } from '../../ability/conditions/compare.js';
import { propertyConditions, type PropertyCondition } from '../../ability/conditions/condition.js';
import type { BuildPlan, Check, Requirement } from '../../plan/plan.js';
import { andThen, findInTurn } from '../../support/maybe-promise.js';
import { sameValue } from '../../support/same-value.js';
import { isDate, isObject, type Fields } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { matchInSource, relationsIn } from '../request/relations.js';
import type { Session } from '../request/session.js';
import { conclude, judge, judgeInTurn, type Objection } from '../verdicts/judge.js';
import { createdRecord, updatedRecord } from './built-record.js';
import { assertSameKey, storedValues } from './built-values.js';

/** Checks the record as it would be after the write, and adds it to `args`. */
export function buildRecord(
  call: Call,
  build: BuildPlan,
  loaded: readonly object[],
  requirements: readonly Requirement[],
  args: Record<string, unknown>,
): Objection {
  const [old] = build.isCreate ? [] : loaded;
  if (!build.isCreate && loaded.length !== 1) {
    return findInTurn(build.checks, (check) =>
      conclude(call, 'argument', check, undefined, NO_MATCH),
    );
  }
  const input = call.args[build.argument] as Fields;
  const given = build.attributes.filter(
    ({ name }) => Object.hasOwn(input, name) && input[name] !== undefined,
  );
  const supplied = given.filter(
    ({ name, defaultValue }) =>
      !sameValue(input[name], defaultValue) ||
      (isObject(old) && !sameValue(input[name], old[name])),
  );
  const checks = [...build.checks, ...supplied.flatMap((attribute) => attribute.checks)];
  const all = [...checks.map((check) => ({ check, kind: 'argument' as const })), ...requirements];

  const { session } = call;
  const values = Object.fromEntries(given.map(({ name }) => [name, input[name]]));
  const read = all
    .flatMap(({ check }) => session.writtenClauses(check))
    .flatMap(({ condition }) => propertyConditions(condition));
  const source = session.sources.get(build.subject);
  const recordWith = (fields: Fields): Fields =>
    isObject(old)
      ? updatedRecord(old, fields, read, source)
      : createdRecord(session.authority.clauses('create', build.subject), fields, read, source);
  args[build.as] = recordWith(values);

  const steps: (() => Objection)[] = [
    () => old && judgeInTurn(call, 'argument', checks, old),
    () =>
      andThen(storedValues(call, source, values, read), (stored) => {
        const built = recordWith({ ...values, ...stored });
        return findInTurn(all, ({ kind, check }) =>
          judge(call, kind, check, built, clausesForBuilt(session, check, build.isCreate)),
        );
      }),
    () => (isObject(old) ? assertSameKey(call, source, values, old) : undefined),
  ];
  return findInTurn(steps, (step) => step());
}

/** What a built record seems to carry of a relation is the caller's word, or out of date. */
function clausesForBuilt(session: Session, check: Check, isCreate: boolean): Clause[] {
  const source = session.sources.get(check.subject);
  return session.writtenClauses(check).map((clause) => ({
    ...clause,
    matches(record) {
      const known = source ? relationsIn(clause, source) : [];
      const answerable = session.authority.isNative ? known : [];
      const isUnanswerable = (part: PropertyCondition): boolean =>
        !answerable.includes(part) && (known.includes(part) || looksRelated(part, record));
      if (clause.hidesRelation || propertyConditions(clause.condition).some(isUnanswerable)) {
        throw new TypeError(
          `Cannot check ${clause.name()} on a built ${check.subject}: it reads a relation. ` +
            `That needs a source for ${check.subject} that has the relation, and a rule from defineAbility.`,
        );
      }
      if (!source || answerable.length === 0) return clause.matches(record);
      const keyNames = answerable.flatMap(({ property }) => source.relationKeys(property) ?? []);
      const keys = isCreate
        ? Object.fromEntries(keyNames.map((key) => [key, record[key] ?? null]))
        : record;
      return matchInSource(session, source, clause, answerable, record, keys);
    },
  }));
}

function looksRelated({ kind, property }: PropertyCondition, record: Fields): boolean {
  const value = record[property];
  return kind === 'relation' || (isObject(value) && !isDate(value) && !hasEquals(value));
}
