import {
  defaultFieldResolver,
  defaultTypeResolver,
  type GraphQLFieldResolver,
  type GraphQLSchema,
  type GraphQLTypeResolver,
} from 'graphql';
import type { AttributeRule, FieldPlan, Plan } from '../../plan/plan.js';
import type { Source } from '../../source/source.js';
import { consulting } from './consult.js';
import { DebugLog } from './debug-log.js';
import { delegatedTypes } from './delegated.js';
import { unlistedRules } from './listed-attributes.js';
import type { CanCanOptions, Loader } from './options.js';
import { Sessions } from './sessions.js';
import { writingFields } from './writing-fields.js';

export type Resolver = GraphQLFieldResolver<unknown, unknown>;
export type TypeResolver = GraphQLTypeResolver<unknown, unknown>;

export interface GuardedField {
  readonly runtime: Runtime;
  readonly plan: FieldPlan;
  /** The user's own resolver, or the default one. */
  readonly resolve: Resolver;
  /** `resolve` only gives a value that a gate already has. It writes nothing. */
  readonly hasStandIn?: true;
  /** Those of the plan's that `options.attributeRules` leaves to the field. */
  readonly attributeRules: readonly AttributeRule[];
  /** By their types, these are a gateway's records. */
  readonly hasDelegatedParent: boolean;
  readonly hasDelegatedResult: boolean;
  /** It may return a query. */
  readonly hasSource: boolean;
  /** Something is asked before, or in place of, its resolver. */
  readonly hasOwnChecks: boolean;
  /** The field's own checks, or those on its results, consult the ability. */
  readonly needsAbility: boolean;
  /** What it returns must be checked, run or paged. */
  readonly guardsResult: boolean;
}

/** What the wrappers of one `applyCanCan` call share. */
export class Runtime {
  readonly sources: ReadonlyMap<string, Source>;
  readonly loaders: ReadonlyMap<string, Loader>;
  readonly fieldResolver: Resolver;
  readonly typeResolver: TypeResolver;
  readonly maxPageSize: number;
  readonly maxLoadKeys: number;
  readonly debugLog: DebugLog | undefined;
  readonly isObserved: boolean;
  readonly sessions: Sessions;
  /** Set under the `transaction` option. */
  readonly writes: ((field: FieldPlan) => boolean) | undefined;
  readonly delegatedTypes: ReadonlySet<string>;
  readonly unlistedRules: ReadonlyMap<string, readonly AttributeRule[]>;
  /** By coordinate. Filled while the schema is wrapped. */
  readonly fields = new Map<string, GuardedField>();
  /** The user's own, by abstract type. Filled while the schema is wrapped. */
  readonly typeResolvers = new Map<string, TypeResolver>();
  /** For `visibleSchema`. By schema, since copies of a guarded one share its runtime. */
  readonly views = new WeakMap<GraphQLSchema, (ability: unknown) => GraphQLSchema>();

  constructor(
    /** As it was given, without the guard. */
    readonly schema: GraphQLSchema,
    readonly plan: Plan,
    readonly options: CanCanOptions,
  ) {
    this.sources = new Map(Object.entries(options.sources ?? {}));
    this.loaders = new Map(Object.entries(options.loaders ?? {}));
    this.fieldResolver = (options.fieldResolver as Resolver | undefined) ?? defaultFieldResolver;
    this.typeResolver = (options.typeResolver as TypeResolver | undefined) ?? defaultTypeResolver;
    this.maxPageSize = options.maxPageSize ?? 1000;
    this.maxLoadKeys = options.maxLoadKeys ?? 10_000;
    this.debugLog = options.debug ? new DebugLog() : undefined;
    this.isObserved = !!(options.onDecision ?? options.debug);
    const consult = consulting(schema, plan, options);
    this.sessions = new Sessions({ options, sources: this.sources, consult });
    this.writes = options.transaction && writingFields(schema, plan);
    this.delegatedTypes = delegatedTypes(schema);
    this.unlistedRules = unlistedRules(plan, options);
  }
}

/** A function, because tools that merge schemas copy plain data in `extensions` apart. */
export function runtimeExtension(runtime: Runtime): { readonly graphqlCanCan: () => Runtime } {
  return { graphqlCanCan: () => runtime };
}

export function runtimeOf(schema: GraphQLSchema): Runtime | undefined {
  return (
    schema.extensions as Partial<ReturnType<typeof runtimeExtension>> | undefined
  )?.graphqlCanCan?.();
}
