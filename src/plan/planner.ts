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

export function unique<T>(items: readonly T[]): readonly T[] {
  return items.length > 1 ? [...new Set(items)] : items;
}

export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const value = known.get(key) ?? compute(key);
    known.set(key, value);
    return value;
  };
}
