import { OperationTypeNode, type GraphQLResolveInfo } from 'graphql';
import { unique } from '../../support/collections.js';
import type { Call } from './call.js';
import { PathMap } from './path-map.js';
import type { Scope } from './scope.js';
import type { Session } from './session.js';

/**
 * The key of an execution's scopes: on an event's `info` and root value, else on the variables. In a
 * merged schema, a connection and its edges may have their guards from different `applyCanCan` calls.
 */
export const SCOPES = Symbol.for('graphql-cancan.scopes');

/** Leaves a scope for the fields of the connection, or of the edges, that this call returns. */
export function handDown(call: Call, cleared: Scope['cleared'], nodes?: Scope['nodes']): void {
  const { session, info, scope } = call;
  const scopes = scopesOf(session, info);
  // A resolver may have called another field's guard.
  const earlier = scopes.get(info.path);
  const checks = earlier ? unique([...earlier.checks, ...scope.checks]) : scope.checks;
  scopes.set(info.path, { checks, keepsPositions: scope.keepsPositions, cleared, nodes });
}

/** What the field above this one has left. */
export function scopeAbove(session: Session, info: GraphQLResolveInfo): Scope | undefined {
  let above = info.path.prev;
  while (typeof above?.key === 'number') above = above.prev;
  return above && scopesOf(session, info).get(above);
}

function scopesOf({ execution }: Session, info: GraphQLResolveInfo): PathMap<Scope> {
  const isEvent = info.operation.operation === OperationTypeNode.SUBSCRIPTION;
  const ofEvent = isEvent ? (scopesOn(info) ?? scopesOn(info.rootValue)) : undefined;
  const known = ofEvent ?? scopesOn(info.variableValues);
  if (known) return known;
  const value = (execution.scopes ??= new PathMap());
  Reflect.defineProperty(info.variableValues, SCOPES, { value });
  return value;
}

function scopesOn(holder: unknown): PathMap<Scope> | undefined {
  return (holder as { readonly [SCOPES]?: PathMap<Scope> } | null | undefined)?.[SCOPES];
}
