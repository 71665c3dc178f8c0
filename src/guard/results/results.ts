import type { MaybePromise } from '../../support/maybe-promise.js';
import { runSteps } from '../../support/steps.js';
import type { Call } from '../request/call.js';
import { isDelegatedResult, noteDelegated } from '../request/delegated.js';
import { guardObject } from './check-object.js';
import { guardConnection } from './connections.js';
import { edgeGuard } from './edges.js';
import { guardList, isNothing, type GuardItem } from './lists.js';
import { firstPermittedRow, permittedRows } from './run-query.js';
import { findQuery } from './scope-query.js';

/** What may go on of a resolver's value, or a `Refusal`. `runAhead` guards an edge's node. */
export function guardResult(
  fieldCall: Call,
  value: unknown,
  runAhead: (call: Call) => MaybePromise<unknown>,
): MaybePromise<unknown> {
  const { field, scope, session } = fieldCall;
  if (!field.plan.result) return value;
  if (isDelegatedResult(value)) noteDelegated(session.execution, value);
  if (!field.guardsResult && scope.checks.length === 0) return value;
  const { objects, nodes, shape, nonNull } = field.plan.result;
  const depth = nonNull.length - 1;
  const guardEdge = shape === 'edges' && edgeGuard(fieldCall, objects, runAhead);

  const guardOne: GuardItem = (call, item) => {
    if (isNothing(item)) return item;
    if (guardEdge) return guardEdge(call, item);
    if (nodes) return runSteps(guardConnection(call, objects, nodes, item));
    const query = findQuery(call, objects, item);
    return query ? firstPermittedRow(call, objects, query) : guardObject(call, objects, item);
  };

  const guardLevel = (level: number): GuardItem => {
    if (level === depth) return guardOne;
    const guardInner = guardLevel(level + 1);
    const hasNonNullItems = nonNull[level + 1] === true;
    return (call, list) => {
      if (isNothing(list)) return list;
      const query =
        shape === 'objects' && level === depth - 1 ? findQuery(call, objects, list) : undefined;
      return query
        ? permittedRows(call, objects, query, hasNonNullItems)
        : guardList(call, list, hasNonNullItems, guardInner);
    };
  };

  return guardLevel(0)(fieldCall, value);
}
