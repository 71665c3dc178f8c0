import type { InputPlan, Requirement } from '../../plan/plan.js';
import { findInTurn } from '../../support/maybe-promise.js';
import { wait, type Steps } from '../../support/steps.js';
import type { Call } from '../request/call.js';
import { obeyAttributeRules } from '../verdicts/attribute-rules.js';
import { badInput } from '../verdicts/denial.js';
import { firstObjection, judge } from '../verdicts/judge.js';
import { Refusal } from '../verdicts/refusal.js';
import { buildRecord } from './builds.js';
import { loadRecords } from './loads.js';
import { meet } from './meet.js';
import { readInput, type InputReading } from './read-input.js';

/** Makes every check that comes before the resolver. */
export function* admit(call: Call): Steps<Refusal | undefined> {
  const { requirements, input } = call.field.plan;
  const refusal = yield* wait(obeyAttributeRules(call));
  if (refusal) return refusal;
  if (input) return yield* admitInput(call, input);
  return yield* wait(findInTurn(requirements, (each) => meet(call, each, false)));
}

function* admitInput(call: Call, input: InputPlan): Steps<Refusal | undefined> {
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
  const awaitsRecords = ({ on, check }: Requirement): boolean =>
    (on === 'subject' || on === 'loaded') &&
    [...loads, ...(on === 'subject' ? builds : [])].some(
      ({ subject }) => subject === check.subject,
    );

  const refusal = yield* wait(
    findInTurn(requirements, (each) => meet(call, each, awaitsRecords(each))),
  );
  if (refusal) return refusal;

  const loaded = yield* loadRecords(call, input, reading.sites);
  if (loaded instanceof Refusal) return loaded;
  const awaiting = requirements.filter(awaitsRecords);
  for (const { kind, check } of awaiting) {
    const records = loaded.get(check.subject) ?? [];
    const found = yield* wait(firstObjection(records, (each) => judge(call, kind, check, each)));
    if (found) return new Refusal(found.kind, found.details, 'forbidden');
  }
  for (const build of builds) {
    const { subject } = build;
    const extra = awaiting.filter(({ on, check }) => on === 'subject' && check.subject === subject);
    const found = yield* buildRecord(call, build, loaded.get(subject) ?? [], extra, reading.args);
    if (found) return new Refusal(found.kind, found.details, 'forbidden');
  }
  call.args = reading.args;
  return undefined;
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
