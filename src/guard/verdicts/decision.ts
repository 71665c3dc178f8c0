import { responsePathAsArray } from 'graphql';
import type { AccessDeniedDetails } from '../../ability/access-denied.js';
import type { Clause, Verdict } from '../../ability/clause.js';
import { snapshot } from '../../ability/snapshot.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { Call } from '../request/call.js';
import type { DenialKind } from '../request/listeners.js';
import type { Tone } from './refusal.js';

/** A verdict, with what the guard may know besides. */
export interface Finding extends Verdict, Partial<Pick<Clause, 'name'>> {
  readonly tone?: Tone;
  readonly error?: unknown;
}

/** Tells `onDecision` and the debug log. The caller waits for the result, so a failed audit denies. */
export function announce(
  call: Call,
  kind: DenialKind,
  details: AccessDeniedDetails,
  verdict: Finding,
  enforced: boolean,
): MaybePromise<unknown> {
  const { runtime, plan } = call.field;
  if (!runtime.isObserved) return undefined;
  const { action, subject, attribute, record, reason } = details;
  const { allowed } = verdict;
  const { context, info } = call;
  const summary = {
    kind,
    action,
    subject,
    attribute,
    coordinate: plan.coordinate,
    path: responsePathAsArray(call.path),
    reason,
  };
  if (enforced && !allowed)
    runtime.debugLog?.add(context, { ...summary, rule: verdict.name?.() ?? null });
  return runtime.options.onDecision?.({
    allowed,
    enforced,
    ...('error' in verdict && { error: verdict.error }),
    ...summary,
    record,
    context,
    info,
    // Copying a rule can be costly, and most audits never look.
    get rule() {
      return snapshot(verdict.rule);
    },
  });
}
