import type { Clause } from '../../ability/clause.js';
import type { ResultPlan } from '../../plan/plan.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { Call } from '../request/call.js';
import { mayBeDelegated, noteDelegated } from '../request/delegated.js';
import { guardObject } from './check-object.js';
import { guardConnection } from './connections.js';
import { edgeGuard } from './edges.js';
import { findQuery } from './find-query.js';
import { guardList, isNothing, type GuardItem } from './lists.js';
import { firstPermittedRow, permittedRows } from './run-query.js';

/** What may go on of a resolver's value, or a `Refusal`. `runAhead` guards an edge's node. */
export function guardResult(
  call: Call,
  value: unknown,
  runAhead: (call: Call) => MaybePromise<unknown>,
): MaybePromise<unknown> {
  const { field, scope, session } = call;
  const { result } = field.plan;
  if (!result) return value;
  if (mayBeDelegated(value)) noteDelegated(session.execution, value);
  if (!field.guardsResult && scope.checks.length === 0) return value;
  const guard =
    result.shape === 'edges' ? edgeGuard(call, result.objects, runAhead) : objectGuard(result);
  return guardLevel(call, value, result, 1, guard);
}

/** `level` counts the lists around the value, from 1. */
function guardLevel(
  call: Call,
  value: unknown,
  result: ResultPlan,
  level: number,
  guard: GuardItem,
): MaybePromise<unknown> {
  const { objects, shape, nonNull } = result;
  if (isNothing(value)) return value;
  if (level === nonNull.length) return guard(call, value);
  const hasNonNullItems = nonNull[level] === true;
  if (level < nonNull.length - 1)
    return guardList(call, value, hasNonNullItems, (each, list) =>
      guardLevel(each, list, result, level + 1, guard),
    );
  const query = shape === 'objects' ? findQuery(call, objects, value) : undefined;
  return query
    ? permittedRows(call, objects, query, hasNonNullItems)
    : guardList(call, value, hasNonNullItems, guard, plainClauses(call, result));
}

function objectGuard({ objects, nodes }: ResultPlan): GuardItem {
  return (call, value) => {
    if (nodes) return guardConnection(call, objects, nodes, value);
    const query = findQuery(call, objects, value);
    return query ? firstPermittedRow(call, objects, query) : guardObject(call, objects, value);
  };
}

/** The rules of a list whose rows have one check, and nothing else to be asked of them. */
function plainClauses(
  { field, session, scope }: Call,
  { objects, shape }: ResultPlan,
): readonly Clause[] | undefined {
  const [check, second] = objects.sharedChecks;
  const isSimple =
    shape === 'objects' && !objects.isAbstract && !second && scope.checks.length === 0;
  const mayBeShaped = field.hasDelegatedResult || session.execution.delegated;
  if (!check || !isSimple || field.hasSource || mayBeShaped || !session.isOpen) return undefined;
  try {
    const clauses = session.clauses(check);
    const unlisted = field.runtime.unlistedRules.get(objects.typeName);
    const isAll = !unlisted || session.openRules(unlisted).length === 0;
    return isAll && session.arePlain(check, clauses) ? clauses : undefined;
  } catch {
    // The long way raises it, or reports it.
    return undefined;
  }
}
