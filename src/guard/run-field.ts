import { andThen, isPromise, type MaybePromise } from '../ability/maybe-promise.js';
import { admit } from './admit.js';
import type { Call } from './call.js';
import { answerHint } from './hint.js';
import { readPageSizes } from './paging.js';
import { Refusal } from './refusal.js';
import { callResolver } from './resolver-denial.js';
import { guardResult } from './results.js';

/** The whole guard of one call: admit it, resolve it, check the result. Gives the value or a `Refusal`. */
export function runField(call: Call): MaybePromise<unknown> {
  if (call.field.plan.result?.shape === 'connection') readPageSizes(call);
  return whenAdmitted(call, produce);
}

export function whenAdmitted(
  call: Call,
  next: (call: Call) => MaybePromise<unknown>,
): MaybePromise<unknown> {
  const needsAbility = call.field.needsAbility || call.scope.checks.length > 0;
  const opening = needsAbility ? call.session.open() : undefined;
  if (opening) return opening.then(() => whenAdmitted(call, next));
  // Fails here, before the resolver, even if there turns out to be nothing to check.
  if (needsAbility) call.session.assertOpen();
  const refusal = admit(call);
  if (isPromise(refusal)) return refusal.then((settled) => settled ?? next(call));
  return refusal ?? next(call);
}

function produce(call: Call): MaybePromise<unknown> {
  const { plan, resolve, guardsResult } = call.field;
  if (plan.hint) return answerHint(call, plan.hint);
  const value = callResolver(call, resolve);
  const { result } = plan;
  if (!result || !(guardsResult || call.scope.checks.length > 0)) return value;
  return andThen(value, (settled) =>
    settled instanceof Refusal ? settled : guardResult(call, result, settled, runField),
  );
}
