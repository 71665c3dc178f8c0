import type { Requirement } from '../../plan/plan.js';
import { andThen, findInTurn, type MaybePromise } from '../../support/maybe-promise.js';
import type { Call } from '../request/call.js';
import { forSome, onRecord } from './judge.js';

/** A hint grants nothing, so with no record it answers for some record, as a menu needs. */
export function answerHint(call: Call, hint: readonly Requirement[]): MaybePromise<boolean> {
  const denied = findInTurn(hint, ({ on, check }) =>
    andThen(
      on === 'parent' ? onRecord(call, 'field', check, call.parent) : forSome(call, 'field', check),
      ({ allowed }) => (allowed ? undefined : true),
    ),
  );
  return andThen(denied, (isDenied) => !isDenied);
}
