// `runField` for most fields: the same steps, without the cost of a generator.
import { isPromise, later, type MaybePromise } from '../../support/maybe-promise.js';
import { runSteps } from '../../support/steps.js';
import { admitWithoutInput } from '../inputs/admit.js';
import type { Call } from '../request/call.js';
import type { GuardedField } from '../request/runtime.js';
import { isCheckedConnection } from '../results/checked-connection.js';
import { readPageSizes } from '../results/paging.js';
import { guardResult } from '../results/results.js';
import { Refusal } from '../verdicts/refusal.js';
import { callResolver } from '../verdicts/resolver-denial.js';
import { deliver, runAhead, runField } from './run-field.js';

/** It needs none of the steps that are left out here, once the ability has been found. */
export function isSimpleField({ plan }: GuardedField): boolean {
  return (plan.operation ?? 'query') === 'query' && !plan.input && !plan.hint;
}

export function runSimpleField(call: Call): MaybePromise<unknown> {
  if (isCheckedConnection(call)) readPageSizes(call);
  // Most abilities are found at once. `runField` waits for any other, or raises its failure.
  if (call.field.needsAbility) void call.session.open();
  if (!call.session.isOpen) return runSteps(runField(call));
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
