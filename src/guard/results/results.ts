import type { ResultPlan } from '../../plan/plan.js';
import type { MaybePromise } from '../../support/maybe-promise.js';
import type { Call } from '../request/call.js';
import { guardObject } from './check-object.js';
import { guardConnection } from './connections.js';
import { guardEdge } from './edges.js';
import { guardList, isNothing, type GuardItem } from './lists.js';
import { firstPermittedRow, permittedRows } from './run-query.js';
import { findQuery } from './scope-query.js';

/** What may go on of a resolver's value, or a `Refusal`. `runField` guards an edge's node. */
export function guardResult(
  fieldCall: Call,
  { objects, nodes, shape, nonNull }: ResultPlan,
  value: unknown,
  runField: (call: Call) => MaybePromise<unknown>,
): MaybePromise<unknown> {
  const depth = nonNull.length - 1;
  let edgeCount = 0;

  const guardOne: GuardItem = (call, item) => {
    if (isNothing(item)) return item;
    if (shape === 'edges') return guardEdge(call, objects, item, edgeCount++, runField);
    if (nodes) return guardConnection(call, objects, nodes, item);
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
