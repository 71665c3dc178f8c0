import type { GraphQLResolveInfo } from 'graphql';
import type { Check, FieldPlan, ObjectsPlan } from '../../plan/plan.js';
import type { Fields } from '../../support/values.js';
import type { Resolver, Runtime } from './runtime.js';
import type { Session } from './session.js';

export interface GuardedField {
  readonly runtime: Runtime;
  readonly plan: FieldPlan;
  /** The user's own resolver, or the default one. */
  readonly resolve: Resolver;
  /** Something is asked before, or in place of, its resolver. */
  readonly hasOwnChecks: boolean;
  /** The field's own checks, or those on its results, consult the ability. */
  readonly needsAbility: boolean;
  /** What it returns must be checked, run or paged. */
  readonly guardsResult: boolean;
}

/** What one call asks of the objects that it leads to, besides their types' checks. */
export interface Scope {
  readonly checks: readonly Check[];
  readonly keepsPositions: boolean;
  readonly cleared?: Cleared;
}

/** The rows of a page, which have passed every check, with their concrete types where known. */
export interface Cleared {
  readonly as: ObjectsPlan;
  readonly rows: ReadonlyMap<unknown, string | undefined>;
}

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
  const keepsPositions = field.plan.result?.keepsPositions === true;
  let scope = inherited ?? (keepsPositions ? POSITIONAL : FILTERING);
  if (keepsPositions && !scope.keepsPositions) scope = { ...scope, keepsPositions };
  return { field, session, parent, context: session.context, info, path: info.path, args, scope };
}
