import type { AttributeRule, InputPlan, Requirement } from '../../plan/plan.js';
import { andThen, findInTurn, isPromise, later } from '../../support/maybe-promise.js';
import type { Call } from '../request/call.js';
import { badInput } from '../verdicts/denial.js';
import { conclude, firstObjection, judge, type Objection } from '../verdicts/judge.js';
import { Refusal } from '../verdicts/refusal.js';
import { argumentsRecord } from './arguments-record.js';
import { buildRecord } from './builds.js';
import { loadRecords } from './loads.js';
import { readInput, type InputReading } from './read-input.js';

/** Makes every check that comes before the resolver. */
export function admit(call: Call): Objection {
  const { attributeRules, requirements, input } = call.field.plan;
  const refusal = findInTurn(attributeRules, obeyAttributeRule, call);
  if (!input && requirements.length === 0) return refusal;
  return isPromise(refusal) ? later(refusal, admitFurther, call) : admitFurther(refusal, call);
}

function admitFurther(refusal: Refusal | undefined, call: Call): Objection {
  const { requirements, input } = call.field.plan;
  if (refusal) return refusal;
  return input
    ? admitInput(call, input)
    : findInTurn(requirements, (each) => meet(call, each, false));
}

function obeyAttributeRule(rule: AttributeRule, call: Call): Objection {
  const clauses = call.session.remainingClauses(rule);
  return clauses && judge(call, 'field', rule.check, call.parent, clauses);
}

function admitInput(call: Call, input: InputPlan): Objection {
  const { runtime, plan } = call.field;
  const reading = readInput(runtime.plan, input.arguments, call.args);
  refuseTooManyKeys(call, reading);
  const requirements = [
    ...plan.requirements,
    ...[...reading.used].flatMap((each) => input.requirements.get(each) ?? []),
  ];
  const loads = reading.sites.filter(({ keys }) => keys.length > 0).map(({ load }) => load);
  const builds = input.builds.filter(
    ({ argument }) => call.args[argument] !== undefined && call.args[argument] !== null,
  );
  const awaitingRecords = requirements.filter(
    ({ on, check }) =>
      (on === 'subject' || on === 'loaded') &&
      [...loads, ...(on === 'subject' ? builds : [])].some(
        ({ subject }) => subject === check.subject,
      ),
  );

  const beforeLoading = findInTurn(requirements, (each) =>
    meet(call, each, awaitingRecords.includes(each)),
  );
  return andThen(beforeLoading, (refusal) => {
    if (refusal) return refusal;
    return andThen(loadRecords(call, input, reading.sites), (loaded) => {
      if (loaded instanceof Refusal) return loaded;
      const recordsOf = (subject: string): readonly object[] => loaded.get(subject) ?? [];
      const steps: (() => Objection)[] = [
        ...awaitingRecords.map(
          ({ kind, check }) =>
            () =>
              firstObjection(recordsOf(check.subject), (record) =>
                judge(call, kind, check, record),
              ),
        ),
        ...builds.map((build) => () => {
          const extra = awaitingRecords.filter(
            ({ on, check }) => on === 'subject' && check.subject === build.subject,
          );
          return buildRecord(call, build, recordsOf(build.subject), extra, reading.args);
        }),
      ];
      return andThen(
        findInTurn(steps, (step) => step()),
        (found) => {
          if (found) return new Refusal(found.kind, found.details, 'forbidden');
          call.args = reading.args;
          return undefined;
        },
      );
    });
  });
}

function refuseTooManyKeys({ field }: Call, { sites }: InputReading): void {
  const { maxLoadKeys } = field.runtime;
  const count = sites.reduce(
    (sum, { load, given }) => sum + (load.isList && Array.isArray(given) ? given.length : 1),
    0,
  );
  if (count > maxLoadKeys) {
    throw badInput(
      `${field.plan.coordinate} was given ${count} keys to load. Send at most ${maxLoadKeys}.`,
    );
  }
}

/** `awaitsRecords`: the request loads or builds the subject, and those records are checked later. */
function meet(call: Call, requirement: Requirement, awaitsRecords: boolean): Objection {
  const { on, kind, check, filtersResult, isManual } = requirement;
  if (on === 'parent') return judge(call, kind, check, call.parent);
  if (on === 'arguments') return judge(call, kind, check, argumentsRecord(call));
  if (on === 'loaded' && awaitsRecords) return undefined;

  const { authority } = call.session;
  const { action, subject, attribute } = check;
  if (filtersResult && !call.scope.checks.includes(check)) {
    call.scope = {
      keepsPositions: call.scope.keepsPositions,
      checks: [...call.scope.checks, check],
    };
  }
  if (awaitsRecords || filtersResult || isManual) {
    return conclude(call, kind, check, undefined, authority.forSome(action, subject, attribute));
  }
  return andThen(authority.forAll(action, subject, attribute), (forAll) =>
    andThen(forAll.allowed ? undefined : authority.forSome(action, subject, attribute), (forSome) =>
      conclude(call, kind, check, undefined, forAll, forSome?.allowed ? 'needsRecord' : undefined),
    ),
  );
}
