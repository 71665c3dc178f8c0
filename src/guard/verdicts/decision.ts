import { responsePathAsArray, type GraphQLResolveInfo } from 'graphql';
import type { AccessDeniedDetails } from '../../ability/access-denied.js';
import type { Clause, Verdict } from '../../ability/clause.js';
import type { Rule } from '../../ability/rule.js';
import { snapshot } from '../../ability/snapshot.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { Call } from '../request/call.js';
import type { DenialKind } from './refusal.js';

/**
 * What `onDecision` is told.
 *
 * @example
 * onDecision: ({ allowed, action, subject, coordinate }) => log.info({ allowed, action, subject, coordinate })
 */
export interface Decision<Context = unknown> {
  readonly allowed: boolean;
  readonly kind: DenialKind;
  readonly action: string;
  readonly subject: string;
  readonly attribute: string | undefined;
  readonly record: object | undefined;
  readonly coordinate: string;
  /** Where in the response; for a dropped item, its list. */
  readonly path: readonly (string | number)[];
  /** The deciding rule, if one rule decided. */
  readonly rule: Rule | undefined;
  readonly reason: string | undefined;
  readonly context: Context;
  readonly info: GraphQLResolveInfo;
}

/** Tells `onDecision` and the debug log. The caller waits for the result, so a failed audit denies. */
export function announce(
  call: Call,
  kind: DenialKind,
  details: AccessDeniedDetails,
  verdict: Verdict & Partial<Pick<Clause, 'name'>>,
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
  if (!allowed) runtime.debugLog?.add(context, { ...summary, rule: verdict.name?.() ?? null });
  return runtime.options.onDecision?.({
    allowed,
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
