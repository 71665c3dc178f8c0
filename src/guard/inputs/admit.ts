import type { InputPlan, Requirement } from '../../plan/plan.js';
import { findInTurn, isPromise, later } from '../../support/maybe-promise.js';
import { wait, type Steps } from '../../support/steps.js';
import type { Call } from '../request/call.js';
import { obeyAttributeRules } from '../verdicts/attribute-rules.js';
import type { Objection } from '../verdicts/judge.js';
import { Refusal } from '../verdicts/refusal.js';
import { buildRecords } from './builds/build-records.js';
import { demandsOf, ofField } from './demands.js';
import { refuseHopelessFilters } from './filtered-results.js';
import { assertWithinLimits } from './limits.js';
import { loadRecords } from './loads.js';
import { meet } from './meet.js';
import { readInput } from './read-input.js';

/** Makes every check that comes before the resolver. */
export function* admit(call: Call): Steps<Refusal | undefined> {
  const { input } = call.field.plan;
  if (!input) return yield* wait(admitWithoutInput(call));
  return (yield* wait(obeyAttributeRules(call))) ?? (yield* admitInput(call, input));
}

/** It runs for every row. */
export function admitWithoutInput(call: Call): Objection {
  const refusal = obeyAttributeRules(call);
  if (call.field.plan.requirements.length === 0) return refusal;
  return isPromise(refusal) ? later(refusal, meetOwn, call) : meetOwn(refusal, call);
}

function meetOwn(refusal: Refusal | undefined, call: Call): Objection {
  return (
    refusal ?? findInTurn(call.field.plan.requirements, (each) => meet(ofField(each, false), call))
  );
}

function* admitInput(call: Call, input: InputPlan): Steps<Refusal | undefined> {
  const reading = readInput(call.field.runtime.plan, input, call.args);
  assertWithinLimits(call, reading);
  const demands = demandsOf(call, input, reading);
  const refusal =
    (yield* wait(findInTurn(demands, meet, call))) ??
    (call.filters && (yield* wait(refuseHopelessFilters(call))));
  if (refusal) return refusal;

  if (reading.loads.length + reading.builds.length > 0) {
    // Every record of a subject is checked, whichever of them settled the requirement.
    const onRecords: Requirement[] = demands
      .map(({ requirement }) => requirement)
      .filter(({ on }) => on === 'subject' || on === 'loaded');
    const loaded = yield* loadRecords(call, input, reading, onRecords);
    if (loaded instanceof Refusal) return loaded;
    const unbuilt = yield* buildRecords(call, reading, loaded, onRecords);
    if (unbuilt) return new Refusal(unbuilt.kind, unbuilt.details, 'forbidden');
  }
  call.args = reading.root.copy;
  return undefined;
}
