import type { GraphQLNamedType, GraphQLObjectType } from 'graphql';
import { isPromise } from '../../support/maybe-promise.js';
import { runSteps } from '../../support/steps.js';
import { fail } from '../../support/values.js';
import { afterResolver } from '../after-resolver.js';
import type { AuditedField } from '../audited.js';
import { beforeResolver } from '../before-resolver.js';
import { accessOf, onRecord } from '../hurdle.js';
import { requestsAt } from '../requests.js';
import { consulting } from '../role.js';
import type { Whole } from './whole.js';

/** What is not `never` for one ability. It is the only part of a view that asks the rules. */
export interface Viewer {
  /** `path` names an argument, then input fields, and perhaps an enum value. */
  readonly mayUse: (field: AuditedField, path: readonly string[]) => boolean;
  /** Whether some object of the type passes its checks, when it is returned as `declared`. */
  readonly mayGet: (type: GraphQLObjectType, declared: GraphQLNamedType) => boolean;
}

export function viewerOf(whole: Whole, ability: unknown): Viewer {
  const { audited, objects, writes } = whole;
  const consulted = runSteps(consulting('of the viewer', ability, audited));
  if (isPromise(consulted)) fail('visibleSchema cannot wait for an ability to answer.');
  const role = consulted;

  return {
    mayUse(field, path) {
      const attempt = { audited, field, role, requests: requestsAt(audited, field, path) };
      if (accessOf(beforeResolver(attempt)) === 'never') return false;
      return writes.has(field.definition) || accessOf(afterResolver(attempt)) !== 'never';
    },
    mayGet({ name }, declared) {
      const checks =
        objects.get(declared.name)?.checks.get(name) ?? audited.plan.types.get(name)?.checks ?? [];
      return accessOf(checks.map((check) => onRecord(role, check))) !== 'never';
    },
  };
}
