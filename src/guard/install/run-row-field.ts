// `runField` for what runs on every row: the same steps, without the cost of a generator.
import { isPromise, later, type MaybePromise } from '../../support/maybe-promise.js';
import { admitWithoutInput } from '../inputs/admit.js';
import type { Call } from '../request/call.js';
import type { GuardedField } from '../request/runtime.js';
import { guardResult } from '../results/results.js';
import { Refusal } from '../verdicts/refusal.js';
import { callResolver } from '../verdicts/resolver-denial.js';
import { deliver, runAhead } from './run-field.js';

/** It needs none of the steps that are left out here, once the ability has been found. */
export function isRowField({ plan }: GuardedField): boolean {
  return !plan.operation && !plan.input && !plan.hint && plan.result?.shape !== 'connection';
}

export function runRowField(call: Call): MaybePromise<unknown> {
  const refusal = admitWithoutInput(call);
  return isPromise(refusal) ? later(refusal, resolve, call) : resolve(refusal, call);
}

function resolve(refusal: Refusal | undefined, call: Call): MaybePromise<unknown> {
  const value = refusal ?? callResolver(call, call.field.resolve);
  return isPromise(value) ? later(value, checkResult, call) : checkResult(value, call);
}

function checkResult(value: unknown, call: Call): MaybePromise<unknown> {
  const outcome = value instanceof Refusal ? value : guardResult(call, value, runAhead);
  return isPromise(outcome) ? later(outcome, deliver, call) : deliver(outcome, call);
}
