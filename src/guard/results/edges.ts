import { defaultFieldResolver } from 'graphql';
import { decideForAll, type Clause } from '../../ability/clause.js';
import type { Check, ObjectsPlan } from '../../plan/plan.js';
import { andThen, findInTurn, type MaybePromise } from '../../support/maybe-promise.js';
import { fail, isObject, type Fields } from '../../support/values.js';
import { startCall, type Call } from '../request/call.js';
import { handDown } from '../request/hand-down.js';
import type { GuardedField } from '../request/runtime.js';
import type { Scope } from '../request/scope.js';
import { isChosenByClient } from '../verdicts/chosen-keys.js';
import { isShaped } from '../verdicts/client-shaped.js';
import { judge, type Objection } from '../verdicts/judge.js';
import { Refusal } from '../verdicts/refusal.js';
import { argumentsOf } from './arguments-of.js';
import { checkObject, typeOf } from './check-object.js';
import { isNothing, type GuardItem } from './lists.js';
import { nodeInfo } from './node-info.js';

/**
 * Guards the edges of one list. Each one's node is resolved ahead of the executor, so that a denied
 * node takes its edge and cursor with it, even when the request selects no node.
 */
export function edgeGuard(
  listCall: Call,
  edges: ObjectsPlan,
  runAhead: (call: Call) => MaybePromise<unknown>,
): GuardItem {
  const { session, field, info, scope } = listCall;
  const nodes = new Map<unknown, unknown>();
  handDown(listCall, scope.cleared, nodes);
  let index = 0;
  const nodeOf = (typeName: string): GuardedField | undefined =>
    field.runtime.fields.get(`${typeName}.node`);
  const onlyNode = edges.isAbstract ? undefined : nodeOf(edges.typeName);

  const guardNode = (call: Call, edge: unknown, typeName: string): MaybePromise<unknown> => {
    if (edges.isAbstract) session.execution.concreteTypes.remember(edge, info, typeName);
    const node = onlyNode ?? nodeOf(typeName);
    if (!node)
      throw new TypeError(
        `${typeName}.node has no guard. Call applyCanCan on the finished schema.`,
      );
    if (!mayDropEdge(node, scope) || clearedNode(node, edge, scope) !== undefined) return edge;

    const ahead = nodeInfo(call, typeName, index++);
    const nodeCall = startCall(node, session, edge, argumentsOf(ahead), ahead, scope);
    return andThen(runAhead({ ...nodeCall, path: call.path }), (result) => {
      if (result instanceof Refusal || result instanceof Error) return result;
      const isOfGateway = isObject(edge) && isShaped(nodeCall, edge, false);
      if (isOfGateway && !wasFetched(nodeCall, edge, result))
        return andThen(failUnfetched(nodeCall, edge), (refusal) => refusal ?? edge);
      // Each selection may be another object, and a connection needs its true path.
      const isReusable =
        !ahead.parentType.getFields().node?.args.length && !node.plan.result?.nodes;
      if (isReusable && !isOfGateway) nodes.set(edge, result);
      return edge;
    });
  };

  if (onlyNode && edges.checks.size === 0)
    return (call, edge) => guardNode(call, edge, edges.typeName);
  return (call, edge) =>
    andThen(typeOf(call, edges, edge), (typeName) =>
      andThen(
        checkObject(call, edges, typeName, edge, []),
        (refusal) => refusal ?? guardNode(call, edge, typeName),
      ),
    );
}

function mayDropEdge(node: GuardedField, { keepsPositions, checks }: Scope): boolean {
  return !keepsPositions && (node.needsAbility || checks.length > 0);
}

/** The edge's node, if it is a row that was checked before its page was cut. */
export function clearedNode(node: GuardedField, edge: unknown, scope: Scope): unknown {
  const { cleared } = scope;
  const isPlain = !node.hasOwnChecks && node.resolve === defaultFieldResolver;
  if (!cleared || !isPlain || !mayDropEdge(node, scope) || !isObject(edge)) return undefined;
  const row = edge.node;
  return cleared.covers(row, node.plan.result?.objects, scope.checks) ? row : undefined;
}

/** Else a client could keep a denied node's cursor, by not selecting the node or by forging one. */
function wasFetched(call: Call, edge: Fields, node: unknown): boolean {
  const { fieldNodes, parentType } = call.info;
  const [selected] = fieldNodes;
  // A resolver that knows nothing of aliases finds no node under one.
  const isAbsent = selected?.alias ? edge[selected.alias.value] !== null : edge.node === undefined;
  if (isNothing(node) && isAbsent) return false;
  return !!selected?.selectionSet || !isChosenByClient(call, parentType.name, 'node');
}

/** A check that depends on the node throws, which one that only reports does not pass on. */
function failUnfetched(call: Call, edge: Fields): Objection {
  const { coordinate, result, requirements } = call.field.plan;
  const checks = [
    ...call.scope.checks,
    ...requirements.filter(({ filtersResult }) => filtersResult).map(({ check }) => check),
    ...[...(result?.objects.checks.values() ?? [])].flat(),
  ];
  const forAnyNode = (check: Check): readonly Clause[] => {
    const clauses = call.session.writtenClauses(check);
    const decisive = decideForAll(clauses);
    return decisive.allowed
      ? clauses.filter((clause) => clause === decisive)
      : fail(`Cannot check ${coordinate}: the gateway has not fetched it. Select it.`);
  };
  return findInTurn(checks, (check) => judge(call, 'object', check, edge, () => forAnyNode(check)));
}
