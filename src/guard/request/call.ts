import type { GraphQLResolveInfo } from 'graphql';
import type { Check } from '../../plan/plan.js';
import { isObject, type Fields } from '../../support/values.js';
import { delegationErrors, noteDelegated } from './delegated.js';
import type { GuardedField } from './runtime.js';
import type { Scope } from './scope.js';
import type { Session } from './session.js';

/** One call of one field. */
export interface Call {
  readonly field: GuardedField;
  readonly session: Session;
  readonly parent: unknown;
  readonly context: unknown;
  readonly info: GraphQLResolveInfo;
  /** The field's path; for an item that keeps its position, the item's. */
  readonly path: GraphQLResolveInfo['path'];
  /** Admission adds loaded and built records. */
  args: Fields;
  /** Admission adds the checks that have no record until there are results. */
  scope: Scope;
  /** Those of them that guard a filter, and that the results settle only if they show no trace of it. */
  filters?: readonly Check[] | undefined;
  /** What admission loaded. */
  loaded?: readonly { readonly subject: string; readonly record: Fields }[];
  /** What admission built. */
  built?: readonly Built[];
}

export interface Built {
  readonly subject: string;
  /** Those of its directive. */
  readonly checks: readonly Check[];
  /** `undefined` for a create. */
  readonly old: Fields | undefined;
  readonly record: Fields;
}

const FILTERING: Scope = Object.freeze({ checks: [], keepsPositions: false });
const POSITIONAL: Scope = Object.freeze({ checks: [], keepsPositions: true });

/** `inherited` is the scope of the connection that the field leads through. */
export function startCall(
  field: GuardedField,
  session: Session,
  parent: unknown,
  args: Fields,
  info: GraphQLResolveInfo,
  inherited?: Scope,
): Call {
  // No wrapper sees an answer that a resolver puts inside an object of its own.
  if (isObject(parent) && delegationErrors(parent)) noteDelegated(session.execution, parent);
  const keepsPositions = field.plan.result?.keepsPositions === true;
  let scope = inherited ?? (keepsPositions ? POSITIONAL : FILTERING);
  if (keepsPositions && !scope.keepsPositions) scope = { ...scope, keepsPositions };
  return { field, session, parent, context: session.context, info, path: info.path, args, scope };
}
