import type { ResultPlan } from '../../plan/plan.js';
import { isPromise, later, type MaybePromise } from '../../support/maybe-promise.js';
import { admit } from '../inputs/admit.js';
import type { Call } from '../request/call.js';
import { readPageSizes } from '../results/paging.js';
import { guardResult } from '../results/results.js';
import { answerHint } from '../verdicts/hint.js';
import { Refusal } from '../verdicts/refusal.js';
import { callResolver } from '../verdicts/resolver-denial.js';

/** The whole guard of one call: admit it, resolve it, check the result. Gives the value or a `Refusal`. */
export function runField(call: Call): MaybePromise<unknown> {
  if (call.field.plan.result?.shape === 'connection') readPageSizes(call);
  return whenAdmitted(call, produce);
}

type Step = (call: Call) => MaybePromise<unknown>;

export function whenAdmitted(call: Call, next: Step): MaybePromise<unknown> {
  if (call.field.needsAbility || call.scope.checks.length > 0) {
    const opening = call.session.open();
    if (opening) return later(opening, whenOpen, call, next);
    // Fails here, before the resolver, even if there turns out to be nothing to check.
    call.session.assertOpen();
  }
  const refusal = admit(call);
  return isPromise(refusal)
    ? later(refusal, unlessRefused, call, next)
    : unlessRefused(refusal, call, next);
}

function whenOpen(_: undefined, call: Call, next: Step): MaybePromise<unknown> {
  return whenAdmitted(call, next);
}

function unlessRefused(
  refusal: Refusal | undefined,
  call: Call,
  next: Step,
): MaybePromise<unknown> {
  return refusal ?? next(call);
}

function produce(call: Call): MaybePromise<unknown> {
  const { plan, resolve, guardsResult } = call.field;
  if (plan.hint) return answerHint(call, plan.hint);
  const value = callResolver(call, resolve);
  const { result } = plan;
  if (!result || !(guardsResult || call.scope.checks.length > 0)) return value;
  return isPromise(value)
    ? later(value, guardValue, call, result)
    : guardValue(value, call, result);
}

function guardValue(value: unknown, call: Call, result: ResultPlan): MaybePromise<unknown> {
  return value instanceof Refusal ? value : guardResult(call, result, value, runField);
}
