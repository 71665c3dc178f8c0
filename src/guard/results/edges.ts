import { defaultFieldResolver } from 'graphql';
import type { ObjectsPlan } from '../../plan/plan.js';
import { andThen, type MaybePromise } from '../../support/maybe-promise.js';
import { isObject } from '../../support/values.js';
import { startCall, type Call, type GuardedField, type Scope } from '../request/call.js';
import { Refusal } from '../verdicts/refusal.js';
import { argumentsOf } from './arguments-of.js';
import { Carrier } from './carrier.js';
import { checkObject, typeOf } from './check-object.js';
import { nodeInfo } from './node-info.js';

/**
 * Resolves an edge's node ahead of the executor, so that a denied node takes its edge and cursor
 * with it, even when the request selects no node. `run` is the whole guard of a field.
 */
export function guardEdge(
  call: Call,
  edges: ObjectsPlan,
  edge: unknown,
  index: number,
  run: (call: Call) => MaybePromise<unknown>,
): MaybePromise<unknown> {
  const { scope, session, field } = call;
  return andThen(typeOf(call, edges, edge), (typeName) =>
    andThen(checkObject(call, edges, typeName, edge, []), (refusal) => {
      if (refusal) return refusal;
      const pack = (resolved?: { coordinate: string; result: unknown }): Carrier => {
        const carrier = new Carrier(edge, { scope, resolved });
        if (edges.isAbstract) session.concreteTypes.remember(carrier, call.info, typeName);
        return carrier;
      };
      const coordinate = `${typeName}.node`;
      const node = field.runtime.fields.get(coordinate);
      if (!node)
        throw new TypeError(`${coordinate} has no guard. Call applyCanCan on the finished schema.`);
      if (scope.keepsPositions || cannotBeDenied(node, edge, scope)) return pack();

      const info = nodeInfo(call, typeName, index);
      const definition = info.parentType.getFields().node;
      const nodeCall = {
        ...startCall(node, session, Carrier.unpack(edge), argumentsOf(info), info, scope),
        path: call.path,
      };
      return andThen(run(nodeCall), (result) => {
        if (result instanceof Refusal || result instanceof Error) return result;
        // With arguments, each selection of the node may be another object, and is guarded by itself.
        return pack(definition?.args.length === 0 ? { coordinate, result } : undefined);
      });
    }),
  );
}

function cannotBeDenied(node: GuardedField, edge: unknown, { checks, cleared }: Scope): boolean {
  if (!node.needsAbility && checks.length === 0) return true;
  // The rows of a page were checked before it was cut.
  return (
    !node.hasOwnChecks &&
    node.resolve === defaultFieldResolver &&
    cleared?.as === node.plan.result?.objects &&
    isObject(edge) &&
    cleared?.rows.has(edge.node) === true
  );
}
