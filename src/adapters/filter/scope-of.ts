import type { Condition } from '../../ability/conditions/condition.js';
import { authorityOf, type AnyAbility } from '../../ability/foreign/authority-of.js';
import { withPathsAsRelations } from '../../ability/foreign/paths.js';
import { abandon, isPromise } from '../../support/maybe-promise.js';

/** For filters that must not be promises: Prisma reads a promise as an empty filter. */
export function scopeNow(ability: AnyAbility, action: string, subject: string): Condition {
  const scope = authorityOf(ability).scope(action, subject);
  if (!isPromise(scope)) return withPathsAsRelations(scope);
  abandon(scope);
  throw new TypeError('accessibleBy() needs an ability that answers without a promise.');
}
