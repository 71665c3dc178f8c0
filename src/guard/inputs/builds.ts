import type { Clause } from '../../ability/clause.js';
import { hasEquals } from '../../ability/conditions/compare.js';
import { propertyConditions, type PropertyCondition } from '../../ability/conditions/condition.js';
import type { BuildPlan, Check, Requirement } from '../../plan/plan.js';
import { findInTurn } from '../../support/maybe-promise.js';
import { sameValue } from '../../support/same-value.js';
import { wait, type Steps } from '../../support/steps.js';
import { isDate, isObject, type Fields } from '../../support/values.js';
import type { Call } from '../request/call.js';
import { matchInSource, relationsIn } from '../request/relations.js';
import type { Session } from '../request/session.js';
import { judge, judgeInTurn, refuse } from '../verdicts/judge.js';
import type { Refusal } from '../verdicts/refusal.js';
import { createdRecord, updatedRecord } from './built-record.js';
import { assertSameKey, storedValues } from './built-values.js';

/** Checks the record as it would be after the write, and adds it to `args`. */
export function* buildRecord(
  call: Call,
  build: BuildPlan,
  loaded: readonly object[],
  requirements: readonly Requirement[],
  args: Record<string, unknown>,
): Steps<Refusal | undefined> {
  const [old] = build.isCreate ? [] : loaded;
  if (!build.isCreate && loaded.length !== 1) {
    return yield* wait(findInTurn(build.checks, (check) => refuse(call, 'argument', check)));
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

  const onOld = old && (yield* wait(judgeInTurn(call, 'argument', checks, old)));
  if (onOld) return onOld;
  const stored = yield* wait(storedValues(call, source, values, read));
  const built = recordWith({ ...values, ...stored });
  for (const { kind, check } of all) {
    const clauses = (): Clause[] => clausesForBuilt(session, check, build.isCreate);
    const onNew = yield* wait(judge(call, kind, check, built, clauses));
    if (onNew) return onNew;
  }
  if (isObject(old)) yield* wait(assertSameKey(call, source, values, old));
  return undefined;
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
