import { getArgumentValues } from 'graphql';
import { andThen, type MaybePromise } from '../ability/maybe-promise.js';
import type { ObjectsPlan } from '../plan/plan.js';
import { startCall, type Call } from './call.js';
import { Carrier } from './carrier.js';
import { checkObject, typeOf } from './check-object.js';
import { nodeInfo } from './node-info.js';
import { Refusal } from './refusal.js';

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
      if (scope.keepsPositions || (!node.needsAbility && scope.checks.length === 0)) return pack();

      const info = nodeInfo(call, typeName, index);
      const definition = info.parentType.getFields().node;
      const [selection] = info.fieldNodes;
      const args =
        definition && selection
          ? getArgumentValues(definition, selection, info.variableValues)
          : {};
      const nodeCall = {
        ...startCall(node, session, Carrier.unpack(edge), args, info, scope),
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
