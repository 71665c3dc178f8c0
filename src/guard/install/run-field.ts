import { isNonNullType } from 'graphql';
import { andThen, attempt, type MaybePromise } from '../../support/maybe-promise.js';
import { runSteps, wait, type Steps } from '../../support/steps.js';
import { admit } from '../inputs/admit.js';
import { guardFiltered } from '../inputs/filtered-results.js';
import type { Call } from '../request/call.js';
import { isCheckedConnection } from '../results/checked-connection.js';
import { readPageSizes } from '../results/paging.js';
import { guardResult } from '../results/results.js';
import { deny } from '../verdicts/denial.js';
import { answerHint } from '../verdicts/hint.js';
import { Refusal } from '../verdicts/refusal.js';
import { callResolver } from '../verdicts/resolver-denial.js';
import { inTransaction, needsTransaction } from './transaction.js';

/** One call of one field, from top to bottom. A `Refusal` skips to the last step. */
export function* runField(call: Call, finish = deliver): Steps<unknown> {
  if (isCheckedConnection(call)) readPageSizes(call);
  yield* findAbility(call);
  if (needsTransaction(call))
    return yield* wait(finish(yield* wait(inTransaction(call, resolve, checkResult)), call));
  const refusal = yield* admit(call);
  const value = refusal ?? (yield* wait(resolve(call)));
  const outcome = value instanceof Refusal ? value : yield* checkResult(call, value);
  return yield* wait(finish(outcome, call));
}

export function* findAbility({ field, scope, session }: Call): Steps<void> {
  if (!field.needsAbility && scope.checks.length === 0) return;
  yield* wait(session.open());
  if (session.isOpen) return;
  // Fails here, before the resolver, even if there turns out to be nothing to check.
  const { objects, nodes } = field.plan.result ?? {};
  const checks = [
    ...scope.checks,
    ...[objects, nodes].flatMap((each) => [...(each?.checks.values() ?? [])].flat()),
  ];
  const isEnforced = checks.some(({ subject }) => session.enforces(subject));
  if (isEnforced || !field.runtime.options.reportOnly) session.assertOpen();
}

function resolve(call: Call): MaybePromise<unknown> {
  const { hint } = call.field.plan;
  return hint ? answerHint(call, hint) : callResolver(call, call.field.resolve);
}

function checkResult(call: Call, value: unknown): Steps<unknown> {
  const guard = (): unknown => guardResult(call, value, runAhead);
  return call.filters ? guardFiltered(call, value, guard) : wait(guard());
}

/** What the executor gets for a value or a `Refusal`. */
export function deliver(outcome: unknown, call: Call): MaybePromise<unknown> {
  if (!(outcome instanceof Refusal)) return outcome;
  const { [AHEAD]: ahead }: Ahead = call.info;
  if (!ahead) return deny(call, outcome, isNonNullType(call.info.returnType));
  ahead.refusal = outcome;
  return null;
}

/** With middleware between two guards, this is how the inner one's refusal reaches the outer. */
const AHEAD = Symbol('ahead');
type Ahead = Call['info'] & { readonly [AHEAD]?: { refusal?: Refusal } };

/** Runs an edge's node or an event before the executor does, so that a `Refusal` can drop it. */
export function runAhead(call: Call): MaybePromise<unknown> {
  const inner: { refusal?: Refusal } = {};
  const info: Ahead = { ...call.info, [AHEAD]: inner };
  const outcome = attempt(
    () => runSteps(runField({ ...call, info }, (result) => result)),
    (error) => {
      if (!inner.refusal) throw error;
    },
  );
  return andThen(outcome, (result) => inner.refusal ?? result);
}
