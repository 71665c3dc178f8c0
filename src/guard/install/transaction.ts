import { OperationTypeNode } from 'graphql';
import { runSteps, wait, type Steps } from '../../support/steps.js';
import { fail } from '../../support/values.js';
import { admit } from '../inputs/admit.js';
import { judgeAsStored } from '../inputs/stored/judge-as-stored.js';
import { settleResult } from '../inputs/stored/returned-records.js';
import { assertKeysAreFree, writtenBy } from '../inputs/stored/written.js';
import type { Call } from '../request/call.js';
import { Refusal } from '../verdicts/refusal.js';
import { refusalFrom } from '../verdicts/resolver-denial.js';

type Resolve = (call: Call) => unknown;
type CheckResult = (call: Call, value: unknown) => Steps<unknown>;

export function needsTransaction({ field, info }: Call): boolean {
  const { runtime, plan, hasStandIn } = field;
  if (hasStandIn) return false;
  return !!runtime.writes?.(plan) && info.operation.operation === OperationTypeNode.MUTATION;
}

/** Thrown through the application's function, which makes its library roll back. */
class RollBack extends Error {
  constructor(readonly outcome: Refusal | Error) {
    super('graphql-cancan refused this write, so its transaction is rolled back.');
  }
}

/** The checked result once it is committed; or, once it is rolled back, a `Refusal` or an error. */
export async function inTransaction(
  outer: Call,
  resolve: Resolve,
  checkResult: CheckResult,
): Promise<unknown> {
  // The function may retry, and may drop what `run` gives or throws.
  let last: Promise<unknown> | undefined;
  const run = async (context: unknown = outer.context): Promise<unknown> => {
    const call = { ...outer, context, session: outer.session.inTransaction(context) };
    return await runSteps(write(call, resolve, checkResult));
  };
  try {
    await outer.field.runtime.options.transaction?.(
      outer.context,
      (context) => (last = run(context)),
    );
    return await (last ??
      fail('options.transaction returned without calling run. Return what run gives.'));
  } catch (error) {
    const cause: unknown = await last?.then(
      () => error,
      (thrown: unknown) => thrown,
    );
    if (cause instanceof RollBack) return cause.outcome;
    throw error;
  }
}

function* write(call: Call, resolve: Resolve, checkResult: CheckResult): Steps<unknown> {
  rollBackOn(yield* admit(call));
  const written = yield* wait(writtenBy(call));
  yield* wait(assertKeysAreFree(call, written));
  const resolved = yield* wait(resolve(call));
  rollBackOn(resolved);
  const { value, returned } = yield* wait(
    settleResult(call, resolved).catch(async (error: unknown) => {
      throw new RollBack(await refusalFrom(call, error));
    }),
  );
  rollBackOn(yield* wait(judgeAsStored(call, written, returned)));
  // A result that the caller may not read is no reason to undo the write.
  const outcome = yield* checkResult(call, value);
  // After a failed statement PostgreSQL takes a commit for a rollback, and says nothing.
  // A `TypeError` is a source's refusal to send one.
  rollBackOn(call.session.batcher.failures.find((error) => !(error instanceof TypeError)));
  return outcome;
}

function rollBackOn(outcome: unknown): void {
  if (outcome instanceof Refusal || outcome instanceof Error) throw new RollBack(outcome);
}
