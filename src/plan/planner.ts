import type { GraphQLNamedType, GraphQLSchema } from 'graphql';
import type { Annotations } from './annotations.js';
import type { Check, ObjectsPlan, TypePlan } from './plan.js';
import type { Report } from './problems.js';
import type { Survey } from './survey.js';

/** What planning a type needs. */
export interface TypePlanner {
  readonly schema: GraphQLSchema;
  readonly survey: Survey;
  readonly annotations: Annotations;
  readonly report: Report;
  readonly check: (action: string, subject: string, attribute?: string | null) => Check;
}

/** What planning a field needs, once the types are planned. */
export interface Planner extends TypePlanner {
  readonly types: ReadonlyMap<string, TypePlan>;
  readonly objects: (type: GraphQLNamedType) => ObjectsPlan;
}
