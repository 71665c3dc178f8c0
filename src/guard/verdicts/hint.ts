import { decide } from '../../ability/clause.js';
import type { Requirement } from '../../plan/plan.js';
import { andThen, findInTurn, type MaybePromise } from '../../support/maybe-promise.js';
import { assertRecord } from '../../support/values.js';
import type { Call } from '../request/call.js';

/** A hint grants nothing, so with no record it answers for some record, as a menu needs. */
export function answerHint(
  { session, parent }: Call,
  hint: readonly Requirement[],
): MaybePromise<boolean> {
  const denied = findInTurn(hint, ({ on, check }) => {
    const { action, subject, attribute } = check;
    const answer = ({ allowed }: { allowed: boolean }): true | undefined =>
      allowed ? undefined : true;
    if (on !== 'parent')
      return andThen(session.authority.forSome(action, subject, attribute), answer);
    assertRecord(parent, subject);
    return andThen(decide(session.clauses(check), parent), answer);
  });
  return andThen(denied, (isDenied) => !isDenied);
}
