import type { InputPlan, Requirement } from '../../plan/plan.js';
import { findInTurn } from '../../support/maybe-promise.js';
import { wait, type Steps } from '../../support/steps.js';
import type { Call } from '../request/call.js';
import { obeyAttributeRules } from '../verdicts/attribute-rules.js';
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
  const { requirements, input } = call.field.plan;
  const refusal = yield* wait(obeyAttributeRules(call));
  if (refusal) return refusal;
  if (input) return yield* admitInput(call, input);
  return yield* wait(findInTurn(requirements, (each) => meet(ofField(each, false), call)));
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
