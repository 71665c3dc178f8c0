import type { GraphQLResolveInfo } from 'graphql';
import { unique } from '../../support/collections.js';
import type { Call } from './call.js';
import { PathMap } from './path-map.js';
import { runtimeOf, type Runtime } from './runtime.js';
import type { Scope } from './scope.js';
import type { Session } from './session.js';

/** Leaves a scope for the fields of the connection, or of the edges, that this call returns. */
export function handDown({ field, session, info }: Call, scope: Scope): void {
  const scopes = scopesOf(field.runtime, session, info);
  // A resolver may have called another field's guard.
  const checks = unique([...(scopes.get(info.path)?.checks ?? []), ...scope.checks]);
  scopes.set(info.path, { ...scope, checks });
}

/** What the field above this one has left. */
export function scopeAbove(
  runtime: Runtime,
  session: Session,
  info: GraphQLResolveInfo,
): Scope | undefined {
  let above = info.path.prev;
  while (typeof above?.key === 'number') above = above.prev;
  return above && scopesOf(runtime, session, info).get(above);
}

/** In a merged schema, a connection and its edges may have their guards from different calls. */
function scopesOf(own: Runtime, session: Session, info: GraphQLResolveInfo): PathMap<Scope> {
  const shared = runtimeOf(info.schema) ?? own;
  const { execution } = shared === own ? session : shared.sessions.get(session.context, info);
  return (execution.scopes ??= new PathMap());
}
